using System.Numerics;
using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>
/// Watches the exact filters of two symbols. Their ratio is wanted whole, so both must stay accurate.
/// </summary>
/// <param name="pair">Symbol 0's hypothesis, and symbol 1's.</param>
/// <param name="accuracy">What the filters are judged by. Without it they are always trusted.</param>
/// <param name="settledAt">The size of ratio from which to stop filtering and hold it.</param>
internal sealed class PairMonitor<T>(List<Hypothesis> pair, Accuracy? accuracy, double? settledAt) : IFilterMonitor
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly StateFilter<T> zero = (StateFilter<T>)pair[0].Filter,
        one = (StateFilter<T>)pair[1].Filter;

    private double lastTime,
        lastRatio;

    // The ratio that each has lost within its memory.
    private double againstZero,
        againstOne;

    public bool IsSettled { get; private set; }

    public bool Check(double time, bool isOutputTime)
    {
        double ratio = one.LogLikelihood - zero.LogLikelihood;
        if (double.IsFinite(ratio))
        {
            double elapsed = time - lastTime;
            againstZero = Math.Max(0, (againstZero + ratio - lastRatio) / (1 + (zero.Forgetting * elapsed)));
            againstOne = Math.Max(0, (againstOne + lastRatio - ratio) / (1 + (one.Forgetting * elapsed)));
            (lastTime, lastRatio) = (time, ratio);
            zero.Lag(one, againstZero);
            one.Lag(zero, againstOne);
        }

        IsSettled = isOutputTime && Math.Abs(ratio) >= settledAt;
        return accuracy is null || (zero.Holds(accuracy, againstZero) && one.Holds(accuracy, againstOne));
    }
}
