namespace MolLink.Simulation;

/// <summary>
/// Chooses the cutoff of each amount that drains by a root of itself: the size below which that root is replaced by a
/// straight line, to keep its slope finite. See <see cref="Powers.WithCutoff"/>.
/// </summary>
internal sealed class Cutoffs(NetworkRates rates)
{
    /// <summary>Any lower, and the slope of a root could overflow.</summary>
    public const double Least = 1e-150;

    // As a share of the amount's size.
    private const double OfSize = 1e-12;

    // A fall that ends within this many of the shortest spans that matter is too quick for the clock.
    private const double LastSpans = 100;

    private readonly HashSet<int> places = [.. rates.Fluxes.SelectMany(flux => flux.WithCutoffs)];

    /// <summary>The amounts that have one.</summary>
    public IReadOnlySet<int> Places => places;

    /// <summary>For an amount that has no size of its own yet.</summary>
    public static double ForExpected(double size) => Least + (OfSize * size);

    /// <summary>The cutoff keeps below a falling amount, until the rest of the fall is too quick to follow.</summary>
    public static double Lowered(double cutoff, double value, double slope, double peak, double shortestSpan)
    {
        double size = Math.Abs(value);
        double lastFall = double.MinNumber(Math.Abs(slope) * LastSpans * shortestSpan, Tolerances.Relative * peak);
        return size > cutoff ? Least + Math.Max(OfSize * size, lastFall) : cutoff;
    }
}
