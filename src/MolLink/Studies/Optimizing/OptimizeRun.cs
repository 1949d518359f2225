using MolLink.Simulation;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Searches, settles on a design and measures it, all within the time limit.</summary>
internal sealed class OptimizeRun
{
    // The search leaves the time of this many generations for settling.
    private const int GenerationsToSettle = 6;

    // Settling has this many times the trials of a candidate in the last generation.
    private const int SettlingFactor = 16,
        HurriedSettlingFactor = 4;
    private const int FewestErrorsToMeasure = 10;

    private static readonly TimeSpan UsualLimit = TimeSpan.FromMinutes(5);

    private readonly LinkModel given;
    private readonly OptimizeOptions options;
    private readonly Schedule schedule;
    private readonly Search search;
    private readonly int generations;

    /// <summary>Refuses what cannot be run, and solves the channel, before any trial of a circuit.</summary>
    public OptimizeRun(LinkModel given, OptimizeOptions options, TimeSpan? overtimeLength = null)
    {
        (this.given, this.options) = (given, options);
        TimeSpan? limit = options.TimeLimit ?? (options.Generations is null ? UsualLimit : null);
        schedule = new Schedule(limit, overtimeLength ?? Overtime.Usual);
        search = schedule.UntilOvertime(
            (stop, _) => Prepare(stop),
            "the channel was solved",
            "use fewer, wider voxels",
            given.Cancellation
        );
        generations = options.Generations ?? (60 + (15 * search.Space.Constants.Count));
        schedule.EndPreparation();
    }

    /// <summary>Refuses what does not combine, and whatever else can be told without solving the channel.</summary>
    public static Plan Compile(LinkModel given, OptimizeOptions options, CancellationToken cancellation)
    {
        options.Check();
        double time = options.At ?? DecisionTime.Of(given.Scenario);
        if (!(time > 0))
        {
            throw new ScenarioException(DecisionTime.KeyIn(given.Scenario), "must be above 0 to optimize");
        }

        LinkModel link = given.With(DecisionTime.Set(given.Scenario, time), cancellation);
        var plan = Plan.Compile(link, new Request(Study.Optimize));
        TransmitterSet.Check(link);
        double guessing = ErrorCosts.OfGuessing(link.Alphabet);
        if (options.TargetBer >= guessing)
        {
            throw new ScenarioException(
                "target-ber",
                Invariant($"always deciding for one symbol has an error rate of {guessing:G3}; give a lower target")
            );
        }

        // A result that could not be measured must not be found out after its search.
        ErrorRateRun.Compile(link.With(FinalMeasurement.Measurable(link.Scenario), cancellation), options.Measuring);
        return plan;
    }

    /// <summary>How much of the run is done, from 0 to 1, after so many generations.</summary>
    public double Share(int generation)
    {
        double TrialsBefore(int end) => Enumerable.Range(0, end).Sum(each => (double)search.Trials(each));
        double ofTrials = Schedule.SearchEnds * TrialsBefore(generation) / Math.Max(1, TrialsBefore(generations));
        return Math.Min(1, Math.Max(schedule.ShareUsed, ofTrials));
    }

    /// <param name="progress">Is given the state after each generation.</param>
    /// <param name="cancellation">Ends the search; the best design so far is then measured briefly.</param>
    /// <param name="measuring">Is told of the design before it is measured.</param>
    /// <param name="saved">Where an earlier run of the same search got to.</param>
    public OptimizeResult Run(
        Action<SearchState>? progress,
        CancellationToken cancellation,
        Action<Scenario>? measuring = null,
        SearchState? saved = null
    )
    {
        OptimizeResult RunStages(CancellationToken stop, CancellationToken overtime)
        {
            SearchState first = saved ?? search.Begin(given.Scenario.Optimize.Events, stop);
            (SearchState last, TimeSpan pace) = RunGenerations(first, progress, stop);
            SettledDesign design = Settle(last, pace, stop, overtime);
            Scenario found = ScenarioOf(design);
            measuring?.Invoke(found);
            Sensitivity[]? sensitivities = schedule.Within(
                Schedule.SensitivityEnds,
                inTime => Sensitivity.Of(search, design, 2 * LastTrials(last), last.Events, inTime),
                stop
            );
            Measured measured = new FinalMeasurement(given, options, schedule, stop, overtime).Of(found);
            return new OptimizeResult(found)
            {
                Constants = [.. Constants(design, sensitivities)],
                Measurements = measured.ByTransmitter,
                History = last.History,
                Stop = WhyStopped(last, stop),
                Warnings =
                [
                    .. search.Space.HeldAboveBounds(given.With(found, overtime).Receiver),
                    .. HeldBackReactions.Warnings(measured.HeldBack),
                    .. Warnings(design, measured),
                ],
                HeldBack = measured.HeldBack,
                TargetBer = options.TargetBer,
                LimitTime = search.Earliest,
                IsLimitSimulated = search.Transmitters.Counts is null,
                StartInFull = measured.StartInFull,
            };
        }

        return schedule.UntilOvertime(
            RunStages,
            "a circuit could be measured",
            "make each trial shorter",
            cancellation
        );
    }

