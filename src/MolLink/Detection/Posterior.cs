using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// The chance of each symbol given the evidence, and what follows from it. Small chances are added up, never taken from
/// 1.
/// </summary>
internal static class Posterior
{
    public static double[] Of(double[] logLikelihoods, Alphabet alphabet)
    {
        double most = logLikelihoods.Max();
        double[] weights = [.. logLikelihoods.Select((log, symbol) => alphabet.Priors[symbol] * Math.Exp(log - most))];
        double sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    /// <summary>The log-likelihood ratio at which two symbols are equally likely.</summary>
    public static double EvenRatio(Alphabet alphabet) => Math.Log(alphabet.Priors[0] / alphabet.Priors[1]);

    /// <summary>
    /// On a <see cref="LikelihoodDetector"/>'s value. With more than two symbols, that is the symbol itself.
    /// </summary>
    public static double[] Thresholds(Alphabet alphabet) => alphabet.Count == 2 ? [EvenRatio(alphabet)] : [];

    /// <summary>The lowest, if several tie.</summary>
    public static int Likeliest(double[] chances) => Array.IndexOf(chances, chances.Max());

    /// <summary>
    /// The label whose every bit is the likelier one. It has the fewest bit errors, and may not be the likeliest
    /// symbol's.
    /// </summary>
    public static int LikeliestBits(double[] chances, Alphabet alphabet)
    {
        int label = 0;
        for (int bit = 1; bit < 1 << alphabet.Bits; bit <<= 1)
        {
            double lead = 0;
            for (int symbol = 0; symbol < chances.Length; symbol++)
            {
                lead += (Alphabet.Gray(symbol) & bit) == 0 ? -chances[symbol] : chances[symbol];
            }

            label |= lead > 0 ? bit : 0;
        }

        return label;
    }
}
