using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace MolLink.Numerics;

/// <summary>
/// Clopper and Pearson's bounds on a probability. They never cover less than they say, even with no event seen.
/// </summary>
internal static class BinomialInterval
{
    // From here on the beta quantile is normal to within a thousandth of the interval's width, and slow to compute.
    private const long ManyEvents = 1_000_000;

    /// <summary>The two-sided 95% interval.</summary>
    public static (double Low, double High) Of(long events, long trials) =>
        (Lower(events, trials, 0.025), Upper(events, trials, 0.025));

    /// <summary>The probability under which so few events have the chance <paramref name="tail"/>.</summary>
    public static double Upper(long events, long trials, double tail) =>
        events >= trials ? 1 : BetaQuantile(events + 1, trials - events, 1 - tail);

    public static double Lower(long events, long trials, double tail) =>
        events == 0 ? 0 : BetaQuantile(events, trials - events + 1, tail);

    private static double BetaQuantile(double a, double b, double probability)
    {
        if (a > b)
        {
            return 1 - BetaQuantile(b, a, 1 - probability);
        }

        double mean = a / (a + b),
            spread = Math.Sqrt(mean * (1 - mean) / (a + b + 1));
        if (a == 1)
        {
            return -SpecialFunctions.Expm1(SpecialFunctions.Log1p(-probability) / b);
        }

        if (a > ManyEvents)
        {
            return mean + (spread * Normal.InvCDF(0, 1, probability));
        }

        // Solved in standard deviations, since the solver's accuracy is absolute and the answer may be 1e-12.
        double At(double deviations) => Math.Clamp(mean + (deviations * spread), 0, 1);
        return At(
            Brent.FindRoot(
                deviations => Below(a, b, At(deviations)) - probability,
                -8,
                16,
                accuracy: 1e-9,
                maxIterations: 200
            )
        );
    }

    // With a huge b the beta function loses its digits to cancellation, and the Poisson limit has them.
    private static double Below(double a, double b, double x) =>
        b > 1e8 && b > 1e4 * a
            ? SpecialFunctions.GammaLowerRegularized(a, -(b + ((a - 1) / 2)) * SpecialFunctions.Log1p(-x))
            : SpecialFunctions.BetaRegularized(a, b, x);
}
