using System.Runtime.CompilerServices;

namespace MolLink.Detection;

/// <summary>
/// exp(h Q) as a polynomial, for the recurrence b_k = w_k p + M b_(k+1) - θ b_(k+2), which ends in b_0.
/// Uniformisation has M = I + Q / ρ, θ = 0 and Poisson weights: nothing is negative, so it is safe anywhere.
/// Chebyshev's series has M = 2 I + 4 Q / ρ and θ = 1, and needs under half the terms, but only where little drifts.
/// </summary>
internal sealed class ExponentialSeries
{
    /// <summary>The most of z in one step: h ρ for uniformisation, and h ρ / 2 for Chebyshev.</summary>
    public const double LongestStep = 24;

    public const int MostTerms = 128;

    // The degree is tabled at even steps of the square root of z.
    private const int Entries = 160;
    private const double EntriesPerRoot = 32;

    private readonly bool isChebyshev;
    private readonly int[] degrees = new int[Entries];

    public ExponentialSeries(bool isChebyshev, double tolerance)
    {
        this.isChebyshev = isChebyshev;
        Span<double> terms = stackalloc double[MostTerms + 2];
        for (int entry = 0; entry < Entries; entry++)
        {
            double z = Math.Pow((entry + 1) / EntriesPerRoot, 2), allowed = tolerance * Math.Min(1, z);
            int degree = z < 1 ? 32 : MostTerms - 1;
            double total = Terms(z, degree, terms);
            for (double tail = 0; (tail += (isChebyshev ? 2 : 1) * terms[degree] / total) < allowed;)
            {
                degree--;
            }

            degrees[entry] = degree;
        }
    }

    /// <summary>Fills the weights, of which the last is 1, and gives their degree and the factor by which b_0 is then too large.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Degree, double Excess) Weights(double z, Span<double> weights)
    {
        // In a very short step, higher terms would only overflow.
        int degree = Math.Min(degrees[(int)(Math.Sqrt(z) * EntriesPerRoot)], z < 1e-8 ? 1 : z < 1e-5 ? 2 : MostTerms);
        double total = Terms(z, degree, weights);
        for (int k = 0; isChebyshev && k < degree - 1; k++)
        {
            // From polynomials of the first kind to the second, whose recurrence has no special last step.
            weights[k] -= weights[k + 2];
        }

        return (degree, total);
    }

    /// <summary>z^k / k!, or Bessel's I_k(z) by Miller's recurrence, up to a factor. Gives the series' value at Q = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Terms(double z, int degree, Span<double> terms)
    {
        double term = 1, above = 0, total = 0, perIndex = (isChebyshev ? 2 : 1) / z;
        for (int k = degree; k > 0; k--)
        {
            total += terms[k] = term;
            (term, above) = (Math.FusedMultiplyAdd(k * perIndex, term, above), isChebyshev ? term : 0);
        }

        terms[0] = term;
        return term + ((isChebyshev ? 2 : 1) * total);
    }
}
