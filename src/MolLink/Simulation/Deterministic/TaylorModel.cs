using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// A quantity over a span, as a polynomial on [-1, 1] and a bound on what that leaves out. Terms that cancel do so in
/// the polynomial, whereas plain intervals would add their widths.
/// </summary>
internal sealed class TaylorModel
{
    public const int Degree = 6;

    // Of a sum of the terms. Without it, the bounds could close over a trough that just reaches a threshold.
    private const double Rounding = 4e-15;

    private readonly double[] terms;
    private readonly double remainder;

    private TaylorModel(double[] terms, double remainder, Interval bounds) =>
        (this.terms, this.remainder, Bounds) = (terms, remainder, bounds);

    private TaylorModel(double[] terms, double remainder)
        : this(terms, remainder, RangeOf(terms, remainder)) { }

    /// <summary>Both ends are NaN if the quantity has no value anywhere in the span.</summary>
    public Interval Bounds { get; }

    public double Centre => terms[0];

    /// <summary>How far the polynomial can be from 0.</summary>
    private double Size => Math.Abs(terms[0]) + SizeFrom(terms, 1);

    public static TaylorModel operator +(TaylorModel left, TaylorModel right) => left.Plus(1, right);

    public static TaylorModel operator -(TaylorModel left, TaylorModel right) => left.Plus(-1, right);

    public static TaylorModel operator *(TaylorModel left, TaylorModel right)
    {
        Span<double> whole = stackalloc double[(2 * Degree) + 1];
        for (int i = 0; i <= Degree; i++)
        {
            for (int j = 0; j <= Degree && left.terms[i] != 0; j++)
            {
                whole[i + j] += left.terms[i] * right.terms[j];
            }
        }

        double carried = (left.remainder * (right.Size + right.remainder)) + (right.remainder * left.Size);
        return new(whole[..(Degree + 1)].ToArray(), carried + SizeFrom(whole, Degree + 1));
    }

    /// <summary>Exactly this polynomial, from its constant term up.</summary>
    public static TaylorModel Of(params ReadOnlySpan<double> first)
    {
        double[] terms = new double[Degree + 1];
        first.CopyTo(terms);
        return new(terms, 0);
    }

    /// <summary>Of a quantity of which only the bounds are known.</summary>
    public static TaylorModel Within(Interval bounds)
    {
        double[] terms = new double[Degree + 1];
        terms[0] = bounds.Low + (bounds.Width / 2);
        return new(terms, bounds.Width / 2, bounds);
    }

    /// <summary>With bounds that were found another way. They replace a polynomial that says less.</summary>
    public TaylorModel Tightened(Interval known)
    {
        if (!(remainder < known.Width / 2) || !double.IsFinite(Size + remainder))
        {
            return Within(known);
        }

        double low = Math.Clamp(Bounds.Low, known.Low, known.High);
        return new(terms, remainder, new(low, Math.Clamp(Bounds.High, low, known.High)));
    }

    /// <summary>A function of it, by Taylor's theorem with Lagrange's remainder.</summary>
    /// <param name="coefficient">Bounds the function's derivative of an order, over that order's factorial.</param>
    public TaylorModel Through(Func<int, Interval, Interval> coefficient)
    {
        double[] series = new double[Degree + 1];
        for (int order = 0; order <= Degree; order++)
        {
            series[order] = coefficient(order, new(Centre, Centre)).Low;
        }

        Interval reach = new(Math.Min(Bounds.Low, Centre), Math.Max(Bounds.High, Centre));
        double radius = Math.Max(reach.High - Centre, Centre - reach.Low);
        double left = coefficient(Degree + 1, reach).Size * Math.Pow(radius, Degree + 1);
        return new TaylorModel(series, left).At(this - Of(Centre));
    }

    /// <summary>With another quantity for its variable, which must stay where the remainder holds.</summary>
    public TaylorModel At(TaylorModel variable)
    {
        TaylorModel sum = Of(terms[Degree]);
        for (int order = Degree - 1; order >= 0; order--)
        {
            sum = (sum * variable) + Of(terms[order]);
        }

        return new(sum.terms, sum.remainder + remainder);
    }

    /// <summary>From the middle of the span.</summary>
    public TaylorModel Integral()
    {
        double[] raised = new double[Degree + 1];
        for (int order = 1; order <= Degree; order++)
        {
            raised[order] = terms[order - 1] / order;
        }

        return new(raised, remainder + (Math.Abs(terms[Degree]) / (Degree + 1)));
    }

    private static double SizeFrom(ReadOnlySpan<double> terms, int first)
    {
        double size = 0;
        foreach (double term in terms[first..])
        {
            size += Math.Abs(term);
        }

        return size;
    }

    // Exact up to the square, so that a crest just short of a threshold is soon cleared.
    private static Interval RangeOf(double[] terms, double remainder)
    {
        (double slope, double bend) = (Math.Abs(terms[1]), terms[2]);
        double rest = SizeFrom(terms, 3) + remainder + (Rounding * SizeFrom(terms, 1));
        double turn = slope < 2 * Math.Abs(bend) ? -slope * (slope / (4 * bend)) : bend;
        return new(terms[0] + Math.Min(bend - slope, turn) - rest, terms[0] + Math.Max(bend + slope, turn) + rest);
    }

    private TaylorModel Plus(double sign, TaylorModel other)
    {
        double[] sum = new double[Degree + 1];
        for (int order = 0; order <= Degree; order++)
        {
            sum[order] = terms[order] + (sign * other.terms[order]);
        }

        return new(sum, remainder + other.remainder);
    }
}
