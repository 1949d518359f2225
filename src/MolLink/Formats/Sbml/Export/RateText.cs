using System.Xml.Linq;
using MolLink.Channels;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>An arrival rate as MathML without a unit: cubic pieces, and the last value after them.</summary>
internal static class RateText
{
    /// <summary>In s. SBML has no random start, so a steady start's Poisson count arrives within this time.</summary>
    public const double Burst = 1e-6;

    /// <summary>For <see cref="Listed"/>. In Bernstein's form, which rounding cannot make negative.</summary>
    public static XElement CubicDefinition()
    {
        static XElement Rest() => Apply("minus", Number(1), Id("u"));
        XElement sum = Apply(
            "plus",
            Apply("times", Id("b0"), Rest(), Rest(), Rest()),
            Apply("times", Number(3), Id("b1"), Id("u"), Rest(), Rest()),
            Apply("times", Number(3), Id("b2"), Id("u"), Id("u"), Rest()),
            Apply("times", Id("b3"), Id("u"), Id("u"), Id("u"))
        );
        return Definition(SbmlIds.Cubic, ["u", "b0", "b1", "b2", "b3"], sum);
    }

    /// <summary>For <see cref="Searched"/>. In Horner's form, which has under a third of the terms.</summary>
    public static XElement HornerDefinition()
    {
        static XElement Step(string coefficient, XElement higher) =>
            Apply("plus", Id(coefficient), Apply("times", Id("u"), higher));
        XElement sum = Step("c0", Step("c1", Step("c2", Id("c3"))));
        return Definition(SbmlIds.Horner, ["u", "c0", "c1", "c2", "c3"], Apply("max", Number(0), sum));
    }

    /// <summary>One piece after another, for a rate that has few.</summary>
    public static XElement Listed(ArrivalRate rate)
    {
        List<RatePiece> pieces = CoarseRate.Of(rate);
        if (pieces is [var only] && IsFlat(only))
        {
            return WithBurst(Number(only.B0), rate.Present);
        }

        // MathML leaves the value undefined where two pieces hold.
        static XElement During(RatePiece piece) =>
            Apply("and", Apply("geq", Time, Number(piece.Start, Second)), Before(piece.End));
        static XElement Value(RatePiece piece) => Call(SbmlIds.Cubic, piece, [piece.B0, piece.B1, piece.B2, piece.B3]);

        XElement listed = Piecewise(pieces.Select(piece => (Value(piece), During(piece))), Number(pieces[^1].B3));
        return WithBurst(listed, rate.Present);
    }

    /// <summary>
    /// As a binary search on time, for many pieces. Readers limit a formula's depth and terms, and work it out often.
    /// </summary>
    /// <param name="pieces">From <see cref="CoarseRate"/>.</param>
    /// <param name="present">See <see cref="ArrivalRate.Present"/>.</param>
    public static XElement Searched(List<RatePiece> pieces, double present)
    {
        XElement Value(int index) =>
            Call(SbmlIds.Horner, pieces[index], pieces[index].Powers(pieces[index].Start, pieces[index].End));

        XElement search = Search([.. pieces.Select(piece => piece.Start)], Value, Before);
        return WithBurst(Piecewise([(search, Before(pieces[^1].End))], Number(pieces[^1].B3)), present);
    }

    /// <summary>Chooses among spans of time by halving them.</summary>
    /// <param name="starts">Of the spans, ascending.</param>
    /// <param name="value">Within a span, by its index.</param>
    /// <param name="isBefore">The condition that a span with this start has not begun.</param>
    public static XElement Search(double[] starts, Func<int, XElement> value, Func<double, XElement> isBefore)
    {
        XElement Among(int first, int end)
        {
            int middle = (first + end) / 2;
            return middle == first
                ? value(first)
                : Piecewise([(Among(first, middle), isBefore(starts[middle]))], Among(middle, end));
        }

        return Among(0, starts.Length);
    }

    private static XElement Definition(string id, string[] arguments, XElement body) =>
        Element(
            "functionDefinition",
            Is("id", id),
            Root(Math("lambda", arguments.Select(name => Math("bvar", Id(name))), body))
        );

    private static bool IsFlat(RatePiece piece) => piece.Floor == piece.Ceiling;

    private static XElement Before(double time) => Apply("lt", Time, Number(time, Second));

    private static XElement WithBurst(XElement rate, double present) =>
        present > 0 ? Apply("plus", rate, Piecewise([(Number(present / Burst), Before(Burst))], Number(0))) : rate;

    private static XElement Call(string function, RatePiece piece, double[] coefficients)
    {
        if (IsFlat(piece))
        {
            return Number(piece.B0);
        }

        XElement gone = Apply(
            "divide",
            Apply("minus", Time, Number(piece.Start, Second)),
            Number(piece.Length, Second)
        );
        return Math("apply", Id(function), gone, coefficients.Select(coefficient => Number(coefficient)));
    }
}
