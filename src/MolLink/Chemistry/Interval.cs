namespace MolLink.Chemistry;

/// <summary>
/// Bounds on a formula's value over ranges of its inputs. They may be wider than the truth, never narrower. What may be
/// NaN is <see cref="Anything"/>.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    private static readonly Interval Anything = new(double.NegativeInfinity, double.PositiveInfinity);
    private static readonly Interval False = new(0, 0),
        True = new(1, 1),
        Either = new(0, 1);

    public bool IsPoint => Low == High;

    public double Width => High - Low;

    /// <summary>How far from 0 it reaches.</summary>
    public double Size => Math.Max(Math.Abs(Low), Math.Abs(High));

    public Interval Truth =>
        this switch
        {
            { HasZero: false } => True,
            { IsPoint: true } => False,
            _ => Either,
        };

    private bool HasZero => Low <= 0 && High >= 0;

    private bool IsBounded => IsPoint || double.IsFinite(Width);

    public bool Contains(Interval other) => other.Low >= Low && other.High <= High;

    public Interval Hull(Interval other) => Around(Math.Min(Low, other.Low), Math.Max(High, other.High));

    public Interval Times(double factor) => Around(Low * factor, High * factor);

    /// <summary>Whether it is NaN all through. An argument that is so has NaN at both ends.</summary>
    public static bool IsUndefined(Arithmetic operation, Interval a, Interval b) =>
        (double.IsNaN(a.Low) || double.IsNaN(b.Low) || (a.IsBounded && b.IsBounded))
        && double.IsNaN(operation.Of(a.Low, b.Low))
        && double.IsNaN(operation.Of(a.Low, b.High))
        && double.IsNaN(operation.Of(a.High, b.Low))
        && double.IsNaN(operation.Of(a.High, b.High));

    /// <summary>A domain that lies between two ends without a value, as that of arcsin can, takes in 0.</summary>
    public static bool IsUndefined(Function function, Interval x) =>
        !x.HasZero && double.IsNaN(function.Of(x.Low)) && double.IsNaN(function.Of(x.High));

    /// <summary>Over a span of time, with the counts fixed.</summary>
    public static Interval Of(Formula formula, ReadOnlySpan<double> counts, double from, double to) =>
        Of(formula, counts, counts, new(from, to));

    public static Interval Of(Formula formula, ReadOnlySpan<double> least, ReadOnlySpan<double> most, Interval time)
    {
        switch (formula)
        {
            case Formula.Binary binary:
                return Of(binary.Operation, Of(binary.Left, least, most, time), Of(binary.Right, least, most, time));
            case Formula.Unary unary:
                return Of(unary.Function, Of(unary.Argument, least, most, time));
            case Formula.Choice choice:
                Interval condition = Of(choice.Condition, least, most, time).Truth;
                if (condition.IsPoint)
                {
                    return Of(condition == True ? choice.Then : choice.Otherwise, least, most, time);
                }

                return Of(choice.Then, least, most, time).Hull(Of(choice.Otherwise, least, most, time));
            default:
                return Around(formula.Evaluate(least, time.Low), formula.Evaluate(most, time.High));
        }
    }

    private static Interval Around(double a, double b)
    {
        if (double.IsNaN(a) || double.IsNaN(b))
        {
            return Anything;
        }

        return a <= b ? new(a, b) : new(b, a);
    }

    public static Interval Of(Arithmetic operation, Interval a, Interval b) =>
        operation switch
        {
            _ when a.IsPoint && b.IsPoint => Around(operation.Of(a.Low, b.Low), operation.Of(a.Low, b.Low)),
            Arithmetic.Divide when b.HasZero && (a.HasZero || !b.IsPoint) => Anything,
            Arithmetic.Power when a.Low < 0 => !b.IsPoint || !double.IsInteger(b.Low) || (b.Low < 0 && a.HasZero)
                ? Anything
                : Corners(operation, double.IsEvenInteger(b.Low) ? Of(Function.Abs, a) : a, b),
            Arithmetic.Log when b.Low <= 1 && b.High >= 1 => Anything,
            Arithmetic.Equal => a.High < b.Low || b.High < a.Low ? False : Either,
            Arithmetic.And or Arithmetic.Or => Corners(operation, a.Truth, b.Truth),
            _ => Corners(operation, a, b),
        };

    /// <summary>For an operation that is monotone in each argument.</summary>
    private static Interval Corners(Arithmetic operation, Interval a, Interval b)
    {
        double w = operation.Of(a.Low, b.Low),
            x = operation.Of(a.Low, b.High);
        double y = operation.Of(a.High, b.Low),
            z = operation.Of(a.High, b.High);
        return Around(Math.Min(Math.Min(w, x), Math.Min(y, z)), Math.Max(Math.Max(w, x), Math.Max(y, z)));
    }

    public static Interval Of(Function function, Interval x)
    {
        Interval ends = Around(function.Of(x.Low), function.Of(x.High));

        // With room for the rounding of π, so that a peak at an end is not missed.
        bool Meets(double phase, double period) =>
            Math.Floor(((x.High - phase) / period) + 1e-12) >= Math.Ceiling(((x.Low - phase) / period) - 1e-12);
        Interval Wave(double crest) =>
            new(Meets(crest + Math.PI, Math.Tau) ? -1 : ends.Low, Meets(crest, Math.Tau) ? 1 : ends.High);
        return function switch
        {
            _ when x.IsPoint => ends,
            Function.Not => Around(1 - x.Truth.Low, 1 - x.Truth.High),
            Function.Abs or Function.Cosh when x.HasZero => ends with { Low = function.Of(0) },
            Function.Sin => Wave(Math.PI / 2),
            Function.Cos => Wave(0),
            Function.Tan when Meets(Math.PI / 2, Math.PI) => Anything,
            _ => ends,
        };
    }
}
