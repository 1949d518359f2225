using System.Numerics;
using MolLink.Detection;
using MolLink.Numerics;

namespace MolLink.Experiments;

/// <summary>The mean of a sampler's weights, with an interval, and whether enough of them share in it to believe either.</summary>
internal sealed class WeightedScore(Detector detector, double[] times, IRareSampler sampler) : Score(detector, times)
{
    // Too few trials mostly miss the largest weights, so a symbol with few effective errors must have a very small share.
    private const double FewestEffectiveErrors = 50, FewestOfOneSymbol = 20, SmallShare = 0.02;

    // By time, then symbol.
    private readonly long[] errors = new long[2 * times.Length];
    private readonly ExactSum[] sums = new ExactSum[2 * times.Length], squares = new ExactSum[2 * times.Length];
    private readonly double[] largest = new double[times.Length];

    public override void Add(TrialId trial, params double[][] courses) => throw new NotSupportedException("A weighted score takes weights, not a detector's values.");

    public void Add(TrialId trial, WeightedErrors found)
    {
        foreach ((int time, double weight) in found.Weights.Index())
        {
            int at = (2 * time) + trial.Symbol;
            (errors[at], sums[at], squares[at]) = (errors[at] + (found.IsWrong[time] ? 1 : 0), sums[at] + weight, squares[at] + (weight * weight));
            largest[time] = Math.Max(largest[time], weight);
        }
    }

    public override IEnumerable<BigInteger> Save() => [.. errors.Select(count => (BigInteger)count), .. sums.Concat(squares).Select(sum => sum.Steps), .. largest.Select(BitsOf)];

    public override void Load(Queue<BigInteger> saved)
    {
        Fill(errors, saved, count => (long)count);
        Array.ForEach([sums, squares], values => Fill(values, saved, steps => new ExactSum(steps)));
        Fill(largest, saved, FromBits);
    }

    public override void Add(Score other)
    {
        var more = (WeightedScore)other;
        for (int at = 0; at < errors.Length; at++)
        {
            (errors[at], sums[at], squares[at]) = (errors[at] + more.errors[at], sums[at] + more.sums[at], squares[at] + more.squares[at]);
            largest[at / 2] = Math.Max(largest[at / 2], more.largest[at / 2]);
        }
    }

    public override ErrorRate At(int time, long trials)
    {
        (double sum0, double sum1, double square) = (sums[2 * time].Value, sums[(2 * time) + 1].Value, (squares[2 * time] + squares[(2 * time) + 1]).Value);
        double sum = sum0 + sum1, effective = square > 0 ? sum * sum / square : 0, variance = Math.Max(0, square - (((sum0 * sum0) + (sum1 * sum1)) * 2 / trials));
        bool IsSound(double own, int symbol) => own <= SmallShare * sum || own * own >= FewestOfOneSymbol * squares[(2 * time) + symbol].Value;
        bool isTrusted = effective >= FewestEffectiveErrors && IsSound(sum0, 0) && IsSound(sum1, 1) && sampler.Unreached[time] * trials <= 0.05 * sum;

        // Without trust, the only bound is the one that allows for any weight.
        (double low, double high) = GammaInterval.Of(sum, variance, isTrusted ? largest[time] : sampler.LargestWeight);
        var rate = new RateEstimate(sum / trials, isTrusted ? low / trials : 0, Math.Min(1, high / trials));
        (double wrong0, double wrong1) = (Math.Min(1, 2 * sum0 / trials), Math.Min(1, 2 * sum1 / trials));
        return Rate(time, trials, Decide(time), rate, rate) with { Shares = new([1 - wrong0, wrong0, wrong1, 1 - wrong1]), EffectiveErrors = effective };
    }

    // Right decisions are not counted.
    protected override Decisions Decide(int time) => new(2, [0, errors[2 * time], errors[(2 * time) + 1], 0], [sampler.Thresholds[time]]);
}
