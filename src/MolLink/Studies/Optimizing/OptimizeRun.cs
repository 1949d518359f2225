using System.Diagnostics;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Searches, settles on a design and measures it, all within the time limit.</summary>
internal sealed class OptimizeRun
{
    // Shares of the time that the channel has left, by which each stage must end.
    private const double SearchEnds = 0.7,
        SettlingEnds = 0.76,
        SensitivityEnds = 0.84,
        MeasuringEnds = 0.97;
    private const int GenerationsToSettle = 6,
        SettlingFactor = 16,
        FewestStreams = 32;

    private static readonly TimeSpan UsualLimit = TimeSpan.FromMinutes(5),
        Hurried = TimeSpan.FromMilliseconds(500);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly LinkModel given;
    private readonly Scenario start;
    private readonly OptimizeOptions options;
    private readonly Search search;
    private readonly TimeSpan? limit;
    private readonly TimeSpan preparation,
        overtimeLength;
    private readonly int generations;
    private readonly double until;

    /// <summary>Refuses what cannot be run, before any trial.</summary>
    public OptimizeRun(LinkModel given, OptimizeOptions options, TimeSpan? overtimeLength = null)
    {
        Scenario scenario = given.Scenario;
        options.Check();
        if (scenario.Transmitter.Strengths.Count != 2)
        {
            throw new ScenarioException("transmitter", "optimize designs for two symbols; it takes no larger alphabet");
        }

        if (scenario.Stream is not null && (options.TargetBer is not null || scenario.Optimize.Transmitters.Count > 0))
        {
            throw new ScenarioException(
                options.TargetBer is null ? OptimizeSettings.TransmittersKey : "target-ber",
                "on a stream, optimize seeks the lowest error rate at one period, for the scenario's own transmitter; leave this out"
            );
        }

        (start, this.options, until) = (
            scenario,
            options,
            options.At ?? scenario.Stream?.Period ?? scenario.Decision.Until
        );
        limit = options.TimeLimit ?? (options.Generations is null ? UsualLimit : null);
        (this.given, this.overtimeLength) = (given, overtimeLength ?? Overtime.Usual);
        if (!(until > 0))
        {
            throw new ScenarioException("decision.until", "must be above 0 to optimize");
        }

        search = UntilOvertime(
            (stop, _) => Prepare(given.With(Ending(scenario, until), stop)),
            Overtime.Refusal(this.overtimeLength, "the channel was solved", "use fewer, wider voxels"),
            given.Cancellation
        );
        generations = options.Generations ?? (60 + (15 * search.Space.Constants.Count));
        preparation = clock.Elapsed;
    }

    /// <summary>How much of the run is done, from 0 to 1, after so many generations.</summary>
    public double Share(int generation) =>
        Math.Min(
            1,
            Math.Max(
                (clock.Elapsed / limit) ?? 0,
                SearchEnds
                    * Enumerable.Range(0, generation).Sum(search.Trials)
                    / Math.Max(1, Enumerable.Range(0, generations).Sum(search.Trials))
            )
        );

    /// <param name="progress">Is given the state after each generation.</param>
    /// <param name="cancellation">Ends the search; the best design so far is then measured briefly.</param>
    /// <param name="measuring">Is told of the design before it is measured.</param>
    /// <param name="saved">Where an earlier run of the same search got to.</param>
    public OptimizeResult Run(
        Action<SearchState>? progress,
        CancellationToken cancellation,
        Action<Scenario>? measuring = null,
        SearchState? saved = null
    ) =>
        UntilOvertime(
            (stop, overtime) =>
                Run(saved ?? search.Begin(start.Optimize.Events, stop), progress, measuring, stop, overtime),
            Overtime.Refusal(overtimeLength, "a circuit could be measured", "make each trial shorter"),
            cancellation
        );

    private Search Prepare(LinkModel link)
    {
        link.RequireEvenBinary("optimize");
        TransmitterSignals.Check(link);
        var plan = Plan.Compile(link, new Request(Study.Optimize));
        var space = new SearchSpace(link);
        link.RequireConstantRatio("optimize");
        var signals = new TransmitterSignals(link);
        if (signals.Limit(until) > options.TargetBer)
        {
            throw new ScenarioException(
                "decision.until",
                Invariant($"no receiver can reach an error rate of {options.TargetBer:0.##e0} by {until} s: ")
                    + Invariant($"the counting limit is then {signals.Limit(until):0.00e0}. ")
                    + "Raise decision.until or the target"
            );
        }

        return new Search(space, signals, options, until) { Stream = start.Stream is null ? null : plan };
    }

