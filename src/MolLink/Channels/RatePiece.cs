using System.Runtime.CompilerServices;

namespace MolLink.Channels;

/// <summary>
/// A cubic over one span of time, in Bernstein's form: it lies between its least and greatest coefficient.
/// </summary>
internal readonly record struct RatePiece(double Start, double End, double B0, double B1, double B2, double B3)
{
    public double Length => End - Start;

    public double Floor => Math.Min(Math.Min(B0, B1), Math.Min(B2, B3));

    public double Ceiling => Math.Max(Math.Max(B0, B1), Math.Max(B2, B3));

    public double Area => Length * (B0 + B1 + B2 + B3) / 4;

    /// <summary>Through four evenly spaced values, but never below zero.</summary>
    public static RatePiece Through(double start, double end, double y0, double y1, double y2, double y3) =>
        new(
            start,
            end,
            y0,
            Math.Max(0, y0 + (((18 * (y1 - y0)) - (9 * (y2 - y0)) + (2 * (y3 - y0))) / 6)),
            Math.Max(0, y3 + (((18 * (y2 - y3)) - (9 * (y1 - y3)) + (2 * (y0 - y3))) / 6)),
            y3
        );

    public double At(double time) => Until(time).B3;

    /// <summary>The area of <see cref="Until"/>, found sooner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AreaUntil(double time)
    {
        double span = time - Start,
            u = span / Length,
            v = 1 - u,
            two = B0 + B1,
            three = two + B2;
        return span * ((v * v * ((B0 * v) + (1.5 * two * u))) + (u * u * ((three * v) + (0.25 * (three + B3) * u))));
    }

    /// <summary>The same curve, ending at <paramref name="time"/> (de Casteljau).</summary>
    public RatePiece Until(double time)
    {
        double u = (time - Start) / Length;
        double a = Mix(B0, B1, u),
            b = Mix(B1, B2, u),
            c = Mix(B2, B3, u),
            ab = Mix(a, b, u);
        return new RatePiece(Start, time, B0, a, ab, Mix(ab, Mix(b, c, u), u));
    }

    /// <summary>The curve over a span, in powers of the share of that span gone by.</summary>
    public double[] Powers(double from, double until)
    {
        double linear = 3 * (B1 - B0),
            square = 3 * (B2 - B1 - (B1 - B0)),
            cube = B3 - B0 - (3 * (B2 - B1));
        double offset = (from - Start) / Length,
            span = (until - from) / Length;
        return
        [
            At(from),
            span * (linear + (offset * ((2 * square) + (3 * cube * offset)))),
            span * span * (square + (3 * cube * offset)),
            span * span * span * cube,
        ];
    }

    public RatePiece Plus(double rate) => new(Start, End, B0 + rate, B1 + rate, B2 + rate, B3 + rate);

    /// <summary>With another piece over the same span.</summary>
    public RatePiece Plus(RatePiece other) =>
        new(Start, End, B0 + other.B0, B1 + other.B1, B2 + other.B2, B3 + other.B3);

    public RatePiece Times(double factor) => new(Start, End, factor * B0, factor * B1, factor * B2, factor * B3);

    /// <summary>
    /// How many of the arrivals in this piece are left at its end, when each degrades at the given rate.
    /// </summary>
    public double Surviving(double degradation)
    {
        // The integrals m_k of v^k exp(-x v) over [0, 1], where v runs back from the end. Each recurrence is used where
        // it is stable.
        double x = degradation * Length,
            decay = Math.Exp(-x);
        Span<double> m = stackalloc double[4];
        if (x > 4)
        {
            m[0] = (1 - decay) / x;
            for (int k = 1; k < 4; k++)
            {
                m[k] = ((k * m[k - 1]) - decay) / x;
            }
        }
        else
        {
            double higher = 0;
            for (int k = 40; k > 0; k--)
            {
                m[Math.Min(k - 1, 3)] = higher = ((x * higher) + decay) / k;
            }
        }

        return Length
            * (
                (B3 * m[0])
                + (3 * (B2 - B3) * m[1])
                + (3 * (B3 - (2 * B2) + B1) * m[2])
                + ((B0 - B3 + (3 * (B2 - B1))) * m[3])
            );
    }

    private static double Mix(double from, double to, double share) => from + ((to - from) * share);
}
