using MolLink.Detection;
using MolLink.Paper;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>How one detector's rare errors are found and scored. Threads may share one.</summary>
internal sealed class RareScoring
{
    public const long UsualTrials = 20_000;

    private readonly Plan plan;
    private readonly LinkModel link;
    private readonly Detector detector;
    private readonly ErrorRateOptions options;
    private readonly IRareSampler sampler;

    /// <summary>Solves the master equation, or tunes a sampler. Either can take long.</summary>
    /// <param name="plan">With two symbols.</param>
    /// <param name="detector">The circuit, or the exact detector.</param>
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
        (this.plan, link, this.detector, this.options) = (plan, plan.Link, detector, options);
        sampler = detector is ExactDetector ? new RareExact(plan, detector) : CircuitSampler(timeUp, cancellation);
    }

    /// <inheritdoc cref="IRareSampler.WasCutShort"/>
    public bool WasCutShort => sampler.WasCutShort;

    /// <summary>The most trials in a block. Each keeps a weight and a decision at every time.</summary>
    public static int LargestBlock(LinkModel link) => TrialRange.BlockFor(4L * link.Times.Length);

    public WeightedScore NewScore() =>
        sampler is SolvedCircuit solved
            ? new SolvedScore(detector, link.Times, solved)
            : new WeightedScore(detector, link.Times, sampler);

    public WeightedScore Run(TrialRange range, CancellationToken cancellation)
    {
        WeightedScore score = NewScore();
        TrialId[] ids = TrialId.Of(range, options.Seed, [0, 1]);
        foreach ((TrialId id, WeightedErrors errors) in ids.Zip(sampler.Run(ids, cancellation)))
        {
            score.Add(id, errors);
        }

        return score;
    }

    /// <summary>Runs the trials of an outdated score again, on all threads. It throws when cancelled.</summary>
    public WeightedScore Repeat(TrialRange range, CancellationToken cancellation)
    {
        using var stage = Stage.Begin("running the saved trials again");
        WeightedScore score = NewScore();
        IEnumerable<(TrialRange, WeightedScore)> blocks = OrderedWork.Map(
            range.TaperedBlocks(LargestBlock(link)),
            (block, stop) => (block, Run(block, stop)),
            options.ThreadCount,
            cancellation
        );
        foreach ((TrialRange block, WeightedScore more) in blocks)
        {
            score.Add(more);
            stage.Report((double)(block.End - range.Start) / range.Count);
        }

        cancellation.ThrowIfCancellationRequested();
        return score;
    }

    private IRareSampler CircuitSampler(CancellationToken timeUp, CancellationToken cancellation)
    {
        Threshold given = link.Scenario.Decision.Threshold;
        double? threshold = given.Kind == ThresholdKind.Best ? null : ThresholdScore.InUnitsOf(detector, given);

        // Refuses too many arrivals.
        _ = link.ExpectedArrivals();
        if (!options.AlwaysSamples && Solve(threshold, timeUp, cancellation) is { } solved)
        {
            return solved;
        }

        return new RareCircuit(new CircuitTuning(new TuningBench(link, options, cancellation), threshold, timeUp));
    }

    private SolvedCircuit? Solve(double? threshold, CancellationToken timeUp, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeUp);
        try
        {
            return SolvedCircuit.Of(plan, threshold, options.ThreadCount, either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
