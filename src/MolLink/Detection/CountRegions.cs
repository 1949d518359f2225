using MathNet.Numerics;
using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// The MAP decision on a Poisson count whose mean is set by the symbol, and its errors in closed form.
/// </summary>
internal sealed class CountRegions
{
    private readonly double[] means;
    private readonly Alphabet alphabet;

    // Each runs from its first count up to the next one's.
    private readonly List<(double First, int Symbol, int Label)> regions = [];

    public CountRegions(double[] means, Alphabet alphabet)
    {
        (this.means, this.alphabet) = (means, alphabet);

        // Beyond these counts lies a chance that a double cannot hold.
        double least = means.Min(),
            most = means.Max();
        Verdict first = At(Math.Max(0, Math.Floor(least - (40 * Math.Sqrt(least))))),
            last = At(most == 0 ? 0 : Math.Ceiling(most + (40 * Math.Sqrt(most)) + 500));
        regions.Add((0, first.Symbol, first.Label));
        Divide(first, last);

        Confusion = new double[means.Length * means.Length];
        for (int sent = 0; sent < means.Length; sent++)
        {
            foreach ((int index, (double from, int decided, int label)) in regions.Index())
            {
                double chance = Between(
                    from,
                    index + 1 < regions.Count ? regions[index + 1].First : double.PositiveInfinity,
                    means[sent]
                );
                Confusion[(sent * means.Length) + decided] += chance;
                SymbolErrorRate += decided == sent ? 0 : alphabet.Priors[sent] * chance;
                BitErrorRate += alphabet.Priors[sent] * chance * alphabet.WrongShare(sent, label);
            }
        }
    }

    /// <summary>By the symbol sent, then the likeliest symbol.</summary>
    public double[] Confusion { get; }

    public double SymbolErrorRate { get; }

    /// <summary>Of <see cref="Posterior.LikeliestBits"/>.</summary>
    public double BitErrorRate { get; }

    public static double[] LogLikelihoods(double count, double[] means)
    {
        double most = means.Max();
        return Array.ConvertAll(means, mean =>
            (count == 0 || mean == most ? 0 : count * Math.Log(mean / most)) - (mean - most)
        );
    }

    /// <summary>P(from ≤ N &lt; to), from the tail that keeps its digits.</summary>
    private static double Between(double from, double to, double mean)
    {
        double AtLeast(double count) =>
            double.IsInfinity(count) || mean == 0 ? 0 : SpecialFunctions.GammaLowerRegularized(count, mean);
        double Below(double count)
        {
            if (count == 0)
            {
                return 0;
            }

            return double.IsInfinity(count) || mean == 0 ? 1 : SpecialFunctions.GammaUpperRegularized(count, mean);
        }

        return Math.Max(0, from > mean ? AtLeast(from) - AtLeast(to) : Below(to) - Below(from));
    }

    // A symbol's log posterior is concave in the count, so one that holds half the chance at two counts holds it
    // between them.
    private void Divide(Verdict low, Verdict high)
    {
        double middle = Math.Floor((low.Count + high.Count) / 2);
        if (
            middle > low.Count
            && middle < high.Count
            && !(low.IsMajority && high.IsMajority && (low.Symbol, low.Label) == (high.Symbol, high.Label))
        )
        {
            Verdict between = At(middle);
            Divide(low, between);
            Divide(between, high);
        }
        else if ((low.Symbol, low.Label) != (high.Symbol, high.Label))
        {
            regions.Add((high.Count, high.Symbol, high.Label));
        }
    }

    private Verdict At(double count)
    {
        double[] chances = Posterior.Of(LogLikelihoods(count, means), alphabet);
        int symbol = Posterior.Likeliest(chances);
        return new Verdict(count, symbol, Posterior.LikeliestBits(chances, alphabet), chances[symbol] >= 0.5);
    }

    private readonly record struct Verdict(double Count, int Symbol, int Label, bool IsMajority);
}
