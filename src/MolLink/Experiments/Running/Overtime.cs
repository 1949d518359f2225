using static System.FormattableString;

namespace MolLink.Experiments;

/// <summary>The little time that a run is given past its limit, or an interruption, to reach some answer.</summary>
internal sealed class Overtime : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly CancellationTokenRegistration onInterruption;

    /// <param name="left">Until the limit; null without one.</param>
    /// <param name="length">Of the overtime.</param>
    /// <param name="interruption">Starts the overtime at once.</param>
    public Overtime(TimeSpan? left, TimeSpan length, CancellationToken interruption)
    {
        if (left is { TotalDays: < 40 } soon)
        {
            source.CancelAfter(soon > TimeSpan.Zero ? soon + length : length);
        }

        onInterruption = interruption.Register(() => source.CancelAfter(length));
    }

    public static TimeSpan Usual { get; } = TimeSpan.FromSeconds(10);

    /// <summary>Is cancelled when the overtime has passed.</summary>
    public CancellationToken Token => source.Token;

    /// <summary>A delay that has passed cancels at once; none, or one too long for a timer, never does.</summary>
    public static void CancelAfter(CancellationTokenSource source, TimeSpan? delay)
    {
        if (delay is { TotalDays: < 40 } left)
        {
            source.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        }
    }

    /// <param name="length">Of the overtime.</param>
    /// <param name="unfinished">Such as "the channel was solved".</param>
    /// <param name="advice">What makes that quicker.</param>
    public static ScenarioException Refusal(TimeSpan length, string unfinished, string advice) => new(
        null,
        Invariant($"the time limit, and {length.TotalSeconds} s more, passed before {unfinished}; ")
        + $"raise the limit, or {advice}");

    public void Dispose()
    {
        onInterruption.Dispose();
        source.Dispose();
    }
}
