using MolLink.Detection;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Runs trials of one symbol each for an error rate, counting errors or sampling rare ones.</summary>
internal sealed class SymbolTrials : IScoredTrials
{
    private const long UsualCountedTrials = 10_000,
        UsualFilteredTrials = 2_000;

    // From here, the chance that the exact ratio ever comes back to 0 is below 1e-26.
    private const double SettledRatio = 60;

    private readonly LinkModel link;
    private readonly ErrorRateOptions options;
    private readonly int[] symbols;
    private readonly TrialRunner? runner;
    private RareScoring[]? rare;

    public SymbolTrials(LinkModel link, ErrorRateOptions options)
    {
        (this.link, this.options, symbols) = (link, options, [.. Enumerable.Range(0, link.Alphabet.Count)]);
        if (options.Rare)
        {
            link.RequireConstantRatio("sampling rare errors", "run.rare");
        }

        Detectors = DetectorCatalog.Create(
            options.Detectors ?? DetectorCatalog.DefaultsFor(link.Scenario),
            link,
            SettledRatio + Math.Abs(Posterior.EvenRatio(link.Alphabet))
        );
        Scored = [.. Detectors.Where(detector => detector is not CountingLimit)];
        runner = Scored.Length == 0 ? null : new TrialRunner(link, options.Method, Scored, []);
        long unfiltered = options.Rare ? RareScoring.UsualTrials : UsualCountedTrials;
        UsualTrials = Scored.Any(detector => detector.Reads.HasFlag(Evidence.Path)) ? UsualFilteredTrials : unfiltered;

        // Refuses thresholds that do not fit the symbols.
        _ = NewScores();
    }

    public Detector[] Detectors { get; }

    public Detector[] Scored { get; }

    public int DecisionTimes => link.Times.Length;

    public string? Engine => runner?.Engine;

    public long UsualTrials { get; }

    public int LargestBlock =>
        Math.Min(runner?.LargestBlock ?? 1, options.Rare ? RareScoring.LargestBlock(link) : int.MaxValue);

    public bool HasRepeatedTrials { get; private set; }

    public bool TuningWasCutShort => rare?.Any(scoring => scoring.WasCutShort) == true;

    public void PrepareSamplers(TimeSpan? limit, CancellationToken cancellation)
    {
        if (options.Rare && rare is null)
        {
            using var timeUp = new CancellationTokenSource();
            Overtime.CancelAfter(timeUp, limit);
            rare = [.. Scored.Select(detector => new RareScoring(link, detector, options, timeUp.Token, cancellation))];
        }
    }

    public Score[] NewScores()
    {
        Threshold threshold = link.Scenario.Decision.Threshold;
        return rare is null
            ? [.. Scored.Select(detector => Score.For(detector, threshold, link.Times, link.Alphabet))]
            : [.. rare.Select(scoring => scoring.NewScore())];
    }

    public Score[] Load(TrialTally saved, CancellationToken cancellation)
    {
        Score[] scores = saved.Into(NewScores());
        for (int i = 0; i < scores.Length; i++)
        {
            if (scores[i] is WeightedScore { IsOutdated: true })
            {
                scores[i] = rare![i].Repeat(new TrialRange(saved.First, saved.End), cancellation);
                HasRepeatedTrials = true;
            }
        }

        return scores;
    }

    public Score[] Run(TrialRange range, CancellationToken cancellation)
    {
        if (rare is not null)
        {
            return [.. rare.Select(scoring => scoring.Run(range, cancellation))];
        }

        Score[] scores = NewScores();
        TrialId[] training = scores.Any(score => score.Trains)
            ? TrialId.Of(range, options.Seed, symbols, TrialSet.Training)
            : [];
        foreach (
            TrialOutcome outcome in runner!.Run(
                [.. TrialId.Of(range, options.Seed, symbols), .. training],
                cancellation
            )
        )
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
