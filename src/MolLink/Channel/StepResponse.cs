using System.Runtime.CompilerServices;

namespace MolLink.Channel;

/// <summary>
/// F(t): the chance that a K born at time 0, and released, has reached the receiver by time t. It is also the
/// arrival rate for one release a second. The linear ODE is solved by uniformisation: a chain that steps at the
/// ticks of a Poisson clock, summed over the number of ticks. No term is negative, so even the far front is accurate.
/// </summary>
internal sealed class StepResponse
{
    // Once less than this share of what has arrived is still under way, the chain has settled.
    private const double Settled = 1e-15;
    private const double NegligibleWeight = 1e-30;

    private readonly double tickRate;
    private readonly List<double> arrivedAfter;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepResponse(Lattice lattice, int origin, Source source, double until, CancellationToken cancellation)
    {
        bool direct = origin == lattice.ReceiverIndex;
        tickRate = Math.Max(source.Waits ? source.Turnover : 0, direct ? 0 : Largest(lattice.Departure));
        double[] vesicles = new double[direct ? 0 : lattice.Count], loss = new double[vesicles.Length];
        double ticks = (tickRate * until) + (13 * Math.Sqrt(tickRate * until)) + 60, waiting = 1, arrived = 0, underWay = 0;
        double mostTicks = Math.Min(Limits.ChannelSteps, Limits.ChannelWork / Math.Max(vesicles.Length, 1));
        if (Math.Min(ticks, TicksToSettle(lattice, source, direct)) > mostTicks)
        {
            throw new ScenarioException("medium.voxels", FormattableString.Invariant(
                $"the channel needs {ticks:0.0e0} steps over {lattice.Count} voxels, and the limit for this lattice is {mostTicks:0.0e0}. Use wider voxels, slower diffusion or an earlier decision.until."));
        }

        Release(source.Waits ? 0 : 1);
        arrivedAfter = [arrived];
        while (arrivedAfter.Count < ticks && waiting + underWay > (Settled * arrived) + double.Epsilon && tickRate > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (arrivedAfter.Count > mostTicks)
            {
                throw new ScenarioException("decision.until", FormattableString.Invariant($"the channel has not settled within the limit of {mostTicks:0.0e0} steps; end sooner, or use wider voxels."));
            }

            if (!direct)
            {
                arrived += lattice.Inflow(vesicles) / tickRate;
                lattice.NetLoss(vesicles, loss);
                underWay = Advance(vesicles, loss, 1 / tickRate);
            }

            Release(source.Waits ? source.Turnover / tickRate : 0);
            arrivedAfter.Add(arrived);
        }

        void Release(double share)
        {
            double released = waiting * share;
            waiting -= released;
            if (direct)
            {
                arrived += released;
            }
            else
            {
                vesicles[origin] += released;
                underWay += released;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double time)
    {
        double mean = tickRate * Math.Max(time, 0), sum = 0, weights = 0;
        int last = arrivedAfter.Count - 1;
        if (last == 0 || mean - (13 * Math.Sqrt(mean)) > last)
        {
            return arrivedAfter[last];
        }

        // Poisson weights relative to the mode's, which cannot underflow.
        int mode = (int)mean;
        double weight = 1;
        for (int ticks = mode; weight > NegligibleWeight; weight *= mean / ++ticks)
        {
            (sum, weights) = (sum + (weight * arrivedAfter[Math.Min(ticks, last)]), weights + weight);
        }

        weight = 1;
        for (int ticks = mode; ticks > 0 && weight > NegligibleWeight;)
        {
            weight *= ticks-- / mean;
            (sum, weights) = (sum + (weight * arrivedAfter[Math.Min(ticks, last)]), weights + weight);
        }

        return sum / weights;
    }

    // Fewer than the chain can need: it drains no faster than an evenly spread vesicle leaves, or than K leaves the transmitter.
    private double TicksToSettle(Lattice lattice, Source source, bool direct)
    {
        Voxel size = lattice.Size;
        double outerFaces = 2.0 * ((size.X * size.Y) + (size.Y * size.Z) + (size.Z * size.X));
        double drain = direct ? tickRate : ((outerFaces * lattice.Escape) + (Lattice.Faces * lattice.Entry)) / (lattice.Count - 1);
        return tickRate == 0 ? 0 : -Math.Log(Settled) * tickRate / Math.Min(drain, source.Turnover);
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, value);
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Advance(double[] vesicles, double[] loss, double tick)
    {
        double total = 0;
        for (int voxel = 0; voxel < vesicles.Length; voxel++)
        {
            // The cut keeps denormal numbers, which are slow, out of the front.
            double left = vesicles[voxel] - (loss[voxel] * tick);
            total += vesicles[voxel] = left > 1e-280 ? left : 0;
        }

        return total;
    }
}
