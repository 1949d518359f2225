using System.Xml.Linq;
using MolLink.Channels;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>An arrival rate as MathML without a unit: cubic pieces, and the last value after them.</summary>
internal static class RateText
{
    /// <summary>In s. SBML has no random start, so a steady start's Poisson count arrives within this time.</summary>
    public const double Burst = 1e-6;

    private const double NearZero = 1e-9;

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
        string[] arguments = ["u", "b0", "b1", "b2", "b3"];
        XElement function = Math("lambda", arguments.Select(name => Math("bvar", Id(name))), sum);
        return Element("functionDefinition", Is("id", SbmlIds.Cubic), Root(function));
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

        XElement listed = Piecewise(pieces.Select(piece => (Bernstein(piece), During(piece))), Number(pieces[^1].B3));
        return WithBurst(listed, rate.Present);
    }

    /// <summary>
    /// As a binary search on time, for many pieces. Readers limit a formula's depth and terms, and work it out often.
    /// </summary>
    /// <param name="pieces">From <see cref="CoarseRate"/>.</param>
    /// <param name="present">See <see cref="ArrivalRate.Present"/>.</param>
    public static XElement Searched(List<RatePiece> pieces, double present)
    {
        XElement search = Search([.. pieces.Select(piece => piece.Start)], index => Horner(pieces[index]), Before);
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

    private static bool IsFlat(RatePiece piece) => piece.Floor == piece.Ceiling;

    private static XElement Before(double time) => Apply("lt", Time, Number(time, Second));

    private static XElement WithBurst(XElement rate, double present) =>
        present > 0 ? Apply("plus", rate, Piecewise([(Number(present / Burst), Before(Burst))], Number(0))) : rate;

    private static XElement ShareGone(RatePiece piece) =>
        Apply("divide", Apply("minus", Time, Number(piece.Start, Second)), Number(piece.Length, Second));

    private static XElement Bernstein(RatePiece piece)
    {
        double[] points = [piece.B0, piece.B1, piece.B2, piece.B3];
        return IsFlat(piece)
            ? Number(piece.B0)
            : Math("apply", Id(SbmlIds.Cubic), ShareGone(piece), points.Select(point => Number(point)));
    }

    /// <summary>
    /// Has under a third of the terms of Bernstein's form. It is written out, as libSBML's check of units is slow and
    /// warns without cause where a formula calls a function hundreds of times.
    /// </summary>
    private static XElement Horner(RatePiece piece)
    {
        if (IsFlat(piece))
        {
            return Number(piece.B0);
        }

        double[] powers = piece.Powers(piece.Start, piece.End);
        XElement sum = Number(powers[^1]);
        for (int power = powers.Length - 2; power >= 0; power--)
        {
            sum = Apply("plus", Number(powers[power]), Apply("times", ShareGone(piece), sum));
        }

        // Rounding could make it negative where it nears 0.
        return piece.Floor > NearZero * piece.Ceiling ? sum : Apply("max", Number(0), sum);
    }
}
