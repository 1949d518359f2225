using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace MolLink.Numerics;

/// <summary>
/// Fay and Feuer's 95% interval for the mean of a sum of weighted rare events. Its upper end allows for one more
/// event of the largest weight, so it holds even when none was seen.
/// </summary>
internal static class GammaInterval
{
    private const double Z = 1.959963984540054;

    public static (double Low, double High) Of(double sum, double variance, double largestTerm) =>
        (Quantile(sum, variance, -1), Quantile(sum + largestTerm, variance + (largestTerm * largestTerm), 1));

    private static double Quantile(double mean, double variance, int side)
    {
        double shape = mean * mean / variance;
        if (!(shape < 1000))
        {
            // Wilson and Hilferty's cube, which by here is right to a ten-thousandth of the interval.
            return variance == 0
                ? mean
                : mean * Math.Pow(1 - (1 / (9 * shape)) + (side * Z / (3 * Math.Sqrt(shape))), 3);
        }

        double probability = 0.5 + (side * 0.475);
        return shape < 0.1
            ? 0
            : variance
                / mean
                * Brent.FindRoot(
                    x => SpecialFunctions.GammaLowerRegularized(shape, x) - probability,
                    0,
                    10 + (3 * shape),
                    1e-10,
                    200
                );
    }
}
