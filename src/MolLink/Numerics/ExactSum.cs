using System.Numerics;

namespace MolLink.Numerics;

/// <summary>A sum of numbers from 0 to 1e30 in whole steps of 2^-900, so that their order does not matter.</summary>
internal readonly record struct ExactSum(BigInteger Steps)
{
    private const int Bits = 900;

    public double Value => Math.ScaleB((double)Steps, -Bits);

    public static ExactSum operator +(ExactSum sum, double term) =>
        term == 0 ? sum : new(sum.Steps + new BigInteger(Math.ScaleB(term, Bits)));

    public static ExactSum operator +(ExactSum sum, ExactSum other) => new(sum.Steps + other.Steps);
}
