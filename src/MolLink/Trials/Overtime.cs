using static System.FormattableString;

namespace MolLink.Trials;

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
        if (left <= TimeSpan.Zero && length == TimeSpan.Zero)
        {
            source.Cancel();
        }
        else if (left is { TotalDays: < 40 } soon && length != Endless)
        {
            source.CancelAfter(soon > TimeSpan.Zero ? soon + length : length);
        }

        onInterruption = interruption.Register(() => source.CancelAfter(length));
    }

    public static TimeSpan Usual { get; } = TimeSpan.FromSeconds(10);

    /// <summary>For work that its caller ends.</summary>
    public static TimeSpan Endless => Timeout.InfiniteTimeSpan;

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
    public static ScenarioException Refusal(TimeSpan length, string unfinished, string advice) =>
        new(
            null,
            Invariant($"the time limit, and {length.TotalSeconds} s more, passed before {unfinished}; ")
                + $"raise the limit, or {advice}"
        );

    /// <summary>Null if the overtime passes first.</summary>
    /// <param name="work">Is given a token that the end of the overtime cancels.</param>
    /// <param name="cancellation">Cancels that token too, and throws.</param>
    public T? Within<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
        where T : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, Token);
        try
        {
            return work(stop.Token);
        }
        catch (OperationCanceledException) when (Token.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    public void Dispose()
    {
        onInterruption.Dispose();
        source.Dispose();
    }
}
