using System.Diagnostics;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Shares a run's time limit among its stages. The clock starts when it is made.</summary>
/// <param name="limit">Null for none.</param>
/// <param name="overtimeLength">How long past the limit the work that an answer needs may take.</param>
internal sealed class Schedule(TimeSpan? limit, TimeSpan overtimeLength)
{
    /// <summary>The share of the time after the preparation by which a stage must end.</summary>
    public const double SearchEnds = 0.7,
        SettlingEnds = 0.76,
        SensitivityEnds = 0.84,
        MeasuringEnds = 0.97;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public TimeSpan Elapsed => clock.Elapsed;

    /// <summary>How long it took to solve the channel, and to find the limit's time.</summary>
    public TimeSpan Preparation { get; private set; }

    public bool PreparationWasLate => Preparation > limit;

    /// <summary>Of the limit; 0 without one.</summary>
    public double ShareUsed => (clock.Elapsed / limit) ?? 0;

    public void EndPreparation() => Preparation = clock.Elapsed;

    /// <summary>Until a stage must end. Null without a limit.</summary>
    public TimeSpan? Left(double stageEnds) => Preparation + (stageEnds * (limit - Preparation)) - clock.Elapsed;

    /// <summary>Null if the user or the clock stopped the work.</summary>
    public T? Within<T>(double stageEnds, Func<CancellationToken, T> work, CancellationToken cancellation)
        where T : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Overtime.CancelAfter(stop, Left(stageEnds));
        try
        {
            return work(stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <param name="work">Is given a token for what may be cut short, and one for what an answer needs.</param>
    /// <param name="awaited">What the refusal says had not happened, if the clock ends the work.</param>
    /// <param name="remedy">What that refusal says to do.</param>
    /// <param name="cancellation">Cancels the first token at once, and the second when the overtime has passed.</param>
    public T UntilOvertime<T>(
        Func<CancellationToken, CancellationToken, T> work,
        string awaited,
        string remedy,
        CancellationToken cancellation
    )
    {
        using var overtime = new Overtime(limit - clock.Elapsed, overtimeLength, cancellation);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, overtime.Token);
        try
        {
            return work(stop.Token, overtime.Token);
        }
        catch (OperationCanceledException)
            when (overtime.Token.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw Overtime.Refusal(overtimeLength, awaited, remedy);
        }
    }
}
