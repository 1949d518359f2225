using System.Numerics;
using MolLink.Detection;
using MolLink.Numerics;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// A true posterior says how likely this trial's decision is to be wrong: 1 / (1 + exp |L|) for two even symbols.
/// The mean of that chance is the error rate, with less noise than a count of errors.
/// </summary>
internal sealed class PosteriorScore : ThresholdScore
{
    // Sums are kept in whole steps of 2^-80, so that their order does not matter.
    private const int Bits = 80;

    // With fewer expected errors, or fewer trials that carry them, the trials that matter most have not been seen.
    private const double FewestExpectedErrors = 2,
        FewestEffectiveTrials = 5;

    // The chances of a wrong symbol at each time, and then, with more than two symbols, those of a wrong bit.
    private readonly UInt128[] sums,
        squares;

    public PosteriorScore(Detector detector, double[] times, Alphabet alphabet)
        : base(detector, times, alphabet, Posterior.Thresholds(alphabet))
    {
        sums = new UInt128[times.Length * (alphabet.Count == 2 ? 1 : 2)];
        squares = new UInt128[sums.Length];
    }

    public override void Add(TrialId trial, params double[][] series)
    {
        base.Add(trial, series);
        double weight = Alphabet.Weight(trial.Symbol),
            even = Posterior.EvenRatio(Alphabet);
        for (int time = 0; time < Times.Length; time++)
        {
            if (Alphabet.Count == 2)
            {
                Tally(time, weight / (1 + Math.Exp(Math.Abs(series[0][time] - even))));
                continue;
            }

            double[] chances = [.. series.Skip(1).Select(chance => chance[time])];
            int decided = Decided(series[0][time]),
                label = Posterior.LikeliestBits(chances, Alphabet);
            Tally(time, weight * chances.Where((_, symbol) => symbol != decided).Sum());
            Tally(
                Times.Length + time,
                weight * chances.Select((chance, symbol) => chance * Alphabet.WrongShare(symbol, label)).Sum()
            );
        }
    }

    public override IEnumerable<BigInteger> Save() =>
        base.Save().Concat(sums.Concat(squares).Select(sum => (BigInteger)sum));

    public override void Load(Queue<BigInteger> saved)
    {
        base.Load(saved);
        Array.ForEach([sums, squares], values => Fill(values, saved, sum => (UInt128)sum));
    }

    public override void Add(Score other)
    {
        base.Add(other);
        for (int at = 0; at < sums.Length; at++)
        {
            sums[at] += ((PosteriorScore)other).sums[at];
            squares[at] += ((PosteriorScore)other).squares[at];
        }
    }

    public override ErrorRate At(int time, long trials)
    {
        double guessing = 1 - Alphabet.Priors.Max();
        RateEstimate symbols = Estimate(time, trials, 1 - (1.0 / Alphabet.Count), guessing);
        return Rate(
            time,
            trials,
            Decide(time),
            Alphabet.Count == 2 ? symbols : Estimate(Times.Length + time, trials, 0.5, Math.Min(0.5, guessing)),
            symbols
        );
    }

    private void Tally(int at, double term)
    {
        sums[at] += (UInt128)Math.ScaleB(term, Bits);
        squares[at] += (UInt128)Math.ScaleB(term * term, Bits);
    }

    /// <param name="at">Which sum.</param>
    /// <param name="trials">Of all symbols together.</param>
    /// <param name="largestChance">That one trial can give.</param>
    /// <param name="guessing">An error rate that needs no evidence, and so bounds this one.</param>
    private RateEstimate Estimate(int at, long trials, double largestChance, double guessing)
    {
        double sum = Math.ScaleB((double)sums[at], -Bits),
            square = Math.ScaleB((double)squares[at], -Bits);
        double heaviest = Enumerable.Range(0, Alphabet.Count).Max(Alphabet.Weight);
        (double low, double high) = GammaInterval.Of(
            sum,
            Math.Max(0, square - (sum * sum / trials)),
            heaviest * largestChance
        );
        bool resolved = sum >= heaviest * FewestExpectedErrors && sum * sum >= FewestEffectiveTrials * square;
        high = Math.Min(guessing, high / trials);
        return resolved ? new(Math.Min(sum / trials, high), Math.Min(low / trials, high), high) : new(high, 0, high);
    }
}
