using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Takes a search from one generation to the next. It never reads a clock, so a seed and a number of generations fix
/// the result.
/// </summary>
internal sealed class Search(SearchSpace space, TransmitterSet transmitters, OptimizeOptions options)
{
    /// <summary>See <see cref="SmoothedOutputs"/>.</summary>
    public const double Blur = 0.8;

    private const double UsualEvents = 2e5,
        DropAtEvents = 15;

    // Costs are on the scale of the error rate's logarithm.
    private const double CostOfEvents = 0.1,
        CostOfOutside = 0.02,
        CostOfGuessing = 100,
        CostOfDropped = 1e6;
    private const double FirstSpread = 1.5,
        WidestStep = 2;
    private const double RoomForSettling = 1.25;
    private const int FirstTrials = 128,
        MostDoublings = 4,
        GenerationsAtFirstTime = 15;

    private readonly Alphabet alphabet = transmitters.Link.Alphabet;
    private readonly double guessing = ErrorCosts.OfGuessing(transmitters.Link.Alphabet);

    public SearchSpace Space => space;

    public TransmitterSet Transmitters => transmitters;

    /// <summary>Twice the usual size, against noise and local optima.</summary>
    public int Population => 2 * (4 + (int)(3 * Math.Log(space.Constants.Count)));

    /// <summary>The decision time, or with a target the latest that it may be.</summary>
    public double Latest { get; } = DecisionTime.Of(transmitters.Link.Scenario);

    /// <summary>No circuit reaches the target before this.</summary>
    public double Earliest { get; } =
        options.TargetBer is { } target
            ? LimitTime.Of(transmitters, target, options)
            : DecisionTime.Of(transmitters.Link.Scenario);

    /// <summary>
    /// Whether to expect a target to be met soon after the limit meets it, as on the paper's link. Others may leave
    /// the limit far out of reach. Published seeds, that of the built-in <c>optimized</c> too, rest on this choice.
    /// </summary>
    public bool StaysNearLimit => transmitters.Counts is not null && alphabet.IsEvenBinary;

    /// <summary>So many for each threshold: few while candidates differ widely, and more as they close in.</summary>
    public int Trials(int generation)
    {
        int doublings = Math.Min(MostDoublings, generation / (20 + (2 * space.Constants.Count)));
        return (alphabet.Count - 1) * (FirstTrials << doublings);
    }

    /// <param name="events">See <see cref="OptimizeSettings.Events"/>.</param>
    /// <param name="cancellation">Throws.</param>
    public SearchState Begin(double? events, CancellationToken cancellation)
    {
        double time = Math.Min(Latest, 1.1 * Earliest);
        double budget = events ?? Math.Max(UsualEvents, 4 * EventsOfStart(time, cancellation));
        double[] spreads = [.. space.Widths.Select(width => Math.Clamp(width / 8, 1e-3, FirstSpread))];
        return new SearchState(CmaState.At(space.Start, spreads), time, budget, space.Start, []);
    }

    public SearchState Next(SearchState state, CancellationToken cancellation)
    {
        int generation = state.Cma.Generation;
        int round = Rounds.FirstGeneration + generation;
        double mostEvents = DropAtEvents * state.Events;
        Evaluation evaluation = Evaluation(state.Time, Trials(generation), round, mostEvents, cancellation);
        var cma = new Cma(state.Cma, Population, evaluation.Trials.CandidateKey);
        (double Error, double Cost) Judge(double[] point, CancellationToken stop)
        {
            CandidateRun? run = evaluation.Run(space.With(space.Values(point)), stop);
            (double error, double cost) = run is null ? (guessing, CostOfDropped) : CostOfErrors(evaluation, run);
            cost += CostOfEvents * (run?.Events ?? mostEvents) / state.Events;
            return (error, cost + (CostOfOutside * space.Outside(point)));
        }

        (double Error, double Cost)[] scores = Each(cma.Points, Judge, cancellation);
        int[] ranked = [.. Enumerable.Range(0, scores.Length).OrderBy(i => scores[i].Cost)];
        CmaState next = cma.Next([.. scores.Select(score => score.Cost)]);
        next = next with { Step = Math.Min(next.Step, WidestStep) };

        // The very best owes much to luck.
        double nearBest = scores[ranked[Population / 8]].Error;
        double time = generation < GenerationsAtFirstTime ? state.Time : NextTime(state.Time, nearBest);
        OptimizeProgress[] history = [.. state.History, new(generation + 1, state.Time, nearBest)];
        return new SearchState(next, time, state.Events, cma.Points[ranked[0]], history);
    }

