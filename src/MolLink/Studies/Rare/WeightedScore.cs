using System.Numerics;
using MolLink.Detection;
using MolLink.Numerics;

namespace MolLink.Studies;

/// <summary>The mean of a sampler's weights, with an interval. Where it cannot be trusted, an upper bound.</summary>
internal class WeightedScore : Score
{
    /// <summary>Of a rate that is trusted.</summary>
    public const double FewestEffectiveErrors = 50;

    // Too few trials mostly miss the largest weights, so a stratum with few effective errors must have a very small
    // share.
    private const double FewestOfOneStratum = 20,
        SmallShare = 0.02;

    // The share of the rate that may lie where no trial went. The interval's upper end takes it in.
    private const double MostUnseen = 0.2;

    // The square of a smaller weight is lost in an ExactSum, and the interval with it.
    private const double LeastWeight = 1e-130;

    // Begins a circuit's saved numbers. In format 1 they begin with a count, which is never negative.
    private const int CircuitMark = -2;

    private readonly RareTask task;
    private readonly IRareSampler sampler;
    private readonly ErrorStratum[] strata;

    // As they were drawn: by time, then stratum.
    private readonly long[] errors;

    // With two symbols, the wrong symbols say all, and the other two are empty.
    private readonly WeightSums wrongSymbols,
        wrongBits;

    // By time, then the symbol sent, then the symbol decided.
    private readonly ExactSum[] confusion;

    public WeightedScore(RareTask task, IRareSampler sampler)
        : base(task.Detector, task.Times, task.Alphabet)
    {
        (this.task, this.sampler) = (task, sampler);
        strata = ErrorStratum.All(Alphabet);
        errors = new long[Times.Length * strata.Length];
        wrongSymbols = new(Times.Length, strata.Length);
        wrongBits = new(HasLevels ? Times.Length : 0, strata.Length);
        confusion = new ExactSum[HasLevels ? Times.Length * Cells : 0];
    }

    /// <summary>
    /// Whether it was loaded from a circuit's trials of format 1. Their sampler could miss a way to err by any margin,
    /// so they cannot be added to others.
    /// </summary>
    public bool IsOutdated { get; private set; }

    private bool HasLevels => Alphabet.Count > 2;

    private int Cells => Alphabet.Count * Alphabet.Count;

    /// <inheritdoc cref="MessageMixture.Weights"/>
    private double[] SymbolWeights => task.Messages.Weights;

    public void Add(WeightedErrors found)
    {
        (ErrorStratum stratum, int sent) = (found.Stratum, found.Stratum.Symbol);
        foreach ((int time, bool isWrong) in found.IsWrong.Index())
        {
            errors[(time * strata.Length) + stratum.Index] += isWrong ? 1 : 0;
        }

        wrongSymbols.Add(stratum, found.Symbols, SymbolWeights[sent]);
        wrongBits.Add(stratum, found.Bits, SymbolWeights[sent]);
        foreach ((int at, double weight) in found.Confusion.Index())
        {
            (int time, int decided) = Math.DivRem(at, Alphabet.Count);
            confusion[(time * Cells) + (sent * Alphabet.Count) + decided] += weight;
        }
    }

    public override IEnumerable<BigInteger> Save() =>
        [
            .. Detector is CircuitDetector ? [CircuitMark] : Array.Empty<BigInteger>(),
            .. errors.Select(count => (BigInteger)count),
            .. wrongSymbols.Save(),
            .. wrongBits.Save(),
            .. confusion.Select(sum => sum.Steps),
        ];

    public override void Load(Queue<BigInteger> saved)
    {
        if (saved.Peek() == CircuitMark)
        {
            saved.Dequeue();
        }
        else
        {
            IsOutdated = Detector is CircuitDetector;
        }

        Fill(errors, saved, count => (long)count);
        wrongSymbols.Load(saved);
        wrongBits.Load(saved);
        Fill(confusion, saved, steps => new ExactSum(steps));
    }

    public override void Add(Score other)
    {
        var more = (WeightedScore)other;
        for (int at = 0; at < errors.Length; at++)
        {
            errors[at] += more.errors[at];
        }

        wrongSymbols.Add(more.wrongSymbols);
        wrongBits.Add(more.wrongBits);
        for (int at = 0; at < confusion.Length; at++)
        {
            confusion[at] += more.confusion[at];
        }
    }

    public override ErrorRate At(int time, long trials)
    {
        Estimate symbols = EstimateFrom(wrongSymbols, time, trials);
        Estimate bits = HasLevels ? EstimateFrom(wrongBits, time, trials) : symbols;
        double effective = Math.Min(symbols.Effective, bits.Effective);
        if (symbols.Trusted is { } symbolRate && bits.Trusted is { } bitRate)
        {
            return Rate(time, trials, bitRate, symbolRate, WrongChances(time, trials), effective);
        }

        return Bound(time, trials, bits.Bound, symbols.Bound, effective) with
        {
            Doubt = DoubtAt(time, trials),
        };
    }

    /// <param name="time">The index of a time.</param>
    /// <param name="trials">Of each stratum, times the number of symbols.</param>
    /// <param name="bits">The bit error rate.</param>
    /// <param name="symbols">The symbol error rate.</param>
    /// <param name="wrong">The chance of a wrong decision, given the symbol sent and then the symbol decided.</param>
    /// <param name="effective">See <see cref="ErrorRate.EffectiveErrors"/>.</param>
    protected ErrorRate Rate(
        int time,
        long trials,
        RateEstimate bits,
        RateEstimate symbols,
        Func<int, int, double> wrong,
        double effective
    )
    {
        double[] Row(int sent)
        {
            IEnumerable<int> all = Enumerable.Range(0, Alphabet.Count);
            double[] row = [.. all.Select(decided => decided == sent ? 0 : Math.Min(1, wrong(sent, decided)))];
            row[sent] = Math.Max(0, 1 - row.Sum());
            return row;
        }

        double[][] rows = [.. Enumerable.Range(0, Alphabet.Count).Select(Row)];
        return Rate(time, trials, Decide(time), bits, symbols) with
        {
            Shares = new([.. rows.SelectMany(row => row)]),
            EffectiveErrors = effective,
            WasSearched = sampler.Searches,
            InformationRate = task.Slots.IsStream ? Information(time, trials, rows, symbols) : null,
        };
    }

