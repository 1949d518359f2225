using MolLink.Detection;

namespace MolLink.Experiments;

/// <summary>Runs trials of one symbol each for an error rate, counting errors or sampling rare ones.</summary>
internal sealed class SymbolTrials : IScoredTrials
{
    private const long UsualCountedTrials = 10_000, UsualFilteredTrials = 2_000, UsualRareTrials = 20_000;

    // From here, the chance that the exact ratio ever comes back to 0 is below 1e-26.
    private const double SettledRatio = 60;

    private readonly LinkModel link;
    private readonly ErrorRateOptions options;
    private readonly int[] symbols;
    private readonly TrialRunner? runner;
    private IRareSampler[]? samplers;

    public SymbolTrials(LinkModel link, ErrorRateOptions options)
    {
        (this.link, this.options, symbols) = (link, options, [.. Enumerable.Range(0, link.Alphabet.Count)]);
        if ((long)symbols.Length * symbols.Length * link.Times.Length is > Limits.ConfusionCells and var cells)
        {
            throw new ScenarioException("decision.every", FormattableString.Invariant(
                $"the confusion matrices of {symbols.Length} symbols at {link.Times.Length:N0} times have {cells:N0} cells, and the limit is {Limits.ConfusionCells:N0}; raise decision.every"));
        }

        if (options.Rare)
        {
            link.RequireConstantRatio("sampling rare errors", "run.rare");
        }

        Detectors = DetectorCatalog.Create(options.Detectors ?? DetectorCatalog.DefaultsFor(link.Scenario), link, SettledRatio + Math.Abs(Posterior.EvenRatio(link.Alphabet)));
        Scored = [.. Detectors.Where(detector => detector is not CountingLimit)];
        runner = Scored.Length == 0 ? null : new TrialRunner(link, options.Method, Scored, []);
        UsualTrials = Scored.Any(detector => detector.Reads.HasFlag(Evidence.Path)) ? UsualFilteredTrials : options.Rare ? UsualRareTrials : UsualCountedTrials;
        if (options.Rare && Scored.FirstOrDefault(detector => detector is not (CircuitDetector or ExactDetector)) is { } other)
        {
            throw new ScenarioException("run.detectors", $"rare errors can be sampled for circuit and exact, but not for {other.Name}");
        }

        // Refuses thresholds that do not fit the symbols.
        _ = NewScores();
    }

    public Detector[] Detectors { get; }

    public Detector[] Scored { get; }

    public int DecisionTimes => link.Times.Length;

    public string? Engine => runner?.Engine;

    public long UsualTrials { get; }

    public int LargestBlock => Math.Min(runner?.LargestBlock ?? 1, options.Rare ? TrialRange.BlockFor(TiltedLink.SizeOfTrial(link) / 4) : int.MaxValue);

    /// <summary>Must come before the first block. It can take long, so it is not among the constructor's checks.</summary>
    public void PrepareSamplers(CancellationToken cancellation) =>
        samplers ??= options.Rare ? [.. Scored.Select(IRareSampler (detector) => detector is ExactDetector ? new RareExact(link) : new RareCircuit(link, detector, options, cancellation))] : null;

    public Score[] NewScores() =>
        [.. Scored.Select((detector, i) => samplers is null ? Score.For(detector, link.Scenario.Decision.Threshold, link.Times, link.Alphabet) : new WeightedScore(detector, link.Times, samplers[i]))];

    public Score[] Run(TrialRange range, CancellationToken cancellation)
    {
        Score[] scores = NewScores();
        if (samplers is not null)
        {
            TrialId[] ids = TrialId.Of(range, options.Seed, symbols);
            foreach ((IRareSampler sampler, WeightedScore score) in samplers.Zip(scores.Cast<WeightedScore>()))
            {
                ids.Zip(sampler.Run(ids, cancellation)).ToList().ForEach(trial => score.Add(trial.First, trial.Second));
            }

            return scores;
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

        return scores;
    }
}
