using MolLink.Detection;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// The whole of a search between two generations: plain data, from which the next follows given the scenario and the
/// seed.
/// </summary>
/// <param name="Cma">Where candidates come from.</param>
/// <param name="Time">The decision time at which the next generation is judged.</param>
/// <param name="Events">See <see cref="OptimizeSettings.Events"/>.</param>
/// <param name="Leader">The best point of the last generation.</param>
/// <param name="History">One entry a generation.</param>
internal sealed record SearchState(
    CmaState Cma,
    double Time,
    double Events,
    double[] Leader,
    OptimizeProgress[] History
);

/// <summary>
/// Takes a search from one generation to the next. It never reads a clock, so a seed and a number of generations fix
/// the result.
/// </summary>
internal sealed class Search(SearchSpace space, TransmitterSignals signals, OptimizeOptions options, double until)
{
    /// <summary>See <see cref="SmoothError"/>.</summary>
    public const double Blur = 0.8;

    private const double UsualEvents = 2e5,
        CostOfEvents = 0.1,
        DropAtEvents = 15,
        CostOfOutside = 0.02,
        Dropped = 1e6;
    private const double FirstSpread = 1.5,
        WidestStep = 2;
    private const int FirstTrials = 128,
        MostDoublings = 4,
        GenerationsAtFirstTime = 15;

    public SearchSpace Space => space;

    public TransmitterSignals Signals => signals;

    /// <summary>What is sent, if it is a stream. The decision time is then its period.</summary>
    public Plan? Stream { get; init; }

    /// <summary>Twice the usual size, against noise and local optima.</summary>
    public int Population => 2 * (4 + (int)(3 * Math.Log(space.Constants.Count)));

    /// <summary>No circuit reaches the target before this.</summary>
    public double Earliest { get; } =
        options.TargetBer is { } target ? Math.Max(signals.TimeToLimit(target, until), 1e-4 * until) : until;

    /// <summary>Few while candidates differ widely, and more as they close in.</summary>
    public int Trials(int generation) =>
        FirstTrials << Math.Min(MostDoublings, generation / (20 + (2 * space.Constants.Count)));

    public SearchState Begin(double? events, CancellationToken cancellation)
    {
        double time = Math.Min(until, 1.1 * Earliest);
        double budget = events
            ?? Math.Max(
                UsualEvents,
                4
                    * Audition(time, FirstTrials, 0, double.PositiveInfinity)
                        .Run(space.With(space.Values(space.Start)), cancellation)
                        .Events
            );
        return new SearchState(
            CmaState.At(space.Start, [.. space.Widths.Select(width => Math.Clamp(width / 8, 1e-3, FirstSpread))]),
            time,
            budget,
            space.Start,
            []
        );
    }

    public SearchState Next(SearchState state, CancellationToken cancellation)
    {
        int generation = state.Cma.Generation;
        IAudition audition = Audition(
            state.Time,
            Trials(generation),
            Rounds.FirstGeneration + generation,
            DropAtEvents * state.Events
        );
        var cma = new Cma(state.Cma, Population, audition.CandidateKey);
        (double Error, double Cost)[] scores = Each(
            cma.Points,
            (point, stop) =>
            {
                Performance performance = audition.Run(space.With(space.Values(point)), stop);
                double error = performance.Outputs is null
                    ? 0.5
                    : audition.Errors(performance.Outputs, Blur).Best().Error;

                // The odds against a right decision still tell candidates apart near an error rate of a half, where its
                // logarithm is flat.
                double merit = performance.Outputs is null ? Dropped : Math.Log(error / Math.Max(0.5 - error, 1e-4));
                return (
                    error,
                    merit + (CostOfEvents * performance.Events / state.Events) + (CostOfOutside * space.Outside(point))
                );
            },
            cancellation
        );

        int[] ranked = [.. Enumerable.Range(0, scores.Length).OrderBy(i => scores[i].Cost)];
        CmaState next = cma.Next([.. scores.Select(score => score.Cost)]);

        // The very best owes much to luck.
        double error = scores[ranked[Population / 8]].Error;
        double time =
            generation < GenerationsAtFirstTime
                ? state.Time
                : TowardsTarget(state.Time, error, 0.3, error > 0.2 ? 0.15 : 0.02);
        return new SearchState(
            next with
            {
                Step = Math.Min(next.Step, WidestStep),
            },
            time,
            state.Events,
            cma.Points[ranked[0]],
            [.. state.History, new(generation + 1, state.Time, error)]
        );
    }

    /// <summary>
    /// A decision time at which the error rate should be nearer to the target. Errors are taken to fall as the limit's
    /// do.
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

        double growth = Math.Log(signals.Shape(time) / signals.Shape(0.95 * time)) / -Math.Log(0.95);
        double slope = Math.Max(1, -Math.Log(2 * target)) * (growth > 1 ? Math.Min(growth, 10) : 1);
        return Math.Clamp(
            time * Math.Exp(Math.Clamp(gain * Math.Log(error / target) / slope, -most, most)),
            Earliest,
            until
        );
    }

    public IAudition Audition(double time, int trials, int round, double mostEvents) =>
        Stream is null
            ? new Audition(new Strata(signals, time, trials), options.Seed, round, mostEvents)
            : new StreamAudition(Stream, trials, options.Seed, round, mostEvents);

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

    /// <summary>Each use of trials has rounds of its own.</summary>
    internal static class Rounds
    {
        public const int Finalists = 1,
            Sensitivity = 2,
            Settling = 3,
            FirstGeneration = 1000;
    }
}
