using System.Runtime.CompilerServices;

namespace MolLink.Paper;

/// <summary>The polynomial for one step.</summary>
/// <param name="Weights">Up to the last, which is 1.</param>
/// <param name="Excess">The factor by which b_0 is too large.</param>
/// <param name="ScalePerLength">The factor on Q in M, over h.</param>
/// <param name="IsChebyshev">Whether θ is 1.</param>
internal sealed record Polynomial(double[] Weights, double Excess, double ScalePerLength, bool IsChebyshev)
{
    /// <summary>The factor on I in M.</summary>
    public double Identity => IsChebyshev ? 2 : 1;
}

/// <summary>
/// exp(h Q) as a polynomial, for the recurrence b_k = w_k p + M b_(k+1) - θ b_(k+2), which ends in b_0.
/// Uniformisation has M = I + Q / ρ, θ = 0 and Poisson weights: nothing is negative, so it is safe anywhere.
/// Chebyshev's series has M = 2 I + 4 Q / ρ and θ = 1, and needs under half the terms, but only where little drifts.
/// A short one is written out in powers of I + 2 Q / ρ, so that it too has θ = 0 and reads less memory.
/// Any ρ above the fastest rate will do, so it is rounded up until the step is one whose weights are tabled.
/// </summary>
internal sealed class ExponentialSeries(bool isChebyshev, double tolerance)
{
    /// <summary>The most of z in one step: h ρ for uniformisation, and h ρ / 2 for Chebyshev.</summary>
    public const double LongestStep = 24;

    // The table has even steps in the square root of z.
    private const int Entries = 160,
        MostTerms = 128;
    private const double EntriesPerRoot = 32;

    // Beyond this z, the powers' weights alternate and grow, and rounding with them.
    private const double LongestInPowers = 7.5;

    private readonly Polynomial[] polynomials =
    [
        .. Enumerable
            .Range(1, Entries)
            .Select(entry => Shortest(entry * entry / (EntriesPerRoot * EntriesPerRoot), isChebyshev, tolerance)),
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Polynomial For(double z) => polynomials[double.ConvertToIntegerNative<int>(Math.Sqrt(z) * EntriesPerRoot)];

    private static Polynomial Shortest(double z, bool isChebyshev, double tolerance)
    {
        int degree = z < 1 ? 32 : MostTerms - 1;
        (double[] weights, double total) = Terms(z, degree, isChebyshev);
        for (double tail = 0; (tail += (isChebyshev ? 2 : 1) * weights[degree] / total) < tolerance * Math.Min(1, z); )
        {
            degree--;
        }

        (weights, total) = Terms(z, degree, isChebyshev);
        for (int k = 0; isChebyshev && k < degree - 1; k++)
        {
            // From polynomials of the first kind to the second, whose recurrence has no special last step.
            weights[k] -= weights[k + 2];
        }

        var series = new Polynomial(weights, total, (isChebyshev ? 2 : 1) / z, isChebyshev);
        return isChebyshev && z <= LongestInPowers ? InPowers(series) : series;
    }

    /// <summary>Runs the recurrence on the coefficients of the powers of M / 2.</summary>
    private static Polynomial InPowers(Polynomial chebyshev)
    {
        double[] last = new double[chebyshev.Weights.Length],
            beforeLast = new double[last.Length];
        for (int k = last.Length - 1; k >= 0; k--)
        {
            for (int power = 0; power < last.Length; power++)
            {
                beforeLast[power] = (power == 0 ? chebyshev.Weights[k] : 2 * last[power - 1]) - beforeLast[power];
            }

            (last, beforeLast) = (beforeLast, last);
        }

        double leading = last[^1];
        return new Polynomial(
            Array.ConvertAll(last, weight => weight / leading),
            chebyshev.Excess / leading,
            chebyshev.ScalePerLength / 2,
            IsChebyshev: false
        );
    }

    /// <summary>
    /// z^k / k!, or Bessel's I_k(z) by Miller's recurrence, up to a factor; and the series' value at Q = 0.
    /// </summary>
    private static (double[] Terms, double Total) Terms(double z, int degree, bool isChebyshev)
    {
        double[] terms = new double[degree + 1];
        double term = 1,
            above = 0,
            total = 0,
            perIndex = (isChebyshev ? 2 : 1) / z;
        for (int k = degree; k > 0; k--)
        {
            total += terms[k] = term;
            (term, above) = (Math.FusedMultiplyAdd(k * perIndex, term, above), isChebyshev ? term : 0);
        }

        terms[0] = term;
        return (terms, term + ((isChebyshev ? 2 : 1) * total));
    }
}
