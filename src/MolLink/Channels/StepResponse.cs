using System.Runtime.CompilerServices;

namespace MolLink.Channels;

/// <summary>
/// F(t): the chance that a vesicle released at time 0 has reached the receiver by time t. It is also the
/// arrival rate for one release a second. It is a <see cref="TickChain"/>'s, summed over the number of ticks by then.
/// </summary>
/// <param name="tickRate">Of the chain's Poisson clock.</param>
/// <param name="arrivedAfter">The chance after each number of ticks, from 0.</param>
internal sealed class StepResponse(double tickRate, List<double> arrivedAfter)
{
    private const double NegligibleWeight = 1e-30;

    /// <summary>Of a release inside the receiver.</summary>
    public static StepResponse Immediate { get; } = new(0, [1]);

    /// <summary>F does not change much within this time.</summary>
    public double Tick => 1 / tickRate;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double time)
    {
        double mean = tickRate * Math.Max(time, 0),
            sum = 0,
            weights = 0;
        int last = arrivedAfter.Count - 1;
        if (last == 0 || mean - (13 * Math.Sqrt(mean)) > last)
        {
            return arrivedAfter[last];
        }

        // Poisson weights relative to the mode's, which cannot underflow. Summing differences keeps rounding out of a
        // plateau.
        int mode = (int)mean;
        double weight = 1,
            atMode = arrivedAfter[Math.Min(mode, last)];
        for (int ticks = mode; weight > NegligibleWeight; weight *= mean / ++ticks)
        {
            (sum, weights) = (sum + (weight * (arrivedAfter[Math.Min(ticks, last)] - atMode)), weights + weight);
        }

        weight = 1;
        for (int ticks = mode; ticks > 0 && weight > NegligibleWeight; )
        {
            weight *= ticks-- / mean;
            (sum, weights) = (sum + (weight * (arrivedAfter[Math.Min(ticks, last)] - atMode)), weights + weight);
        }

        return atMode + (sum / weights);
    }
}