    private Search Prepare(CancellationToken cancellation)
    {
        Plan plan = Compile(given, options, cancellation);
        var space = new SearchSpace(plan.Link);
        return new Search(space, new TransmitterSet(plan), options);
    }

    /// <summary>Also gives how long the last generations took, each.</summary>
    private (SearchState State, TimeSpan Pace) RunGenerations(
        SearchState state,
        Action<SearchState>? progress,
        CancellationToken cancellation
    )
    {
        TimeSpan pace = TimeSpan.Zero;
        bool IsOutOfTime() => schedule.Left(Schedule.SearchEnds) < (GenerationsToSettle + 1) * pace;
        while (state.Cma.Generation < generations && !IsOutOfTime())
        {
            TimeSpan began = schedule.Elapsed;
            SearchState? next = schedule.Within(Schedule.SearchEnds, stop => search.Next(state, stop), cancellation);
            TimeSpan taken = schedule.Elapsed - began;
            if (next is null)
            {
                return (state, taken);
            }

            state = next;
            pace = (pace + taken) / 2;
            progress?.Invoke(state);
        }

        return (state, pace);
    }

    private SettledDesign Settle(
        SearchState state,
        TimeSpan pace,
        CancellationToken cancellation,
        CancellationToken overtime
    )
    {
        // In full, one estimate costs about as much as a generation.
        bool IsHurried() => cancellation.IsCancellationRequested || schedule.Left(Schedule.SettlingEnds) < pace;
        int trials = (IsHurried() ? HurriedSettlingFactor : SettlingFactor) * LastTrials(state);
        var settling = new Settling(search, options.TargetBer, trials, overtime)
        {
            IsLate = () => schedule.Left(Schedule.SettlingEnds) < TimeSpan.Zero,
            IsHurried = IsHurried,
        };
        return settling.Settle(state);
    }

    private int LastTrials(SearchState state) => search.Trials(Math.Max(0, state.Cma.Generation - 1));

    private Scenario ScenarioOf(SettledDesign design)
    {
        Scenario found = DecisionTime.Set(search.Space.With(design.Values), design.Time);
        Decision decision = found.Decision with { Threshold = Threshold.MoleculeCounts(design.Thresholds) };
        return found with { Name = "optimized", Decision = decision };
    }

    private IEnumerable<OptimizedConstant> Constants(SettledDesign design, Sensitivity[]? sensitivities)
    {
        foreach ((int i, FreeConstant free) in search.Space.Constants.Index())
        {
            (double halved, double doubled) = sensitivities?[i] ?? new(double.NaN, double.NaN);
            (string unit, double value) = (free.Unit.ToString(), design.Values[i]);
            yield return new(free.Key, unit, free.Start, value, free.Low, free.High, halved, doubled);
        }
    }

    private StopReason WhyStopped(SearchState state, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
        {
            return StopReason.Cancelled;
        }

        return state.Cma.Generation >= generations ? StopReason.Trials : StopReason.TimeLimit;
    }

    private IEnumerable<string> Warnings(SettledDesign design, Measured measured)
    {
        if (schedule.PreparationWasLate)
        {
            yield return Invariant($"solving the channel took {schedule.Preparation.TotalSeconds:G2} s, ")
                + "which is past the time limit, so there was no search; raise the limit";
        }

        bool IsAtStart(FreeConstant free, double value) => Math.Abs(value - free.Start) <= 1e-9 * free.Start;
        if (!schedule.PreparationWasLate && search.Space.Constants.Zip(design.Values, IsAtStart).All(same => same))
        {
            yield return "the search found nothing better than the starting constants, so only the thresholds and the "
                + "time may differ from the scenario's. Search for longer";
        }

        ErrorRate worst = measured.ByTransmitter.Select(each => each.Optimized[^1]).MaxBy(rate => rate.Ber)!;
        if (worst.Low > options.TargetBer || design.Error > options.TargetBer)
        {
            yield return Invariant($"the target of {options.TargetBer:0.##e0} was not reached: ")
                + Invariant($"the error rate at {design.Time} s is {worst.Ber:0.00e0}. ")
                + $"Search for longer, widen the bounds or raise {DecisionTime.KeyIn(given.Scenario)}";
        }
        else if (worst.Errors < FewestErrorsToMeasure)
        {
            yield return Invariant($"{worst.Errors} errors in {worst.Trials:N0} trials are too few to measure the ")
                + Invariant($"result; the search's own estimate is {design.Error:0.0e0}. ")
                + "Check it with ber --rare";
        }
    }
}
