using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Tries each side's mixture of tilts on trials that are never scored. That gives the best thresholds, and shows
/// which decision times are served poorly.
/// </summary>
internal sealed class MixtureTraining
{
    private const int UsualTrials = 3072,
        FewTrials = 1024,
        TrialsOfATilt = 128,
        HurriedTrials = 512;

    // A trial is the mean of so many paths that a run of the usual length has these effective errors of each side.
    private const double WantedEffective = 200;
    private const int MostPaths = 8;

    // A time is weak if even the most paths would give fewer than this share of them.
    private const double WeakShare = 0.5;

    // A side that can have no more than this share of all errors needs no more paths.
    private const double SmallShare = 0.05;

    private readonly TuningBench bench;

    // By side, then time.
    private readonly Tail[][] tails;

    /// <param name="bench">Runs the trials.</param>
    /// <param name="tilts">Those of a side, for the errors of a slot.</param>
    /// <param name="isHurried">Whether time has run out.</param>
    public MixtureTraining(TuningBench bench, Func<int, int, IEnumerable<Tilt>> tilts, bool isHurried)
    {
        this.bench = bench;
        double? threshold = bench.Threshold;
        Samplers = [new(bench, 0, slot => tilts(0, slot)), new(bench, 1, slot => tilts(1, slot))];
        int TrialsOf(int side) => isHurried ? HurriedTrials : TrialsFor(Samplers[side].Tilts);
        tails = [TailsOf(0, TrialsOf(0)), TailsOf(1, TrialsOf(1))];
        Thresholds = [.. tails[0].Zip(tails[1], (zero, one) => threshold ?? BestThreshold(zero, one))];
    }

    /// <summary>By side.</summary>
    public SideSampler[] Samplers { get; }

    /// <summary>At each time.</summary>
    public double[] Thresholds { get; }

    /// <summary>The estimate of the error rate.</summary>
    public double Rate(int time) => tails.Sum(own => own[time].Chance(Thresholds[time])) / 2;

    private long UsualScoredTrials =>
        bench.Task.Slots is { IsStream: true } slots
            ? RareScoring.UsualStreams(slots.Count, areFiltered: false)
            : RareScoring.UsualTrials;

    public bool IsWeak(int time) => Math.Max(PathsWanted(time, 0), PathsWanted(time, 1)) * WeakShare > MostPaths;

    public int PathsFor(int side)
    {
        double wanted = Enumerable.Range(0, Thresholds.Length).Max(time => PathsWanted(time, side));
        return Samplers[side].Tilts == 0 ? 1 : (int)Math.Clamp(Math.Ceiling(wanted), 1, MostPaths);
    }

    /// <summary>The most that a side adds to the rate, should too few of its errors be drawn to tell.</summary>
    public double MostUnsampled(int time, int side)
    {
        if (!bench.CanErr(side))
        {
            return 0;
        }

        // Three more errors of any weight would have shown, 19 times in 20.
        Tail tail = tails[side][time];
        double byAnyWeight = tail.Chance(Thresholds[time]) + (3 * Samplers[side].LargestWeight / tail.Trials);
        return Math.Min(2 * tail.SoundChance(Thresholds[time]), byAnyWeight) / 2;
    }

    private int TrialsFor(int tilts)
    {
        // One tilt, and its milder copy.
        bool needsFew = tilts <= 2 && bench.Threshold is not null && !bench.Task.Slots.IsStream;
        return needsFew ? FewTrials : Math.Max(UsualTrials, TrialsOfATilt * tilts);
    }

    private double BestThreshold(Tail lower, Tail higher) =>
        Tail.BestBetween(lower, higher, bench.CanErr(0), bench.Task.MayAlwaysDecideHigher);

    private Tail[] TailsOf(int side, int count)
    {
        int times = bench.Task.Times.Length;
        int block = Math.Min(bench.BlockFor(count), TrialRange.BlockFor(2L * times));
        TiltedTrial[] Run(TrialId[] ids, CancellationToken stop) =>
            [.. Samplers[side].Run(ids, 1, stop).Select(paths => paths[0])];

        IEnumerable<TiltedTrial[]> blocks = bench.Map(bench.NewTrials(side, count).Chunk(block), Run);
        return Tail.ByTime(side, times, blocks.SelectMany(paths => paths).Select(path => (path.Outputs, path.Weights)));
    }

    private double PathsWanted(int time, int side)
    {
        if (MostUnsampled(time, side) <= SmallShare * Rate(time))
        {
            return 0;
        }

        Tail tail = tails[side][time];
        double effective = tail.EffectiveErrors(Thresholds[time]);
        return effective < Tail.FewestEffective
            ? double.PositiveInfinity
            : WantedEffective * tail.Trials / (effective * UsualScoredTrials);
    }
}
