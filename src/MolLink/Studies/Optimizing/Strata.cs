using MathNet.Numerics;
using MolLink.Channels;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>
/// Trials with chosen numbers of arrivals by one decision time. Given their number, the arrivals have the same law for
/// every symbol and transmitter, so one set of trials serves them all, each with its own Poisson weights. Most are
/// placed where the symbols can be confused.
/// </summary>
internal sealed class Strata
{
    private const int Steps = 1024;

    // On the scale of square roots, where a Poisson count has a standard deviation of a half.
    private const double Margin = 1.75;

    private readonly double[] arrived;

    /// <param name="signals">The mean arrivals.</param>
    /// <param name="time">The decision time.</param>
    /// <param name="trials">A multiple of 4.</param>
    public Strata(TransmitterSignals signals, double time, int trials)
    {
        Time = time;
        arrived = [.. Enumerable.Range(0, Steps + 1).Select(step => signals.Shape(time * step / Steps))];
        (double Mean0, double Mean1)[] means = signals.Means(time);
        double low = Math.Sqrt(means.Min(pair => Math.Min(pair.Mean0, pair.Mean1))),
            high = Math.Sqrt(means.Max(pair => Math.Max(pair.Mean0, pair.Mean1)));
        Counts =
        [
            .. Spread(low, high, trials / 2)
                .Concat(Spread(Math.Max(0, low - Margin), high + Margin, trials / 2))
                .OrderDescending(),
        ];
        Weights = [.. means.Select(pair => (WeightsFor(pair.Mean0), WeightsFor(pair.Mean1)))];
    }

    public double Time { get; }

    /// <summary>The arrivals of each trial, most first.</summary>
    public long[] Counts { get; }

    /// <summary>For each transmitter, the share of each symbol's trials that each trial stands for.</summary>
    public (double[] Symbol0, double[] Symbol1)[] Weights { get; }

    public IArrivals Arrivals(int trial, RandomKey key) => new Counted(this, Counts[trial], key);

    private static IEnumerable<long> Spread(double from, double to, int trials) =>
        Enumerable
            .Range(0, trials)
            .Select(i => (long)Math.Round(Math.Pow(from + ((to - from) * (i + 0.5) / trials), 2)));

    /// <summary>A count that no trial has goes to the nearest that one has.</summary>
    private double[] WeightsFor(double mean)
    {
        (long Count, int Trials)[] levels =
        [
            .. Counts.CountBy(count => count).Select(level => (level.Key, level.Value)),
        ];
        double AtLeast(double count) => mean == 0 ? 0 : SpecialFunctions.GammaLowerRegularized(count, mean);
        double Below(double count) => mean == 0 ? 1 : SpecialFunctions.GammaUpperRegularized(count, mean);
        double Edge(int level) => Math.Floor((levels[level].Count + levels[level + 1].Count) / 2.0) + 1;

        // Each tail from its own side, so that a small weight is not lost in a difference near 1.
        double Mass(int level) =>
            levels[level].Count > mean
                ? (level == levels.Length - 1 ? 1 : AtLeast(Edge(level))) - (level == 0 ? 0 : AtLeast(Edge(level - 1)))
                : (level == 0 ? 1 : Below(Edge(level - 1))) - (level == levels.Length - 1 ? 0 : Below(Edge(level)));
        return
        [
            .. levels.SelectMany((level, i) => Enumerable.Repeat(Math.Max(0, Mass(i)) / level.Trials, level.Trials)),
        ];
    }

    /// <summary>So many independent arrival times, drawn in order.</summary>
    private sealed class Counted(Strata strata, long left, RandomKey key) : IArrivals
    {
        private RandomStream random = new(key);
        private double shareToCome = 1;
        private int step;

        public double Next()
        {
            if (left == 0 || strata.arrived[^1] == 0)
            {
                return double.PositiveInfinity;
            }

            double[] arrived = strata.arrived;
            shareToCome *= Math.Exp(-random.Exponential() / left--);
            double level = (1 - shareToCome) * arrived[^1];
            while (arrived[step] < level)
            {
                step++;
            }

            return step == 0
                ? 0
                : strata.Time / Steps * (step - ((arrived[step] - level) / (arrived[step] - arrived[step - 1])));
        }
    }
}
