using System.Globalization;
using System.Xml.Linq;

namespace MolLink.Formats.Sbml.Export;

/// <summary>The elements of SBML and of its MathML.</summary>
internal static class MathText
{
    public const string Item = "item",
        Second = "second",
        Dimensionless = "dimensionless";

    public static XNamespace Core { get; } = "http://www.sbml.org/sbml/level3/version2/core";

    public static XNamespace MathMl { get; } = "http://www.w3.org/1998/Math/MathML";

    public static XElement Time =>
        Math(
            "csymbol",
            new XAttribute("encoding", "text"),
            new XAttribute("definitionURL", "http://www.sbml.org/sbml/symbols/time"),
            "time"
        );

    public static XElement Element(string name, params object?[] content) => new(Core + name, content);

    /// <summary>Null when it is empty, since older readers refuse an empty list.</summary>
    public static XElement? List(string name, IEnumerable<XElement> items) =>
        Element(name, items) is { HasElements: true } list ? list : null;

    public static XAttribute Is(string name, object value) => new(name, value);

    /// <summary>A user's text, without the few characters that XML cannot hold.</summary>
    public static XAttribute Named(string text) =>
        new(
            "name",
            string.Concat(
                text.EnumerateRunes().Select(rune => rune.Value is < 0x20 or 0xFFFE or 0xFFFF ? " " : rune.ToString())
            )
        );

    public static XElement Math(string name, params object?[] content) => new(MathMl + name, content);

    public static XElement Root(XElement formula) => Math("math", formula);

    public static XElement Id(string id) => Math("ci", id);

    public static XElement Apply(string operation, params IEnumerable<XElement> arguments) =>
        Math("apply", Math(operation), arguments);

    /// <summary>A sum or a product, of one term too.</summary>
    public static XElement Join(string operation, params IEnumerable<XElement> terms) =>
        terms.ToArray() switch
        {
            [var only] => only,
            var all => Apply(operation, all),
        };

    public static XElement Piecewise(IEnumerable<(XElement Value, XElement When)> pieces, XElement otherwise) =>
        Math("piecewise", pieces.Select(piece => Math("piece", piece.Value, piece.When)), Math("otherwise", otherwise));

    public static XElement Number(double value, string unit = Dimensionless) =>
        value.ToString("R", CultureInfo.InvariantCulture).Split('E') switch
        {
            _ when double.IsNaN(value) => Math("notanumber"),
            _ when double.IsInfinity(value) => value > 0 ? Math("infinity") : Apply("minus", Math("infinity")),
            [var digits, var power] => Math(
                "cn",
                new XAttribute(Core + "units", unit),
                Is("type", "e-notation"),
                digits,
                Math("sep"),
                int.Parse(power, CultureInfo.InvariantCulture)
            ),
            var plain => Math("cn", new XAttribute(Core + "units", unit), plain[0]),
        };
}
