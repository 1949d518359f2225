using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// The trials of an error-rate run, a block at a time, counting errors or sampling rare ones. Threads may share one.
/// </summary>
internal sealed class ScoredTrials
{
    // Decisions on each symbol, or on the slots of all streams, when nothing else ends the run.
    private const long UsualDecisions = 10_000,
        UsualSlots = 20_000,
        UsualFiltered = 2_000,
        FewestUsualStreams = 32;

    // Streams in a block: few if they are filtered, and otherwise enough to fill the lanes.
    private const int FilteredStreams = 2,
        FewestStreams = 16;

    private readonly Plan plan;
    private readonly ErrorRateOptions options;
    private readonly Recorder? recorder;
    private RareScoring[]? rare;

    /// <summary>Solves the channel.</summary>
    public ScoredTrials(Plan plan, ErrorRateOptions options)
    {
        (this.plan, this.options) = (plan, options);
        Detectors = plan.CreateDetectors();
        Scored = [.. Detectors.Where(detector => detector is not IClosedForm)];
        recorder = Scored.Length == 0 ? null : plan.RecorderFor(Scored);
    }

    /// <summary>All that were asked for.</summary>
    public Detector[] Detectors { get; }

    /// <summary>Those that need trials, in the order of their scores. The others have a closed form.</summary>
    public Detector[] Scored { get; }

    /// <summary>Describes the simulator, if there are trials.</summary>
    public string? Engine => recorder is null ? null : recorder.Engine ?? "arrivals alone";

    /// <summary>For each symbol, when nothing else ends the run.</summary>
    public long UsualTrials
    {
        get
        {
            if (Slots.IsStream && options.Rare)
            {
                return RareScoring.UsualStreams(Slots.Count, Filters);
            }

            if (Slots.IsStream)
            {
                return Math.Max(FewestUsualStreams, (Filters ? UsualFiltered : UsualSlots) / Slots.Count);
            }

            long unfiltered = options.Rare ? RareScoring.UsualTrials : UsualDecisions;
            return Filters ? UsualFiltered : unfiltered;
        }
    }

    /// <summary>A run that waits for errors ends between blocks, so this is part of what a seed gives.</summary>
    public int LargestBlock
    {
        get
        {
            if (recorder is null)
            {
                return 1;
            }

            if (options.Rare)
            {
                return Math.Min(recorder.LargestBlock, RareScoring.LargestBlock(plan.Link));
            }

            if (!Slots.IsStream || plan.Setup.Source.Walks)
            {
                return recorder.LargestBlock;
            }

            return Filters ? FilteredStreams : Math.Max(FewestStreams, TrialRange.BlockFor(4L * Slots.Count));
        }
    }

    /// <inheritdoc cref="IRareSampler.WasCutShort"/>
    public bool TuningWasCutShort => rare?.Any(scoring => scoring.WasCutShort) == true;

    /// <summary>Simulates the eye diagram of a stream's receiver; null for anything else.</summary>
    public Func<EyeDiagram>? Eye =>
        Slots.IsStream && recorder?.Engine is not null
            ? () => EyeDiagram.Of(plan, options.Seed, CancellationToken.None)
            : null;

    private Slots Slots => plan.Link.Slots;

    private bool Filters => recorder?.KeepsPaths == true;

    /// <summary>Must come before the first block. It can take long, so it is not among a run's first checks.</summary>
    /// <param name="limit">For solving and tuning. Null for none.</param>
    /// <param name="cancellation">Throws.</param>
    public void PrepareSamplers(TimeSpan? limit, CancellationToken cancellation)
    {
        if (options.Rare && rare is null)
        {
            using var timeUp = new CancellationTokenSource();
            Overtime.CancelAfter(timeUp, limit);
            rare = [.. Scored.Select(detector => new RareScoring(plan, detector, options, timeUp.Token, cancellation))];
        }
    }

    public Score[] NewScores() => rare is null ? [.. NewCounts()] : [.. rare.Select(scoring => scoring.NewScore())];

    public Score[] Run(TrialRange range, CancellationToken cancellation)
    {
        if (rare is not null)
        {
            return [.. rare.Select(scoring => scoring.Run(range, cancellation))];
        }

        CountingScore[] scores = NewCounts();
        TrialId[] Ids(TrialSet set) => TrialId.Of(range, options.Seed, plan.TrialSymbols, set);
        TrialId[] ids = [.. Ids(TrialSet.Scored), .. scores.Any(score => score.Trains) ? Ids(TrialSet.Training) : []];
        foreach (RecordedTrial trial in recorder!.Run(ids, cancellation))
        {
            TrialId id = trial.Sent.Id;
            for (int i = 0; i < scores.Length; i++)
            {
                if (id.Set == TrialSet.Scored || scores[i].Trains)
                {
                    scores[i].Add(id, trial.Recordings[i]!, cancellation);
                }
            }
        }

        return [.. scores];
    }

    private CountingScore[] NewCounts() => [.. Scored.Select(detector => CountingScore.For(detector, plan.Link))];
}
