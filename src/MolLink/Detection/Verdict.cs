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

    /// <summary>As a detector's value.</summary>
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
            bits |=
                logPosteriors
                    .Select((weight, symbol) => ((For(symbol).Bits & bit) == 0 ? -1 : 1) * Math.Exp(weight - most))
                    .Sum() > 0
                    ? bit
                    : 0;
        }

        return new(Array.IndexOf(logPosteriors, most), bits);
    }

    public int WrongBits(int sent) => BitOperations.PopCount((uint)(Bits ^ For(sent).Bits));
}
