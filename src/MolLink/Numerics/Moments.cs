using System.Runtime.CompilerServices;

namespace MolLink.Numerics;

/// <summary>
/// A running mean and variance (Welford's update, Chan's merge). An infinite value makes both infinite, never NaN.
/// </summary>
internal struct Moments
{
    private long finite;
    private double mean,
        squares,
        infinity;

    public readonly double Mean => infinity != 0 ? infinity : mean;

    /// <summary>The sample standard deviation; 0 for one value, or when all are the same infinity.</summary>
    public readonly double StandardDeviation =>
        finite switch
        {
            > 0 when infinity != 0 => double.PositiveInfinity,
            > 1 => Math.Sqrt(squares / (finite - 1)),
            _ => 0,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        if (double.IsInfinity(value))
        {
            infinity = value;
            return;
        }

        double shift = value - mean;
        mean += shift / ++finite;
        squares += shift * (value - mean);
    }

    public void Add(in Moments other)
    {
        infinity = other.infinity != 0 ? other.infinity : infinity;
        if (other.finite > 0)
        {
            double shift = other.mean - mean,
                share = (double)other.finite / (finite + other.finite);
            squares += other.squares + (shift * shift * finite * share);
            mean += shift * share;
            finite += other.finite;
        }
    }
}
