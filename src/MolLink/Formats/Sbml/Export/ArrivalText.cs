using System.Xml.Linq;
using MolLink.Channels;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>
/// The arrival rate as MathML: the symbol's rate of release, times a shape in time that the symbols share.
/// </summary>
internal static class ArrivalText
{
    /// <summary>In s. SBML has no random start, so a steady start's Poisson count arrives within this time.</summary>
    public const double Burst = 1e-6;

    /// <summary>In Bernstein's form, which rounding cannot make negative.</summary>
    public static XElement CubicDefinition()
    {
        static XElement Rest() => Apply("minus", Number(1), Id("u"));
        string[] arguments = ["u", "b0", "b1", "b2", "b3"];
        return Element(
            "functionDefinition",
            Is("id", SbmlIds.Cubic),
            Root(
                Math(
                    "lambda",
                    arguments.Select(name => Math("bvar", Id(name))),
                    Apply(
                        "plus",
                        Apply("times", Id("b0"), Rest(), Rest(), Rest()),
                        Apply("times", Number(3), Id("b1"), Id("u"), Rest(), Rest()),
                        Apply("times", Number(3), Id("b2"), Id("u"), Id("u"), Rest()),
                        Apply("times", Id("b3"), Id("u"), Id("u"), Id("u"))
                    )
                )
            )
        );
    }

    /// <param name="channel">What arrives.</param>
    /// <param name="unit">The id of molecules a second.</param>
    public static XElement Rate(LinkChannel channel, string unit)
    {
        if (channel is MeasuredRates || channel.Background > 0)
        {
            // The symbols share no shape.
            return Apply(
                "times",
                Number(1, unit),
                Piecewise(
                    Enumerable
                        .Range(0, channel.Symbols)
                        .Select(symbol =>
                            (Course(channel.Rate(symbol)), Apply("eq", Id(SbmlIds.Symbol), Number(symbol)))
                        ),
                    Number(0)
                )
            );
        }

        int strongest = Enumerable.Range(0, channel.Symbols).MaxBy(symbol => channel.Release(0, symbol));
        double most = channel.Release(0, strongest);
        ArrivalRate shape = channel.Rate(strongest).Times(most > 0 ? 1 / most : 0);
        XElement release = Piecewise(
            Enumerable
                .Range(0, channel.Symbols)
                .Select(symbol =>
                    (Number(channel.Release(0, symbol), unit), Apply("eq", Id(SbmlIds.Symbol), Number(symbol)))
                ),
            Number(0, unit)
        );
        return Apply("times", release, Course(shape));
    }

    private static XElement Course(ArrivalRate shape)
    {
        List<RatePiece> pieces = CoarseRate.Of(shape);
        XElement course =
            pieces is [var only] && only.Floor == only.Ceiling
                ? Number(only.B0)
                : Piecewise(pieces.Select(piece => (Cubic(piece), During(piece))), Number(pieces[^1].B3));
        return shape.Present > 0
            ? Apply("plus", course, Piecewise([(Number(shape.Present / Burst), Before(Burst))], Number(0)))
            : course;
    }

    // MathML leaves the value undefined where two pieces hold.
    private static XElement During(RatePiece piece) =>
        Apply("and", Apply("geq", Time, Number(piece.Start, Second)), Before(piece.End));

    private static XElement Before(double time) => Apply("lt", Time, Number(time, Second));

    private static XElement Cubic(RatePiece piece) =>
        piece.Floor == piece.Ceiling
            ? Number(piece.B0)
            : Math(
                "apply",
                Id(SbmlIds.Cubic),
                Apply("divide", Apply("minus", Time, Number(piece.Start, Second)), Number(piece.Length, Second)),
                Number(piece.B0),
                Number(piece.B1),
                Number(piece.B2),
                Number(piece.B3)
            );
}
