using MathNet.Numerics;
using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>
/// Trials with chosen numbers of arrivals by one decision time, for a link on which the count suffices. Given their
/// number, the arrivals have the same law for every symbol and transmitter, so one set of trials serves them all, each
/// with its own Poisson weights. Most are placed where the symbols can be confused.
/// </summary>
internal sealed class Strata
{
    private const int Steps = 1024;
    private const int Neighbours = 32;
    private const int MeteredEvery = 8;

    // No trial of ber has these.
    private const ushort ArrivalStream = 0xF000,
        ReactionStream = 0xF001,
        CandidateStream = 0xF002;

    // On the scale of square roots, where a Poisson count has a standard deviation of a half.
    private const double Margin = 1.75;

    private readonly double time;
    private readonly double[] arrived;

    /// <param name="counts">The mean arrivals.</param>
    /// <param name="time">The decision time.</param>
    /// <param name="trials">A multiple of 4.</param>
    public Strata(MeanCounts counts, double time, int trials)
    {
        this.time = time;
        arrived = [.. Enumerable.Range(0, Steps + 1).Select(step => counts.Shape(time * step / Steps))];
        double[][] means = counts.At(time);
        double low = Math.Sqrt(means.Min(bySymbol => bySymbol.Min()));
        double high = Math.Sqrt(means.Max(bySymbol => bySymbol.Max()));
        IEnumerable<long> between = Spread(low, high, trials / 2);
        IEnumerable<long> withTails = Spread(Math.Max(0, low - Margin), high + Margin, trials / 2);
        Counts = [.. between.Concat(withTails).OrderDescending()];
        Weights = Array.ConvertAll(means, bySymbol => Array.ConvertAll(bySymbol, WeightsFor));
    }

    /// <summary>The arrivals of each trial, most first.</summary>
    public long[] Counts { get; }

    /// <inheritdoc cref="EvaluationTrials.Weights"/>
    public double[][][] Weights { get; }

    public EvaluationTrials Trials(Plan plan, ulong seed, int round)
    {
        RandomKey Key(int trial, ushort stream) => new(seed, EvaluationTrials.FirstIndex(round) + trial, stream);
        (RandomKey, Func<IArrivals>) InputOf(long count, int trial) =>
            (Key(trial, ReactionStream), () => new CountedArrivals(this, count, Key(trial, ArrivalStream)));

        return new EvaluationTrials
        {
            Setup = plan.Setup,
            Slots = Slots.One(time),
            Inputs = [.. Counts.Select(InputOf)],
            MostArrivals = Counts[0],
            MeteredEvery = MeteredEvery,
            CandidateKey = Key(0, CandidateStream),
            Priors = plan.Link.Alphabet.Priors,
            Weights = Weights,
            Groups = [.. Enumerable.Range(0, Counts.Length).Chunk(Neighbours)],
            ChosenCounts = Counts,
        };
    }

    private static IEnumerable<long> Spread(double from, double to, int trials) =>
        Enumerable
            .Range(0, trials)
            .Select(i => (long)Math.Round(Math.Pow(from + ((to - from) * (i + 0.5) / trials), 2)));

    /// <summary>A count that no trial has goes to the nearest that one has.</summary>
    private double[] WeightsFor(double mean)
    {
        (long Count, int Trials)[] strata = [.. Counts.CountBy(count => count).Select(same => (same.Key, same.Value))];
        double AtLeast(double count) => mean == 0 ? 0 : SpecialFunctions.GammaLowerRegularized(count, mean);
        double Below(double count) => mean == 0 ? 1 : SpecialFunctions.GammaUpperRegularized(count, mean);
        double Fewest(int stratum) => Math.Floor((strata[stratum].Count + strata[stratum + 1].Count) / 2.0) + 1;

        // Each tail from its own side, so that a small weight is not lost in a difference near 1.
        double Chance(int stratum)
        {
            (bool isHighest, bool isLowest) = (stratum == 0, stratum == strata.Length - 1);
            if (strata[stratum].Count > mean)
            {
                double thisOrHigher = isLowest ? 1 : AtLeast(Fewest(stratum));
                return thisOrHigher - (isHighest ? 0 : AtLeast(Fewest(stratum - 1)));
            }

            double thisOrLower = isHighest ? 1 : Below(Fewest(stratum - 1));
            return thisOrLower - (isLowest ? 0 : Below(Fewest(stratum)));
        }

        return
        [
            .. strata.SelectMany((same, i) => Enumerable.Repeat(Math.Max(0, Chance(i)) / same.Trials, same.Trials)),
        ];
    }

    /// <summary>So many independent arrival times, drawn in order.</summary>
    private sealed class CountedArrivals(Strata strata, long left, RandomKey key) : IArrivals
    {
        private RandomStream random = new(key);
        private double shareToCome = 1;
        private int step;

        public double Next()
        {
            double[] arrived = strata.arrived;
            if (left == 0 || arrived[^1] == 0)
            {
                return double.PositiveInfinity;
            }

            shareToCome *= Math.Exp(-random.Exponential() / left);
            left--;
            double level = (1 - shareToCome) * arrived[^1];
            while (arrived[step] < level)
            {
                step++;
            }

            return step == 0
                ? 0
                : strata.time / Steps * (step - ((arrived[step] - level) / (arrived[step] - arrived[step - 1])));
        }
    }
}
