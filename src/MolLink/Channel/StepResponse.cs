using System.Runtime.CompilerServices;

namespace MolLink.Channel;

/// <summary>
/// F(t): the chance that a vesicle released at time 0 has reached the receiver by time t. It is also the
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

    /// <summary>Follows <paramref name="vesicles"/>, which it changes. Without them, the release is inside the receiver.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepResponse(Lattice lattice, double[]? vesicles, double until, CancellationToken cancellation)
    {
        if (vesicles is null)
        {
            arrivedAfter = [1];
            return;
        }

        tickRate = lattice.FastestDeparture;
        double ticks = (tickRate * until) + (13 * Math.Sqrt(tickRate * until)) + 60, arrived = 0, underWay = 1;
        double mostTicks = Math.Min(Limits.ChannelSteps, Limits.ChannelWork / lattice.Count);
        ScenarioException TooLong() => new("decision.until", FormattableString.Invariant(
            $"following {lattice.Count:N0} voxels for {until:G6} s, with vesicles that hop up to {tickRate:G3} times a second, passes the channel solver's limit of {mostTicks:N0} steps. End sooner, use fewer and wider voxels, or lower medium.diffusion."));
        if (Math.Min(ticks, -Math.Log(Settled) * tickRate / lattice.FastestDrain) > mostTicks)
        {
            throw TooLong();
        }

        double[] loss = new double[lattice.Count];
        arrivedAfter = [0];
        while (arrivedAfter.Count < ticks && underWay > Settled * arrived)
        {
            cancellation.ThrowIfCancellationRequested();
            if (arrivedAfter.Count > mostTicks)
            {
                throw TooLong();
            }

            arrived += lattice.Inflow(vesicles) / tickRate;
            lattice.NetLoss(vesicles, loss);
            underWay = Advance(vesicles, loss, 1 / tickRate);
            arrivedAfter.Add(arrived);
        }
    }

    /// <summary>F does not change much within this time.</summary>
    public double Tick => 1 / tickRate;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double time)
    {
        double mean = tickRate * Math.Max(time, 0), sum = 0, weights = 0;
        int last = arrivedAfter.Count - 1;
        if (last == 0 || mean - (13 * Math.Sqrt(mean)) > last)
        {
            return arrivedAfter[last];
        }

        // Poisson weights relative to the mode's, which cannot underflow. Summing differences keeps rounding out of a plateau.
        int mode = (int)mean;
        double weight = 1, atMode = arrivedAfter[Math.Min(mode, last)];
        for (int ticks = mode; weight > NegligibleWeight; weight *= mean / ++ticks)
        {
            (sum, weights) = (sum + (weight * (arrivedAfter[Math.Min(ticks, last)] - atMode)), weights + weight);
        }

        weight = 1;
        for (int ticks = mode; ticks > 0 && weight > NegligibleWeight;)
        {
            weight *= ticks-- / mean;
            (sum, weights) = (sum + (weight * (arrivedAfter[Math.Min(ticks, last)] - atMode)), weights + weight);
        }

        return atMode + (sum / weights);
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