    /// <param name="work">Is given a token for what may be cut short, and one for what an answer needs.</param>
    /// <param name="tooLate">Is thrown if the clock ends the work.</param>
    /// <param name="cancellation">Cancels the first token at once, and the second when the overtime has passed.</param>
    private T UntilOvertime<T>(
        Func<CancellationToken, CancellationToken, T> work,
        ScenarioException tooLate,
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
            throw tooLate;
        }
    }

    private OptimizeResult Run(
        SearchState state,
        Action<SearchState>? progress,
        Action<Scenario>? measuring,
        CancellationToken cancellation,
        CancellationToken overtime
    )
    {
        TimeSpan pace = TimeSpan.Zero;
        while (state.Cma.Generation < generations && !(Left(SearchEnds) < (GenerationsToSettle + 1) * pace))
        {
            TimeSpan before = clock.Elapsed;
            if (Within(SearchEnds, stop => search.Next(state, stop), cancellation) is not { } next)
            {
                pace = clock.Elapsed - before;
                break;
            }

            (state, pace) = (next, (pace + (clock.Elapsed - before)) / 2);
            progress?.Invoke(state);
        }

        // In full, settling costs about as much as a generation.
        bool isHurried = cancellation.IsCancellationRequested || Left(SettlingEnds) < pace;
        int trials = search.Trials(Math.Max(0, state.Cma.Generation - 1));
        int settlingTrials = (isHurried ? SettlingFactor / 4 : SettlingFactor) * trials;
        var settling = new Settling(search, options, until, overtime);
        Settled design = settling.Settle(state, settlingTrials, () => Left(SettlingEnds) < TimeSpan.Zero);
        Scenario found = Ending(search.Space.With(design.Values), design.Time);
        found = found with
        {
            Name = "optimized",
            Decision = found.Decision with { Threshold = Threshold.Molecules(design.Threshold) },
        };
        measuring?.Invoke(found);
        (double Halved, double Doubled)[]? factors = Within(
            SensitivityEnds,
            stop => settling.Sensitivity(design, 2 * trials, state.Events, stop),
            cancellation
        );
        (OptimizeMeasurement[] measured, ErrorRate[] startInFull, string[] heldBack) = Measure(
            found,
            cancellation,
            overtime
        );
        return new OptimizeResult(found)
        {
            Constants =
            [
                .. search.Space.Constants.Select(
                    (free, i) =>
                        new OptimizedConstant(
                            free.Key,
                            free.Unit.ToString(),
                            free.Start,
                            design.Values[i],
                            free.Low,
                            free.High!.Value,
                            factors?[i].Halved ?? double.NaN,
                            factors?[i].Doubled ?? double.NaN
                        )
                ),
            ],
            Measurements = measured,
            History = state.History,
            Stop =
                cancellation.IsCancellationRequested ? StopReason.Cancelled
                : state.Cma.Generation >= generations ? StopReason.Trials
                : StopReason.TimeLimit,
            Warnings =
            [
                .. search.Space.HeldAboveBounds(given.With(found, overtime).Receiver),
                .. HeldBackReactions.Warnings(heldBack),
                .. Doubts(design, measured),
            ],
            HeldBack = heldBack,
            TargetBer = options.TargetBer,
            LimitTime = search.Earliest,
            StartInFull = startInFull,
        };
    }

    /// <summary>
    /// With this as its last decision time, and a grid that still draws a curve; or as the period of its stream.
    /// </summary>
    private static Scenario Ending(Scenario scenario, double time) =>
        scenario.Stream is { } stream
            ? scenario with
            {
                Stream = stream with { Period = time },
            }
            : scenario with
            {
                Decision = scenario.Decision with
                {
                    Until = time,
                    Every = time / scenario.Decision.Every is >= 5 and <= 1000
                        ? scenario.Decision.Every
                        : OutputTimes.AsTyped(time / 20),
                },
            };

    private TimeSpan? Left(double share) => preparation + (share * (limit - preparation)) - clock.Elapsed;

    /// <summary>Null if the user or the clock stopped the work.</summary>
    private T? Within<T>(double share, Func<CancellationToken, T> work, CancellationToken cancellation)
        where T : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Overtime.CancelAfter(stop, Left(share));
        try
        {
            return work(stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <summary>
    /// By plain counting, as <c>ber</c> does. The result comes first, and has most of the time that is left.
    /// </summary>
    private (OptimizeMeasurement[], ErrorRate[], string[] HeldBack) Measure(
        Scenario found,
        CancellationToken cancellation,
        CancellationToken overtime
    )
    {
        int senders = search.Signals.Transmitters;
        ErrorRateResult Of(int sender, Scenario scenario, long trials, double shareOfLeft)
        {
            LinkModel link = given.With(search.Signals.SentBy(sender, scenario), overtime);
            TimeSpan? time = Left(MeasuringEnds) * shareOfLeft / (senders - sender);
            ErrorRateResult result = Count(link, trials, time, cancellation);
            result = result.Trials > 0 ? result : Count(link, trials, Hurried / senders, overtime);
            return result.Trials > 0 ? result : throw new OperationCanceledException(overtime);
        }

        ErrorRateResult[] ForEachSender(Scenario scenario, long trials, double shareOfLeft) =>
            [.. Enumerable.Range(0, senders).Select(sender => Of(sender, scenario, trials, shareOfLeft))];

        Scenario first = StartForAllSenders(overtime);
        long fewer = Math.Max(1, options.Trials / 5);
        ErrorRateResult[] results = ForEachSender(found, options.Trials, 0.75);
        ErrorRateResult[] starts = ForEachSender(
            Ending(first, found.Stream?.Period ?? found.Decision.Until),
            fewer,
            0.35
        );
        ErrorRateResult[] inFull = options.TargetBer is null ? [] : ForEachSender(first, fewer, 1);

        IEnumerable<OptimizeMeasurement> measured = results.Zip(starts, (result, before) =>
            new OptimizeMeasurement(result["circuit"], before["circuit"], result["limit"])
        );
        IEnumerable<ErrorRate> worstInFull = inFull
            .SelectMany(result => result["circuit"])
            .GroupBy(rate => rate.Time, (_, rates) => rates.MaxBy(rate => rate.Ber)!);
        IEnumerable<string> heldBack = results.Concat(starts).Concat(inFull).SelectMany(result => result.HeldBack);
        return ([.. measured], [.. worstInFull], [.. heldBack.Distinct()]);
    }

    // The starting circuit must not be redesigned for the other transmitters.
    private Scenario StartForAllSenders(CancellationToken cancellation)
    {
        if (start.Receiver.Network is not null || search.Signals.Transmitters == 1)
        {
            return start;
        }

        IReadOnlyList<double> levels = given.With(start, cancellation).Rule.Levels;
        return start with { Design = start.Design with { Levels = [.. levels.Select(Amount.Molecules)] } };
    }

    private ErrorRateResult Count(LinkModel link, long trials, TimeSpan? time, CancellationToken cancellation)
    {
        ErrorRateOptions counting = options.Measuring with
        {
            Trials = link.Scenario.Stream is { } stream ? Math.Max(FewestStreams, 2 * trials / stream.Slots) : trials,
            TimeLimit = time <= TimeSpan.Zero ? TimeSpan.FromTicks(1) : time,
        };

        // The whole run's overtime ends it, and not one of its own.
        return new ErrorRateRun(link, counting, Overtime.Endless).Run(null, cancellation);
    }

    private IEnumerable<string> Doubts(Settled design, OptimizeMeasurement[] measured)
    {
        if (preparation > limit)
        {
            yield return Invariant($"solving the channel took {preparation.TotalSeconds:G2} s, ")
                + "which is past the time limit, so there was no search; raise the limit";
        }

        ErrorRate worst = measured.Select(sender => sender.Optimized[^1]).MaxBy(rate => rate.Ber)!;
        if (worst.Low > options.TargetBer || design.Error > options.TargetBer)
        {
            yield return Invariant(
                $"the target of {options.TargetBer:0.##e0} was not reached: the error rate at {design.Time} s is {worst.Ber:0.00e0}. Search for longer, widen the bounds or raise decision.until"
            );
        }
        else if (worst.Errors < 10)
        {
            yield return Invariant(
                $"{worst.Errors} errors in {worst.Trials:N0} trials are too few to measure the result; the search's own estimate is {design.Error:0.0e0}. Check it with {(start.Stream is null ? "ber --rare" : "more trials")}"
            );
        }
    }
}
