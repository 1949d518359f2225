using MolLink.Detection;
using MolLink.Numerics;

namespace MolLink.Experiments;

/// <summary>
/// For a true log-likelihood ratio L, 1 / (1 + exp |L|) is the chance that this trial's decision is wrong.
/// Its mean is the error rate, with less noise than a count of errors.
/// </summary>
internal sealed class PosteriorScore(Detector detector, double[] times) : ThresholdScore(detector, times, 0)
{
    // Sums are kept in whole steps of 2^-80, so that their order does not matter.
    private const int Bits = 80;

    // With fewer expected errors, or fewer trials that carry them, the trials that matter most have not been seen.
    private const double FewestExpectedErrors = 2, FewestEffectiveTrials = 5;

    private readonly UInt128[] sums = new UInt128[times.Length], squares = new UInt128[times.Length];

    public override void Add(TrialId trial, double[] values)
    {
        base.Add(trial, values);
        for (int time = 0; time < values.Length; time++)
        {
            double chance = 1 / (1 + Math.Exp(Math.Abs(values[time])));
            sums[time] += (UInt128)Math.ScaleB(chance, Bits);
            squares[time] += (UInt128)Math.ScaleB(chance * chance, Bits);
        }
    }

    public override void Add(Score other)
    {
        base.Add(other);
        for (int time = 0; time < sums.Length; time++)
        {
            sums[time] += ((PosteriorScore)other).sums[time];
            squares[time] += ((PosteriorScore)other).squares[time];
        }
    }

    public override ErrorRate At(int time, long trials)
    {
        double sum = Math.ScaleB((double)sums[time], -Bits), square = Math.ScaleB((double)squares[time], -Bits);
        (double low, double high) = GammaInterval.Of(sum, Math.Max(0, square - (sum * sum / trials)), largestTerm: 0.5);
        bool resolved = sum >= FewestExpectedErrors && sum * sum >= FewestEffectiveTrials * square;
        (long errors0, long errors1, _) = Decide(time);
        high = Math.Min(0.5, high / trials);
        return new ErrorRate(Detector.Name, Times[time], resolved ? sum / trials : high, resolved ? low / trials : 0, high) { Trials = trials, Errors0 = errors0, Errors1 = errors1 };
    }
}
