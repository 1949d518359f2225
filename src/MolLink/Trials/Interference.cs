using MolLink.Channels;
using MolLink.Paper;
using MolLink.Simulation;
using static System.FormattableString;

namespace MolLink.Trials;

/// <summary>
/// What the interferers add to a single symbol. Each sends one of its own, all equally likely, and starts when ours
/// does.
/// </summary>
internal sealed class Interference(LinkChannel channel)
{
    private IReadOnlyList<IInterferer> Others => channel.Interferers;

    public int[] SymbolsIn(TrialId trial)
    {
        var random = new RandomStream(trial.InterfererKey);
        return [.. Others.Select(other => (int)(random.Uniform() * other.Symbols))];
    }

    public ArrivalRate[] RatesIn(TrialId trial) =>
        [.. Others.Zip(SymbolsIn(trial), (other, symbol) => other.Rate(symbol))];

    /// <summary>
    /// Our arrivals are drawn as they would be alone, so a link can be compared with and without its interferers.
    /// </summary>
    public IArrivals AddedTo(IArrivals ours, TrialId trial)
    {
        if (Others.Count == 0)
        {
            return ours;
        }

        // A trial has too few streams of its own for every interferer, so one of them seeds the rest.
        ulong seed = trial.InterferenceKey.Expand().Item3;
        return new MergedArrivals([
            ours,
            .. RatesIn(trial)
                .Select((rate, other) => new PoissonArrivals(rate, new RandomKey(seed, trial.Index, (ushort)other))),
        ]);
    }

    /// <summary>The mean number of arrivals when each sends its strongest symbol.</summary>
    public double MostArrivals(double until) =>
        Others.Sum(other => Rates(other).Max(rate => rate.Present + rate.Arrivals(until)));

    /// <summary>The rate of all arrivals, averaged over what the interferers send.</summary>
    public ArrivalRate MeanRate(int symbol) =>
        Others
            .SelectMany(other => Rates(other).Select(rate => rate.Times(1.0 / other.Symbols)))
            .Aggregate(channel.Rate(symbol), RateSum.Of);

    /// <summary>Refuses more <see cref="Hypotheses"/> than can be filtered.</summary>
    public void CheckHypotheses()
    {
        double count = Others.Aggregate((double)channel.Symbols, (product, other) => product * other.Symbols);
        if (count > Limits.Hypotheses)
        {
            throw new ScenarioException(
                "run.detectors",
                Invariant(
                    $"exact cannot sum over the interferers' symbols: with ours they make {count:G6} combinations, and the limit is {Limits.Hypotheses}; use circuit and limit"
                )
            );
        }
    }

    /// <summary>Each of our symbols with each combination of theirs.</summary>
    public Hypothesis[] Hypotheses()
    {
        CheckHypotheses();
        return
        [
            .. Others.Aggregate(
                Enumerable.Range(0, channel.Symbols).Select(symbol => new Hypothesis(symbol, 1, channel.Rate(symbol))),
                (sofar, other) =>
                    sofar.SelectMany(known =>
                        Rates(other)
                            .Select(rate => new Hypothesis(
                                known.Symbol,
                                known.Chance / other.Symbols,
                                RateSum.Of(known.Rate, rate)
                            ))
                    )
            ),
        ];
    }

    private static IEnumerable<ArrivalRate> Rates(IInterferer other) =>
        Enumerable.Range(0, other.Symbols).Select(other.Rate);

    private sealed class MergedArrivals(IArrivals[] sources) : IArrivals
    {
        private readonly double[] next = Array.ConvertAll(sources, source => source.Next());

        public double Next()
        {
            int first = 0;
            for (int i = 1; i < next.Length; i++)
            {
                first = next[i] < next[first] ? i : first;
            }

            double time = next[first];
            next[first] = sources[first].Next();
            return time;
        }
    }
}
