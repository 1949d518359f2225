using System.Numerics;

namespace MolLink.Simulation;

/// <summary>
/// Propensities under a binary tree of sums. Sums are recomputed, never adjusted, so a fast reaction leaves no rounding
/// behind.
/// </summary>
internal sealed class PropensityTree(int reactions)
{
    private readonly int firstLeaf = Leaves(reactions);
    private readonly double[] sums = new double[2 * Leaves(reactions)];

    public double Total => sums[1];

    public void Set(int reaction, double propensity)
    {
        int node = firstLeaf + reaction;
        sums[node] = propensity;
        for (; node > 1; node >>= 1)
        {
            sums[node >> 1] = propensity += sums[node ^ 1];
        }
    }

    /// <summary>A reaction whose propensity is positive, for any <paramref name="uniform"/> from 0 to 1.</summary>
    public int Pick(double uniform)
    {
        double remaining = uniform * Total;
        int node = 1;
        while (node < firstLeaf)
        {
            node *= 2;
            if (remaining >= sums[node] && sums[node + 1] > 0)
            {
                remaining -= sums[node++];
            }
        }

        return node - firstLeaf;
    }

    private static int Leaves(int reactions) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(reactions, 1));
}