    /// <summary>Any one confusion may have all of the errors.</summary>
    protected ErrorRate Bound(int time, long trials, double bits, double symbols, double effective)
    {
        static RateEstimate Below(double bound) => new(Math.Min(1, bound), 0, Math.Min(1, bound));
        double MostOf(int sent, int _) => Alphabet.Count * symbols / SymbolWeights[sent];
        return Rate(time, trials, Below(bits), Below(symbols), MostOf, effective);
    }

    // Right decisions are not counted, and an error stands with the neighbour in its direction.
    protected override Decisions Decide(int time)
    {
        long[] counts = new long[Cells];
        foreach (ErrorStratum stratum in strata)
        {
            int cell = (stratum.Symbol * Alphabet.Count) + stratum.Symbol + stratum.Direction;
            counts[cell] = errors[(time * strata.Length) + stratum.Index];
        }

        return new(
            Alphabet.Count,
            counts,
            Detector.HasThreshold ? sampler.ThresholdsAt(time) : Posterior.Thresholds(Alphabet)
        );
    }

    private Estimate EstimateFrom(WeightSums weights, int time, long trials)
    {
        WeightSum[] byStratum = weights.At(time);
        WeightSum all = byStratum.Aggregate((some, more) => some + more);
        double squaredMeans = byStratum.Sum(own => own.Sum * own.Sum) * Alphabet.Count / trials;
        double variance = Math.Max(0, all.Squares - squaredMeans);

        // Without trust, the only bound is the one that allows for any weight.
        double bound = GammaInterval.Of(all.Sum, variance, SymbolWeights.Max() * sampler.LargestWeight).High / trials;
        bound = Math.Min(bound, sampler.MostErrors);
        double rate = all.Sum / trials;
        double unseen = strata.Aggregate(sampler.Unreached(time), (sum, stratum) =>
            sum + Unsampled(time, stratum, byStratum[stratum.Index], trials)
        );
        bool IsSound(WeightSum own) => own.Effective >= FewestOfOneStratum || own.Sum <= SmallShare * all.Sum;
        bool hasEnough = all.Effective >= FewestEffectiveErrors && byStratum.All(IsSound);
        if (!hasEnough || weights.Largest[time] < LeastWeight || !(unseen <= MostUnseen * rate))
        {
            return new(null, bound, all.Effective);
        }

        (double low, double high) = GammaInterval.Of(all.Sum, variance, weights.Largest[time]);
        double most = Math.Min(1, (high / trials) + unseen);
        return new(new(Math.Min(rate, most), Math.Min(low / trials, most), most), bound, all.Effective);
    }

    private InformationRate Information(int time, long trials, double[][] confusion, RateEstimate symbols)
    {
        WeightSum[] byStratum = wrongSymbols.At(time);
        double Variance(int sent, int decided)
        {
            // The cells of one stratum are taken to have weights of one size.
            WeightSum own = byStratum[(decided > sent ? ErrorStratum.Of(sent, 0) : ErrorStratum.Of(sent - 1, 1)).Index];
            double weight = own.Sum == 0 ? 0 : own.Squares / own.Sum / SymbolWeights[sent];
            return confusion[sent][decided] * weight * Alphabet.Count / trials;
        }

        return RareInformation.Of(SymbolWeights, confusion, Variance, symbols, Times[0]);
    }

    private RareDoubt DoubtAt(int time, long trials)
    {
        if (wrongSymbols.Largest[time] < LeastWeight && Decide(time).Errors >= FewestEffectiveErrors)
        {
            return RareDoubt.TooRare;
        }

        double rate = wrongSymbols.At(time).Sum(own => own.Sum) / trials;
        return sampler.Unreached(time) > MostUnseen * rate ? RareDoubt.OutOfReach : RareDoubt.FewErrors;
    }

    /// <summary>The most that a stratum with too few effective errors can add to the rate.</summary>
    private double Unsampled(int time, ErrorStratum stratum, WeightSum own, long trials)
    {
        if (own.Effective >= FewestOfOneStratum)
        {
            return 0;
        }

        double weight = SymbolWeights[stratum.Symbol];
        double byAnyWeight = (own.Sum + (3 * weight * sampler.LargestWeight)) / trials;
        return Math.Min(sampler.MostUnsampled(time, stratum) * weight / Alphabet.Count, byAnyWeight);
    }

    private Func<int, int, double> WrongChances(int time, long trials)
    {
        if (HasLevels)
        {
            return (sent, decided) =>
                Alphabet.Count * confusion[(time * Cells) + (sent * Alphabet.Count) + decided].Value / trials;
        }

        WeightSum[] bySymbol = wrongSymbols.At(time);
        return (sent, _) => SymbolWeights[sent] == 0 ? 0 : 2 * bySymbol[sent].Sum / trials / SymbolWeights[sent];
    }

    /// <param name="Trusted">Null if it is not.</param>
    /// <param name="Bound">Holds either way.</param>
    /// <param name="Effective">See <see cref="ErrorRate.EffectiveErrors"/>.</param>
    private sealed record Estimate(RateEstimate? Trusted, double Bound, double Effective);
}
