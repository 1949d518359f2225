using System.Diagnostics;
using MolLink.Detection;

namespace MolLink.Experiments;

/// <summary>Error rate against decision time, by counting errors.</summary>
internal sealed class ErrorRateRun
{
    private const long UsualTrials = 10_000, UsualFilteredTrials = 2_000, UsualRareTrials = 20_000;

    // From here, the chance that the exact ratio ever comes back to 0 is below 1e-26.
    private const double SettledRatio = 60;

    private static readonly TimeSpan BetweenReports = TimeSpan.FromMilliseconds(200);

    private readonly LinkModel link;
    private readonly ErrorRateOptions options;
    private readonly Detector[] detectors, simulated;
    private readonly int[] symbols;
    private readonly TrialRunner? runner;
    private readonly StreamTrials? streams;
    private readonly Dictionary<Detector, ErrorRate[]> closedForms = [];
    private IRareSampler[]? samplers;

    /// <summary>Refuses what cannot be run, before any trial.</summary>
    public ErrorRateRun(LinkModel link, ErrorRateOptions options)
    {
        options.Check();
        (this.link, this.options, symbols) = (link, options, [.. Enumerable.Range(0, link.Alphabet.Count)]);
        if (link.Scenario.Stream is not null)
        {
            streams = new StreamTrials(link, options);
            (detectors, simulated, MostTrials) = (streams.Detectors, streams.Detectors, TrialsOr(streams.UsualTrials));
            return;
        }

        if ((long)symbols.Length * symbols.Length * link.Times.Length is > Limits.ConfusionCells and var cells)
        {
            throw new ScenarioException("decision.every", FormattableString.Invariant(
                $"the confusion matrices of {symbols.Length} symbols at {link.Times.Length:N0} times have {cells:N0} cells, and the limit is {Limits.ConfusionCells:N0}; raise decision.every"));
        }

        if (options.Rare)
        {
            link.RequireConstantRatio("sampling rare errors", "run.rare");
        }

        detectors = DetectorCatalog.Create(options.Detectors ?? DetectorCatalog.DefaultsFor(link.Scenario), link, SettledRatio + Math.Abs(Posterior.EvenRatio(link.Alphabet)));
        simulated = [.. detectors.Where(detector => detector is not CountingLimit)];
        runner = simulated.Length == 0 ? null : new TrialRunner(link, options.Method, simulated, []);
        long usual = simulated.Any(detector => detector.Reads.HasFlag(Evidence.Path)) ? UsualFilteredTrials : options.Rare ? UsualRareTrials : UsualTrials;
        if (options.Rare && simulated.FirstOrDefault(detector => detector is not (CircuitDetector or ExactDetector)) is { } other)
        {
            throw new ScenarioException("run.detectors", $"rare errors can be sampled for circuit and exact, but not for {other.Name}");
        }

        // Refuses thresholds that do not fit the symbols.
        _ = NewScores();
        MostTrials = runner is null ? 0 : TrialsOr(usual);
    }

    public IEnumerable<string> DetectorNames => detectors.Select(detector => detector.Name);

    /// <summary>Whether a receiver is simulated, and not just the arrivals.</summary>
    public bool UsesCircuit => simulated.Any(detector => detector is not WeighingLimit);

    /// <summary>For each symbol.</summary>
    public long MostTrials { get; }

