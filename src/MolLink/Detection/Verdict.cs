using System.Numerics;
using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// A decision on one slot: a symbol, and the bits of the Gray code. Deciding each bit on its own can give another
/// symbol's.
/// </summary>
internal readonly record struct Verdict(int Symbol, int Bits)
{
    private const int Base = 256;

    /// <summary>As one number, in which form it is saved.</summary>
    public double Value => (Bits * Base) + Symbol;

    public static Verdict For(int symbol) => new(symbol, Alphabet.Gray(symbol));

    public static Verdict From(double value) => new((int)value % Base, (int)value / Base);

    /// <summary>The likeliest symbol, and the likelier value of each bit.</summary>
    public static Verdict Of(double[] logPosteriors)
    {
        double most = logPosteriors.Max();
        int bits = 0;
        for (int bit = 1; bit < logPosteriors.Length; bit *= 2)
        {
            double Vote(double log, int symbol) => ((For(symbol).Bits & bit) == 0 ? -1 : 1) * Math.Exp(log - most);
            if (logPosteriors.Select(Vote).Sum() > 0)
            {
                bits |= bit;
            }
        }

        return new(Array.IndexOf(logPosteriors, most), bits);
    }

    public int WrongBits(int sent) => BitOperations.PopCount((uint)(Bits ^ For(sent).Bits));
}
