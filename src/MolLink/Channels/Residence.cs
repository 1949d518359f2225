using System.Runtime.CompilerServices;

namespace MolLink.Channels;

/// <summary>
/// The mean time that a vesicle spends in each voxel, which is also the steady state of one release a second.
/// </summary>
internal static class Residence
{
    public const string StageName = "solving the channel's steady state";

    // The hit probability errs by no more than the residual's sum, so a distant receiver needs a far smaller residual.
    private const double Tolerance = 1e-11,
        LeastSquaredResidual = 1e-200;

    // Exact arithmetic would need no more than one step a voxel.
    private const int MostStepsPerVoxel = 100;

    /// <summary>
    /// For the share of a vesicle that is released in each voxel. Vesicles must have some way out of the medium.
    /// </summary>
    public static double[] Of(Lattice lattice, double[] release, CancellationToken cancellation)
    {
        double[] time = lattice.Flows
            ? DriftingResidence.Of(lattice, release, cancellation)
            : ByConjugateGradients(lattice, release, cancellation);

        // Rounding disturbs slow leaks beside fast hops, which mainly rescales the answer. What leaves must equal what
        // is released.
        double outflow = lattice.Outflow(voxel => time[voxel]) / release.Sum();
        for (int voxel = 0; voxel < time.Length; voxel++)
        {
            time[voxel] = Math.Max(0, time[voxel] / outflow);
        }

        return time;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] ByConjugateGradients(Lattice lattice, double[] release, CancellationToken cancellation)
    {
        double[] time = new double[lattice.Count],
            residual = [.. release],
            direction = [.. release],
            loss = new double[lattice.Count];
        double squared = release.Sum(share => share * share);
        using var stage = new ConvergingStage(StageName);
        for (
            long steps = 0;
            squared > LeastSquaredResidual && Math.Sqrt(squared * lattice.Count) > Tolerance * lattice.Inflow(time);
            steps++
        )
        {
            cancellation.ThrowIfCancellationRequested();
            stage.Report(Math.Sqrt(squared * lattice.Count), Tolerance * lattice.Inflow(time));
            if (steps * lattice.Count > Limits.ChannelWork)
            {
                throw new ScenarioException(
                    "medium.voxels",
                    "the steady state of this lattice is beyond the solver's limit; use fewer, wider voxels."
                );
            }

            lattice.NetLoss(direction, loss);
            double curvature = 0,
                next = 0;
            for (int voxel = 0; voxel < time.Length; voxel++)
            {
                curvature += direction[voxel] * loss[voxel];
            }

            if (!(curvature > 0) || steps > MostStepsPerVoxel * (lattice.Count + 10L))
            {
                throw new ScenarioException(
                    "medium.escape",
                    "this and receiver.entry are too small, or too far apart, for the steady state to be "
                        + "solved; raise the smaller, or make medium.escape 0."
                );
            }

            double step = squared / curvature;
            for (int voxel = 0; voxel < time.Length; voxel++)
            {
                time[voxel] += step * direction[voxel];
                residual[voxel] -= step * loss[voxel];
                next += residual[voxel] * residual[voxel];
            }

            double kept = next / squared;
            for (int voxel = 0; voxel < time.Length; voxel++)
            {
                direction[voxel] = residual[voxel] + (kept * direction[voxel]);
            }

            squared = next;
        }

        return time;
    }
}
