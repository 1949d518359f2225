using System.Numerics;
using MolLink.Detection;
using MolLink.Numerics;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>The mean of a sampler's weights, with an interval. Where it cannot be trusted, an upper bound.</summary>
internal class WeightedScore(Detector detector, double[] times, IRareSampler sampler) : Score(detector, times)
{
    // Too few trials mostly miss the largest weights, so a symbol with few effective errors must have a very small
    // share.
    private const double FewestEffectiveErrors = 50,
        FewestOfOneSymbol = 20,
        SmallShare = 0.02;

    // The share of the rate that may lie where no trial went. The interval's upper end takes it in.
    private const double MostUnseen = 0.2;

    // Begins a circuit's saved numbers. In format 1 they begin with a count, which is never negative.
    private const int CircuitMark = -2;

    // By time, then symbol.
    private readonly long[] errors = new long[2 * times.Length];
    private readonly ExactSum[] sums = new ExactSum[2 * times.Length],
        squares = new ExactSum[2 * times.Length];
    private readonly double[] largest = new double[times.Length];

    /// <summary>
    /// Whether it was loaded from a circuit's trials of format 1. Their sampler could miss a way to err by any margin,
    /// so they cannot be added to others.
    /// </summary>
    public bool IsOutdated { get; private set; }

    public override void Add(TrialId trial, Recording recording, CancellationToken cancellation) =>
        throw new NotSupportedException("A weighted score takes weights, not a detector's values.");

    public void Add(TrialId trial, WeightedErrors found)
    {
        foreach ((int time, double weight) in found.Weights.Index())
        {
            int at = (2 * time) + trial.Symbol;
            errors[at] += found.IsWrong[time] ? 1 : 0;
            sums[at] += weight;
            squares[at] += weight * weight;
            largest[time] = Math.Max(largest[time], weight);
        }
    }

    public override IEnumerable<BigInteger> Save() =>
        [
            .. Detector is CircuitDetector ? [CircuitMark] : Array.Empty<BigInteger>(),
            .. errors.Select(count => (BigInteger)count),
            .. sums.Concat(squares).Select(sum => sum.Steps),
            .. largest.Select(BitsOf),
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
        Array.ForEach([sums, squares], values => Fill(values, saved, steps => new ExactSum(steps)));
        Fill(largest, saved, FromBits);
    }

    public override void Add(Score other)
    {
        var more = (WeightedScore)other;
        for (int at = 0; at < errors.Length; at++)
        {
            errors[at] += more.errors[at];
            sums[at] += more.sums[at];
            squares[at] += more.squares[at];
            largest[at / 2] = Math.Max(largest[at / 2], more.largest[at / 2]);
        }
    }

    public override ErrorRate At(int time, long trials)
    {
        (WeightSum zero, WeightSum one) = (WeightsOf(time, 0), WeightsOf(time, 1));
        WeightSum both = zero + one;
        double variance = Math.Max(0, both.Squares - (((zero.Sum * zero.Sum) + (one.Sum * one.Sum)) * 2 / trials));
        bool IsSound(WeightSum own) => own.Effective >= FewestOfOneSymbol || own.Sum <= SmallShare * both.Sum;
        double Unsampled(WeightSum own, int symbol) =>
            own.Effective >= FewestOfOneSymbol
                ? 0
                : Math.Min(sampler.MostUnsampled(time, symbol), (own.Sum + (3 * sampler.LargestWeight)) / trials);

        double rate = both.Sum / trials,
            unseen = sampler.Unreached(time) + Unsampled(zero, 0) + Unsampled(one, 1);
        if (both.Effective >= FewestEffectiveErrors && IsSound(zero) && IsSound(one) && unseen <= MostUnseen * rate)
        {
            (double low, double high) = GammaInterval.Of(both.Sum, variance, largest[time]);
            var estimate = new RateEstimate(rate, low / trials, Math.Min(1, (high / trials) + unseen));
            return Rate(time, trials, estimate, [2 * zero.Sum / trials, 2 * one.Sum / trials], both.Effective);
        }

        // Without trust, the only bound is the one that allows for any weight.
        double bound = GammaInterval.Of(both.Sum, variance, sampler.LargestWeight).High / trials;
        return Bound(time, trials, bound, both.Effective);
    }

    /// <param name="time">The index of a time.</param>
    /// <param name="trials">Of both symbols together.</param>
    /// <param name="estimate">Of the error rate.</param>
    /// <param name="wrong">The chance of an error, for each symbol.</param>
    /// <param name="effective">See <see cref="ErrorRate.EffectiveErrors"/>.</param>
    protected ErrorRate Rate(int time, long trials, RateEstimate estimate, double[] wrong, double effective)
    {
        (double falseAlarms, double misses) = (Math.Min(1, wrong[0]), Math.Min(1, wrong[1]));
        return Rate(time, trials, Decide(time), estimate, estimate) with
        {
            Shares = new([1 - falseAlarms, falseAlarms, misses, 1 - misses]),
            EffectiveErrors = effective,
        };
    }

    /// <summary>Either symbol may have all of the errors.</summary>
    protected ErrorRate Bound(int time, long trials, double bound, double effective)
    {
        double high = Math.Min(1, bound);
        return Rate(time, trials, new RateEstimate(high, 0, high), [2 * high, 2 * high], effective);
    }

    // Right decisions are not counted.
    protected override Decisions Decide(int time) =>
        new(2, [0, errors[2 * time], errors[(2 * time) + 1], 0], [sampler.Thresholds[time]]);

    private WeightSum WeightsOf(int time, int symbol) =>
        new(sums[(2 * time) + symbol].Value, squares[(2 * time) + symbol].Value);
}