    /// <summary>
    /// A decision time at which the error rate should be nearer to the target. Errors are taken to fall as the limit's
    /// do: exponentially in the number of arrivals.
    /// </summary>
    /// <param name="time">The time now.</param>
    /// <param name="error">The error rate then.</param>
    /// <param name="gain">The share of the way to go.</param>
    /// <param name="most">The largest change of the time's logarithm.</param>
    public double TowardsTarget(double time, double error, double gain, double most)
    {
        if (options.TargetBer is not { } target)
        {
            return time;
        }

        double growth = Math.Log(transmitters.Arrived(time) / transmitters.Arrived(0.95 * time)) / -Math.Log(0.95);
        double slope = Math.Max(1, -Math.Log(target / guessing)) * (growth > 1 ? Math.Min(growth, 10) : 1);
        double move = Math.Clamp(gain * Math.Log(error / target) / slope, -most, most);
        return Math.Clamp(time * Math.Exp(move), Earliest, Latest);
    }

    public Evaluation Evaluation(
        double time,
        int trials,
        int round,
        double mostEvents,
        CancellationToken cancellation
    ) => new(transmitters.Trials(time, trials, options.Seed, round, cancellation), mostEvents);

    /// <summary>At its best thresholds. Null if the candidate is dropped.</summary>
    public double? ErrorOf(double[] values, Evaluation evaluation, CancellationToken cancellation) =>
        evaluation.Run(space.With(values), cancellation) is { } run ? evaluation.Errors(run, Blur).Best().Error : null;

    /// <exception cref="OperationCanceledException">Not all were done.</exception>
    public TResult[] Each<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TItem, CancellationToken, TResult> work,
        CancellationToken cancellation
    )
    {
        using var stage = Stage.Begin("trying circuits");
        TItem[] all = [.. items];
        List<TResult> results = [];
        foreach (TResult result in OrderedWork.Map(all, work, options.ThreadCount, cancellation))
        {
            results.Add(result);
            stage.Report((double)results.Count / all.Length);
        }

        cancellation.ThrowIfCancellationRequested();
        return [.. results];
    }

    // Unlike the error rate's logarithm, this still tells apart candidates that do little better than guessing.
    private static double LogOdds(double error, double guessing) => Math.Log(error / Math.Max(guessing - error, 1e-4));

    private double EventsOfStart(double time, CancellationToken cancellation)
    {
        Evaluation first = Evaluation(time, FirstTrials, Rounds.Start, double.PositiveInfinity, cancellation);
        return first.Run(space.With(space.Values(space.Start)), cancellation)!.Events;
    }

    private (double Error, double Cost) CostOfErrors(Evaluation evaluation, CandidateRun run)
    {
        double error = evaluation.Errors(run, Blur).Best().Error;
        if (alphabet.IsUniform || error < 0.95 * guessing)
        {
            return (error, LogOdds(error, guessing));
        }

        // With unequal priors, all poor receivers do best by guessing, yet some part the symbols better than others.
        double ifEven = evaluation.EvenErrors(run, Blur).Best().Error;
        return (error, CostOfGuessing + LogOdds(ifEven, ErrorCosts.OfGuessing(new Alphabet(alphabet.Count))));
    }

    private double NextTime(double time, double error)
    {
        if (StaysNearLimit)
        {
            return TowardsTarget(time, error, gain: 0.3, most: error > 0.2 ? 0.15 : 0.02);
        }

        // The aim is below the target: a design that interference holds back gains little from more time afterwards.
        return TowardsTarget(time, error * RoomForSettling, gain: 0.6, most: 0.15);
    }

    /// <summary>Each use of trials has rounds of its own.</summary>
    internal static class Rounds
    {
        public const int Start = 0,
            Finalists = 1,
            Sensitivity = 2,
            Settling = 3,
            FirstGeneration = 1000;
    }
}
