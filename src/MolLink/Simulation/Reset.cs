namespace MolLink.Simulation;

/// <summary>Turns every molecule of some species into others, just after some of the recordings.</summary>
/// <param name="After">For each of the plan's times.</param>
/// <param name="Moves">
/// Each molecule of a species becomes one of each of some others. The network's reactions must be able to do the same,
/// so that its bounds hold.
/// </param>
internal sealed record Reset(bool[] After, (int From, int[] To)[] Moves)
{
    public void Apply(double[] counts)
    {
        foreach ((int from, int[] to) in Moves)
        {
            Array.ForEach(to, species => counts[species] += counts[from]);
            counts[from] = 0;
        }
    }
}
