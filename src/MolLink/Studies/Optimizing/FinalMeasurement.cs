using MolLink.Detection;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>What fresh trials say of a result and of the starting design.</summary>
/// <param name="ByTransmitter">See <see cref="OptimizeResult.Measurements"/>.</param>
/// <param name="StartInFull">See <see cref="OptimizeResult.StartInFull"/>.</param>
/// <param name="HeldBack">See <see cref="OptimizeResult.HeldBack"/>.</param>
internal sealed record Measured(OptimizeMeasurement[] ByTransmitter, ErrorRate[] StartInFull, string[] HeldBack);

/// <summary>Measures a result and the starting design by plain counting, as <c>ber</c> does.</summary>
/// <param name="given">The starting design.</param>
/// <param name="options">Of the run.</param>
/// <param name="schedule">Of the run.</param>
/// <param name="cancellation">Makes it brief.</param>
/// <param name="overtime">Throws.</param>
internal sealed class FinalMeasurement(
    LinkModel given,
    OptimizeOptions options,
    Schedule schedule,
    CancellationToken cancellation,
    CancellationToken overtime
)
{
    private const string Circuit = CircuitDetector.DetectorName,
        Limit = CountingLimit.DetectorName;
    private const int FewestStreams = 32;

    private static readonly TimeSpan Hurried = TimeSpan.FromMilliseconds(500);

    private readonly int transmitters = 1 + given.Scenario.Optimize.Transmitters.Count;

    /// <summary>With the best thresholds if it has too few, as it has by default with more levels.</summary>
    public static Scenario Measurable(Scenario scenario)
    {
        bool fits = scenario.Decision.Threshold.Values.Count == scenario.Transmitter.Strengths.Count - 1;
        return fits ? scenario : scenario with { Decision = scenario.Decision with { Threshold = Threshold.Best } };
    }

    /// <summary>The result comes first, and has most of the time that is left.</summary>
    public Measured Of(Scenario found)
    {
        Scenario start = Measurable(StartForAllTransmitters());
        Scenario startAtSameTime = DecisionTime.Set(start, DecisionTime.Of(found));
        long fewer = Math.Max(1, options.Trials / 5);
        ErrorRateResult[] results = ForEachTransmitter(found, options.Trials, shareOfLeft: 0.75);
        ErrorRateResult[] starts = ForEachTransmitter(startAtSameTime, fewer, shareOfLeft: 0.35);
        ErrorRateResult[] inFull = options.TargetBer is null ? [] : ForEachTransmitter(start, fewer, shareOfLeft: 1);

        IEnumerable<OptimizeMeasurement> measured = results.Zip(starts, (result, before) =>
            new OptimizeMeasurement(result[Circuit], before[Circuit], result[Limit])
        );
        IEnumerable<ErrorRate> worstInFull = inFull
            .SelectMany(result => result[Circuit])
            .GroupBy(rate => rate.Time, (_, rates) => rates.MaxBy(rate => rate.Ber)!);
        IEnumerable<string> heldBack = results.Concat(starts).Concat(inFull).SelectMany(result => result.HeldBack);
        return new Measured([.. measured], [.. worstInFull], [.. heldBack.Distinct()]);
    }

    // The starting circuit must not be redesigned for the other transmitters.
    private Scenario StartForAllTransmitters()
    {
        Scenario start = given.Scenario;
        if (start.Receiver.Network is not null || transmitters == 1)
        {
            return start;
        }

        IReadOnlyList<double> levels = given.With(start, overtime).Rule.Levels;
        return start with { Design = start.Design with { Levels = [.. levels.Select(Amount.Molecules)] } };
    }

    private ErrorRateResult[] ForEachTransmitter(Scenario scenario, long trials, double shareOfLeft)
    {
        ErrorRateResult For(int transmitter)
        {
            LinkModel link = given.With(TransmitterSet.SentBy(transmitter, scenario), overtime);
            TimeSpan? time = schedule.Left(Schedule.MeasuringEnds) * shareOfLeft / (transmitters - transmitter);
            if (Count(link, trials, time, cancellation) is { Trials: > 0 } inTime)
            {
                return inTime;
            }

            ErrorRateResult brief = Count(link, trials, Hurried / transmitters, overtime);
            return brief.Trials > 0 ? brief : throw new OperationCanceledException(overtime);
        }

        return [.. Enumerable.Range(0, transmitters).Select(For)];
    }

    private ErrorRateResult Count(LinkModel link, long trials, TimeSpan? time, CancellationToken stop)
    {
        long streams = Math.Clamp(link.Alphabet.Count * trials / link.Slots.Count, FewestStreams, Limits.Trials);
        ErrorRateOptions counting = options.Measuring with
        {
            Trials = link.Slots.IsStream ? streams : trials,
            TimeLimit = time <= TimeSpan.Zero ? TimeSpan.FromTicks(1) : time,
        };

        // The whole run's overtime ends it, and not one of its own.
        return new ErrorRateRun(link, counting, Overtime.Endless).Run(null, stop);
    }
}
