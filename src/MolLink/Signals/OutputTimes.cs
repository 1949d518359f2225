using System.Globalization;

namespace MolLink.Signals;

internal static class OutputTimes
{
    /// <summary>0, every, 2 every and so on, and then <paramref name="until"/> itself.</summary>
    public static double[] Of(double until, double every)
    {
        int steps = (int)Math.Ceiling(until / every * (1 - 1e-12));
        return [.. Enumerable.Range(0, steps).Select(step => AsTyped(step * every)), until];
    }

    /// <summary>Without the rounding error of a product: 3 × 0.1 is 0.3.</summary>
    public static double AsTyped(double product) =>
        double.IsInteger(product)
            ? product
            : double.Parse(product.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
