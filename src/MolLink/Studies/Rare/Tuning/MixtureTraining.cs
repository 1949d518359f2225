using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Tries each symbol's mixture of tilts on trials that are never scored. That gives the best thresholds, and shows
/// which decision times are served poorly.
/// </summary>
internal sealed class MixtureTraining
{
    private const int UsualTrials = 3072,
        FewTrials = 1024,
        TrialsOfATilt = 128,
        HurriedTrials = 512;

    // A trial is the mean of so many paths that a run of the usual length has these effective errors of each symbol.
    private const double WantedEffective = 200;
    private const int MostPaths = 8;

    // A time is weak if even the most paths would give fewer than this share of them.
    private const double WeakShare = 0.5;

    // A symbol that can have no more than this share of all errors needs no more paths.
    private const double SmallShare = 0.05;

    private readonly TuningBench bench;

    // By symbol, then time.
    private readonly Tail[][] tails;

    /// <param name="bench">Runs the trials.</param>
    /// <param name="tilts">By symbol.</param>
    /// <param name="threshold">On the output. Null for the best.</param>
    /// <param name="isHurried">Whether time has run out.</param>
    public MixtureTraining(TuningBench bench, List<Tilt>[] tilts, double? threshold, bool isHurried)
    {
        this.bench = bench;
        Samplers = [.. tilts.Select((own, symbol) => new SymbolSampler(bench, symbol, own))];
        int TrialsOf(int symbol) => isHurried ? HurriedTrials : TrialsFor(Samplers[symbol].Tilts, threshold is null);
        tails = [TailsOf(0, TrialsOf(0)), TailsOf(1, TrialsOf(1))];
        Thresholds = [.. tails[0].Zip(tails[1], (zero, one) => threshold ?? BestThreshold(zero, one))];
    }

    /// <summary>By symbol.</summary>
    public SymbolSampler[] Samplers { get; }

    /// <summary>At each time.</summary>
    public double[] Thresholds { get; }

    /// <summary>The estimate of the error rate.</summary>
    public double Rate(int time) => tails.Sum(own => own[time].Chance(Thresholds[time])) / 2;

    public bool IsWeak(int time) => Math.Max(PathsWanted(time, 0), PathsWanted(time, 1)) * WeakShare > MostPaths;

    public int PathsFor(int symbol)
    {
        double wanted = Enumerable.Range(0, Thresholds.Length).Max(time => PathsWanted(time, symbol));
        return Samplers[symbol].Tilts == 0 ? 1 : (int)Math.Clamp(Math.Ceiling(wanted), 1, MostPaths);
    }

    /// <inheritdoc cref="IRareSampler.MostUnsampled"/>
    public double MostUnsampled(int time, int symbol)
    {
        if (!bench.CanErr(symbol))
        {
            return 0;
        }

        // Three more errors of any weight would have shown, 19 times in 20.
        Tail tail = tails[symbol][time];
        double byAnyWeight = tail.Chance(Thresholds[time]) + (3 * Samplers[symbol].LargestWeight / tail.Trials);
        return Math.Min(2 * tail.SoundChance(Thresholds[time]), byAnyWeight) / 2;
    }

    private static int TrialsFor(int tilts, bool choosesThresholds)
    {
        // One tilt, and its milder copy.
        bool needsFew = tilts <= 2 && !choosesThresholds;
        return needsFew ? FewTrials : Math.Max(UsualTrials, TrialsOfATilt * tilts);
    }

    private double BestThreshold(Tail zero, Tail one)
    {
        bool hasFalseAlarms = bench.CanErr(0);
        double ErrorAt(double level) => (hasFalseAlarms ? zero.SoundChance(level) : 0) + one.SoundChance(level);
        return Tail.BestThreshold(zero.Outputs.Concat(one.Outputs), ErrorAt);
    }

    private Tail[] TailsOf(int symbol, int count)
    {
        Dictionary<double, WeightSum>[] seen = [.. bench.Times.Select(_ => new Dictionary<double, WeightSum>())];
        int block = Math.Min(bench.BlockFor(count), TrialRange.BlockFor(2L * seen.Length));
        TiltedTrial[] Run(TrialId[] ids, CancellationToken stop) =>
            [.. Samplers[symbol].Run(ids, 1, stop).Select(paths => paths[0])];

        IEnumerable<TiltedTrial[]> blocks = bench.Map(bench.NewTrials(symbol, count).Chunk(block), Run);
        foreach (TiltedTrial path in blocks.SelectMany(paths => paths))
        {
            foreach ((int time, double output) in path.Outputs.Index())
            {
                seen[time][output] = seen[time].GetValueOrDefault(output) + WeightSum.Of(path.Weights[time]);
            }
        }

        return [.. seen.Select(byOutput => new Tail(symbol, byOutput, count))];
    }

    private double PathsWanted(int time, int symbol)
    {
        if (MostUnsampled(time, symbol) <= SmallShare * Rate(time))
        {
            return 0;
        }

        Tail tail = tails[symbol][time];
        double effective = tail.EffectiveErrors(Thresholds[time]);
        return effective < Tail.FewestEffective
            ? double.PositiveInfinity
            : WantedEffective * tail.Trials / (effective * RareScoring.UsualTrials);
    }
}
