using System.Numerics;
using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// Where to cut a histogram into symbols for the fewest bit errors, each weighted by its symbol's prior.
/// </summary>
internal static class BestCuts
{
    /// <summary>For each threshold, how many bins lie below it.</summary>
    /// <param name="trials">By bin in rising order, then by the symbol sent; as many of each symbol.</param>
    /// <param name="alphabet">What was sent.</param>
    public static int[] Of(long[][] trials, Alphabet alphabet)
    {
        // The errors are a sum of one term for each cut, so the best cuts up to any one follow from those up to the one
        // before.
        double[][] errors = new double[alphabet.Count - 1][];
        for (int cut = 0; cut < errors.Length; cut++)
        {
            double[] added =
            [
                .. Enumerable
                    .Range(0, alphabet.Count)
                    .Select(sent =>
                        alphabet.Weight(sent) * (Alphabet.BitErrors(sent, cut) - Alphabet.BitErrors(sent, cut + 1))
                    ),
            ];
            double own = 0,
                earlier = double.PositiveInfinity;
            errors[cut] = new double[trials.Length + 1];
            for (int below = 0; below <= trials.Length; below++)
            {
                for (int sent = 0; below > 0 && sent < added.Length; sent++)
                {
                    own += added[sent] * trials[below - 1][sent];
                }

                earlier = cut == 0 ? 0 : Math.Min(earlier, errors[cut - 1][below]);
                errors[cut][below] = own + earlier;
            }
        }

        // With two even symbols, always deciding 1 is no better than always deciding 0.
        int[] cuts = new int[errors.Length];
        int least = alphabet.IsEvenBinary ? 1 : 0,
            most = trials.Length;
        for (int cut = cuts.Length - 1; cut >= 0; cut--)
        {
            most = cuts[cut] = MiddleOfFewest(errors[cut], least, most);
        }

        return cuts;
    }

    /// <summary>
    /// The index of the fewest errors, from <paramref name="least"/> to <paramref name="most"/>. Of several that tie it
    /// takes the middle, which matters when the symbols lie far apart.
    /// </summary>
    public static int MiddleOfFewest<T>(T[] errors, int least, int most)
        where T : struct, INumber<T>
    {
        T fewest = errors[least..(most + 1)].Min();
        int[] best = [.. Enumerable.Range(least, most + 1 - least).Where(below => errors[below] == fewest)];
        return best[(best.Length - 1) / 2];
    }
}