    /// <param name="progress">Is given the result so far, a few times a second.</param>
    /// <param name="cancellation">Ends the run with what is done.</param>
    /// <param name="part">For a run that is saved, resumed or shared out. Without it: every trial, from the first.</param>
    public ErrorRateResult Run(Action<ErrorRateResult>? progress, CancellationToken cancellation, RunPart? part = null)
    {
        var clock = Stopwatch.StartNew();
        samplers ??= options.Rare ? [.. simulated.Select(IRareSampler (detector) => detector is ExactDetector ? new RareExact(link) : new RareCircuit(link, detector, options, cancellation))] : null;
        Score[] scores = NewScores();
        TrialRange all = part?.Trials ?? new TrialRange(0, MostTrials);
        long done = 0;
        void Take(long end, Score[] more)
        {
            foreach ((Score score, Score added) in scores.Zip(more))
            {
                score.Add(added);
            }

            done = end - all.Start;
        }

        double ErrorShare() => options.Errors is { } wanted && done > 0 ? (double)scores.Min(score => score.FewestErrors) / wanted : 0;
        void Keep() => part?.Keep(() => TrialTally.Of(all with { End = all.Start + done }, scores));
        foreach (TrialTally earlier in part?.Earlier ?? [])
        {
            Take(earlier.End, earlier.Into(NewScores()));
        }

        long resumed = done;
        if (resumed > 0)
        {
            Keep();
        }

        using var timeUp = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        TimeSpan nextReport = TimeSpan.Zero;
        IEnumerable<TrialRange> blocks = ErrorShare() >= 1 ? [] : (all with { Start = all.Start + done }).Blocks(LargestBlock);
        foreach ((TrialRange range, Score[] more) in OrderedWork.Map(blocks, RunBlock, options.ThreadCount, timeUp.Token))
        {
            // The clock cannot stop the first block, so that even a short limit gives an answer.
            if (done == resumed && options.TimeLimit - clock.Elapsed is { TotalDays: < 40 } left)
            {
                timeUp.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
            }

            Take(range.End, more);
            Keep();
            double errorShare = ErrorShare();
            if (errorShare >= 1)
            {
                break;
            }

            if (progress is not null && clock.Elapsed >= nextReport)
            {
                TimeSpan before = clock.Elapsed;
                progress(Result(scores, done, StopReason.Running, Math.Max(Math.Max((double)(done - resumed) / (all.Count - resumed), errorShare), (before / options.TimeLimit) ?? 0)));
                nextReport = clock.Elapsed + BetweenReports + (20 * (clock.Elapsed - before));
            }
        }

        return Result(scores, done, ErrorShare() >= 1 ? StopReason.Errors : done == all.Count ? StopReason.Trials : cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit, 1);
    }

    private long TrialsOr(long usual) => options.Trials ?? (options.TimeLimit is not null ? Limits.Trials : options.Errors is not null ? ErrorRateOptions.TrialCap : usual);

    private int LargestBlock => streams?.LargestBlock ?? Math.Min(runner?.LargestBlock ?? 1, options.Rare ? TrialRange.BlockFor(TiltedLink.SizeOfTrial(link) / 4) : int.MaxValue);

    private Score[] NewScores() => streams?.NewScores() ??
        [.. simulated.Select((detector, i) => samplers is null ? Score.For(detector, link.Scenario.Decision.Threshold, link.Times, link.Alphabet) : new WeightedScore(detector, link.Times, samplers[i]))];

    private (TrialRange, Score[]) RunBlock(TrialRange range, CancellationToken cancellation)
    {
        if (streams is not null)
        {
            return (range, streams.Run(range, cancellation));
        }

        Score[] scores = NewScores();
        if (samplers is not null)
        {
            TrialId[] ids = TrialId.Of(range, options.Seed, symbols);
            foreach ((IRareSampler sampler, WeightedScore score) in samplers.Zip(scores.Cast<WeightedScore>()))
            {
                ids.Zip(sampler.Run(ids, cancellation)).ToList().ForEach(trial => score.Add(trial.First, trial.Second));
            }

            return (range, scores);
        }

        TrialId[] training = scores.Any(score => score.Trains) ? TrialId.Of(range, options.Seed, symbols, TrialSet.Training) : [];
        foreach (TrialOutcome outcome in runner!.Run([.. TrialId.Of(range, options.Seed, symbols), .. training], cancellation))
        {
            for (int i = 0; i < scores.Length; i++)
            {
                if (outcome.Id.Set == TrialSet.Scored || scores[i].Trains)
                {
                    scores[i].Add(outcome.Id, outcome.Courses[i]);
                }
            }
        }

        return (range, scores);
    }

    private ErrorRateResult Result(Score[] scores, long done, StopReason stop, double share)
    {
        IEnumerable<ErrorRate> RatesOf(Detector detector) => detector is CountingLimit limit
            ? closedForms.GetValueOrDefault(limit) ?? (closedForms[limit] = Array.ConvertAll(link.Times, limit.ErrorRateAt))
            : Enumerable.Range(0, done == 0 ? 0 : streams is null ? link.Times.Length : 1).Select(time => scores[Array.IndexOf(simulated, detector)].At(time, symbols.Length * done));
        return new ErrorRateResult([.. detectors.SelectMany(RatesOf)], done, stop) { Engine = runner?.Engine ?? streams?.Engine, Stream = link.Scenario.Stream, Eye = streams?.Eye, ErrorsWanted = options.Errors, Share = Math.Min(1, share) };
    }
}
