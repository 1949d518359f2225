using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MolLink.Signals;

namespace MolLink.Channels;

/// <summary>
/// The mean number of our transmitter's vesicles in each voxel of one layer, over time. Solved by uniformisation, as a
/// <see cref="TickChain"/> is.
/// </summary>
internal static class MeanField
{
    /// <summary>
    /// For each time, the layer <paramref name="z"/> with x changing fastest. It is refused past
    /// <paramref name="mostWork"/> voxel updates.
    /// </summary>
    public static double[][] Of(
        LatticeChannel channel,
        int symbol,
        int z,
        double[] times,
        double mostWork,
        CancellationToken cancellation
    )
    {
        (Lattice lattice, Route route) = (channel.Lattice, channel.Routes[0]);
        int count = lattice.Size.X * lattice.Size.Y;
        Range layer = ((z - 1) * count)..(z * count);
        double release = route.Source.Release(symbol);
        if (route.IsDirect || release == 0)
        {
            return [.. times.Select(_ => new double[count])];
        }

        if (channel.StartsSteady && !(route.HasSteadyField && route.Origins.All(lattice.Reaches)))
        {
            throw new ScenarioException(
                "medium.start",
                "no steady concentration is known for a transmitter that is walled off, or a medium with no way out"
            );
        }

        double[]? steady = channel.StartsSteady ? route.ResidenceTimes[layer] : null;

        // A symbol that ends is a lasting one less a second that starts at its end.
        double[] ages =
        [
            .. times.Select(time => steady is null ? time : 0),
            .. times.Select(time => Math.Max(0, time - route.Source.Duration)),
        ];
        double[][] lasting = Lasting(lattice, route, layer, ages, mostWork, cancellation);
        return
        [
            .. times.Select(
                (_, i) =>
                    (steady ?? lasting[i])
                        .Zip(lasting[times.Length + i], (all, ended) => release * Math.Max(0, all - ended))
                        .ToArray()
            ),
        ];
    }

    /// <summary>From an empty start, for a transmitter that settles at one release a second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Lasting(
        Lattice lattice,
        Route route,
        Range layer,
        double[] ages,
        double mostWork,
        CancellationToken cancellation
    )
    {
        Source source = route.Source;
        double tickRate = Math.Max(
            Math.Max(lattice.FastestDeparture, source.Waits ? source.Turnover : 0),
            1 / Math.Max(1, ages.Max())
        );
        static double Spread(double mean) => (8 * Math.Sqrt(mean)) + 30;
        double ticks = (tickRate * ages.Max()) + Spread(tickRate * ages.Max());
        if (ticks * (lattice.Count + ages.Length) > mostWork)
        {
            throw new ScenarioException(
                "decision.until",
                "the concentration over time would take "
                    + FormattableString.Invariant($"{ticks * (lattice.Count + ages.Length):0.0e0} voxel updates, ")
                    + FormattableString.Invariant($"and the limit is {mostWork:0e0}; end sooner, or use fewer, ")
                    + "wider voxels"
            );
        }

        double[] vesicles = new double[lattice.Count],
            loss = new double[lattice.Count];
        double[][] frames = [.. ages.Select(_ => new double[vesicles.AsSpan(layer).Length])];
        double release = source.Waits ? 0 : 1;
        for (int tick = 0; tick <= ticks; tick++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> seen = vesicles.AsSpan(layer);
            for (int frame = 0; frame < ages.Length; frame++)
            {
                double mean = tickRate * ages[frame],
                    weight = mean > 0 && Math.Abs(tick - mean) <= Spread(mean) ? Poisson.PMF(mean, tick) : 0;
                for (int voxel = 0; weight > 0 && voxel < seen.Length; voxel++)
                {
                    frames[frame][voxel] += weight * seen[voxel];
                }
            }

            lattice.NetLoss(vesicles, loss);
            foreach (int origin in route.Origins)
            {
                loss[origin] -= release / route.Origins.Length;
            }

            for (int voxel = 0; voxel < vesicles.Length; voxel++)
            {
                // The cut keeps denormal numbers, which are slow, out of the front.
                vesicles[voxel] = vesicles[voxel] - (loss[voxel] / tickRate) is > 1e-200 and var left ? left : 0;
            }

            release += source.Waits ? (1 - release) * source.Turnover / tickRate : 0;
        }

        return frames;
    }
}
