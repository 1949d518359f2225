using System.Runtime.CompilerServices;

namespace MolLink.Channels;

/// <summary>
/// The steady state under flow, where hops are not symmetric: by BiCGSTAB (van der Vorst, 1992), restarted from the
/// true residual.
/// </summary>
internal static class DriftingResidence
{
    // Each round cuts the residual by this much. BiCGSTAB's own residual drifts from the true one, so rounds are short.
    private const double Reduction = 1e-8;

    // The hit probability errs by no more than the residual's sum. Rounding sets a floor under that, in proportion to
    // all the hops.
    private const double Tolerance = 1e-11,
        Rounding = 4e-15,
        WorstResidual = 1e-6;
    private const int MostRounds = 200;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Of(Lattice lattice, double[] release, CancellationToken cancellation)
    {
        int count = lattice.Count;
        double[] time = new double[count],
            residual = new double[count],
            shadow = new double[count],
            direction = new double[count],
            loss = new double[count],
            second = new double[count];
        long sweeps = 0,
            longestRound = 200 + (20L * (lattice.Size.X + lattice.Size.Y + lattice.Size.Z));
        using var stage = new ConvergingStage(Residence.StageName);
        for (int round = 0; round < MostRounds && sweeps * count <= Limits.ChannelWork; round++)
        {
            lattice.NetLoss(time, loss);
            double error = 0,
                hops = 0;
            for (int voxel = 0; voxel < count; voxel++)
            {
                direction[voxel] = residual[voxel] = release[voxel] - loss[voxel];
                (error, hops) = (
                    error + Math.Abs(residual[voxel]),
                    hops + (lattice.Departure[voxel] * Math.Abs(time[voxel]))
                );

                // A shadow that is spread over every voxel cannot be left behind by the flow.
                shadow[voxel] = 0.5 + (voxel * 0.6180339887498949 % 1);
            }

            if (error <= Math.Min(WorstResidual, Math.Max(Tolerance * lattice.Inflow(time), Rounding * hops)))
            {
                return time;
            }

            double rho = Dot(shadow, residual),
                goal = Reduction * Reduction * Dot(residual, residual);
            for (long step = 0; step < longestRound && sweeps * count <= Limits.ChannelWork; step++, sweeps += 2)
            {
                cancellation.ThrowIfCancellationRequested();
                lattice.NetLoss(direction, loss);
                double alpha = rho / Dot(shadow, loss);
                if (!double.IsFinite(alpha))
                {
                    break;
                }

                Add(time, alpha, direction);
                Add(residual, -alpha, loss);
                lattice.NetLoss(residual, second);
                double omega = Dot(second, residual) / Dot(second, second);
                if (!double.IsFinite(omega))
                {
                    break;
                }

                Add(time, omega, residual);
                Add(residual, -omega, second);
                double next = Dot(shadow, residual),
                    beta = next / rho * (alpha / omega);
                double squared = Dot(residual, residual);
                stage.Report(Math.Sqrt(squared * count), Tolerance * lattice.Inflow(time));
                if (!double.IsFinite(beta) || squared <= goal)
                {
                    break;
                }

                rho = next;
                for (int voxel = 0; voxel < count; voxel++)
                {
                    direction[voxel] = residual[voxel] + (beta * (direction[voxel] - (omega * loss[voxel])));
                }
            }
        }

        throw new ScenarioException(
            "medium.flow",
            "the steady state of this flow cannot be solved, as when it holds vesicles against a wall; let "
                + "the downstream wall leak or absorb, or use fewer voxels."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int voxel = 0; voxel < left.Length; voxel++)
        {
            sum += left[voxel] * right[voxel];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(double[] sum, double factor, double[] term)
    {
        for (int voxel = 0; voxel < sum.Length; voxel++)
        {
            sum[voxel] += factor * term[voxel];
        }
    }
}
