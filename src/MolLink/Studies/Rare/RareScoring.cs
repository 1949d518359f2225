using MolLink.Detection;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>How one detector's rare errors are found and scored. Threads may share one.</summary>
internal sealed class RareScoring
{
    public const long UsualTrials = 20_000;

    // A trial of a stream scores one slot, and simulates those that lead up to it.
    private const long UsualSlots = 200_000,
        UsualFilteredSlots = 10_000,
        FewestUsualStreams = 200;

    private readonly RareTask task;
    private readonly IRareSampler sampler;

    /// <summary>Solves the master equation, or tunes a sampler. Either can take long.</summary>
    /// <param name="plan">Of the run.</param>
    /// <param name="detector">Any that needs trials.</param>
    /// <param name="options">For the seed and the threads.</param>
    /// <param name="timeUp">Makes do with what is tuned by then.</param>
    /// <param name="cancellation">Throws.</param>
    public RareScoring(
        Plan plan,
        Detector detector,
        ErrorRateOptions options,
        CancellationToken timeUp,
        CancellationToken cancellation
    )
    {
        task = new RareTask(plan, detector, options);
        SolvedCircuit? solved = options.AlwaysSamples ? null : Solve(timeUp, cancellation);
        sampler = solved ?? Sampler(timeUp, cancellation);
    }

    /// <inheritdoc cref="IRareSampler.WasCutShort"/>
    public bool WasCutShort => sampler.WasCutShort;

    /// <summary>Refuses a stream that is too long to tune for one of these detectors.</summary>
    public static void Check(IEnumerable<string> detectors, LinkModel link)
    {
        string? tuned = detectors.FirstOrDefault(name => TiltedReading.Serves(DetectorCatalog.TraitsOf(name).Needs));
        if (tuned is null || link.Slots.Count <= Limits.TunedSlots)
        {
            return;
        }

        throw new ScenarioException(
            "stream.length",
            Invariant($"the stream has {link.Slots.Count:N0} symbols, and the limit for the rare errors of {tuned} ")
                + Invariant($"is {Limits.TunedSlots}; send shorter streams, as long as the link's memory")
        );
    }

    /// <summary>For each stratum, when nothing else ends the run.</summary>
    public static long UsualStreams(int slots, bool areFiltered) =>
        Math.Clamp((areFiltered ? UsualFilteredSlots : UsualSlots) / slots, FewestUsualStreams, UsualTrials);

    /// <summary>The most trials in a block. Each keeps a weight and a decision at every time.</summary>
    public static int LargestBlock(LinkModel link) =>
        TrialRange.BlockFor(4L * (link.Slots.IsStream ? link.Slots.Count : link.Times.Length));

    public WeightedScore NewScore() =>
        sampler is SolvedCircuit solved ? new SolvedScore(task, solved) : new WeightedScore(task, sampler);

    public WeightedScore Run(TrialRange range, CancellationToken cancellation)
    {
        WeightedScore score = NewScore();
        IEnumerable<int> strata = ErrorStratum.All(task.Alphabet).Select(stratum => stratum.Index);
        foreach (WeightedErrors errors in sampler.Run(TrialId.Of(range, task.Options.Seed, strata), cancellation))
        {
            score.Add(errors);
        }

        return score;
    }

    /// <summary>From the fastest, which serves fewest, to the one that serves any detector.</summary>
    private IRareSampler Sampler(CancellationToken timeUp, CancellationToken cancellation)
    {
        if (ExactPairSampler.Serves(task))
        {
            return new ExactPairSampler(task);
        }

        if (FilteredBlends.Serves(task))
        {
            return new BlendSampler(task, new FilteredBlends(task), timeUp, cancellation);
        }

        if (TiltedReading.Serves(task.Detector))
        {
            return new TiltSampler(task, timeUp, cancellation);
        }

        return new BlendSampler(task, new ArrivalBlends(task), timeUp, cancellation);
    }

    private SolvedCircuit? Solve(CancellationToken timeUp, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeUp);
        try
        {
            return SolvedCircuit.Of(task, either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
