using MolLink.Detection;
using MolLink.Tests.Detection;

namespace MolLink.Tests.Levels;

/// <summary>The link that <see cref="LatticeFilter"/> solves by brute force.</summary>
internal static class SmallLattice
{
    public static Link Open(string settings) =>
        Paths.FrontEnd(
            "one-voxel",
            "medium.voxels=[3,1,1] receiver.voxel=[3,1,1] medium.diffusion=2um^2/s medium.escape=0.1 "
                + "receiver.entry=0.8 receiver.degradation=2/s design.levels=[1,2] "
                + "circuit.X_T=3 "
                + FormattableString.Invariant($"circuit.a0={LatticeFilter.Binding * 0.602214076}/nM/s ")
                + "circuit.d0=1.5/s circuit.g0=2/s circuit.g_minus=1/s "
                + FormattableString.Invariant($"decision.until=9s decision.every=3s {settings}")
        );

    /// <summary>Of the path, at each of its times.</summary>
    public static double[] Likelihoods(double release, Recording seen)
    {
        var filter = new LatticeFilter(release, 0);
        int next = 0;
        return Array.ConvertAll(seen.Times, time =>
        {
            for (; next < seen.Path.Count && seen.Path[next].Time <= time; next++)
            {
                filter.AdvanceTo(seen.Path[next].Time);
                filter.Observe(seen.Path[next].IsUp);
            }

            filter.AdvanceTo(time);
            return Math.Exp(filter.LogLikelihood);
        });
    }
}
