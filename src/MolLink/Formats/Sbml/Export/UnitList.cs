using System.Xml.Linq;
using MolLink.Units;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>Defines each unit that an export uses.</summary>
internal sealed class UnitList
{
    public const string Femtolitre = "fL";

    private readonly Dictionary<string, XElement[]> units = new() { [Femtolitre] = [Unit("litre", 1, -15)] };

    public IEnumerable<XElement> Definitions =>
        units.Select(unit => Element("unitDefinition", Is("id", unit.Key), List("listOfUnits", unit.Value)));

    /// <summary>Such as <c>per_nM_per_s</c>, for powers of molecules, nM and s.</summary>
    public string IdOf(Dimension dimension)
    {
        (string Name, int Power)[] parts =
        [
            (Item, dimension.Count),
            ("nM", dimension.Concentration),
            ("s", dimension.Time),
        ];
        string id = string.Join(
            '_',
            parts.Where(part => part.Power != 0).OrderBy(part => part.Power < 0).Select(Spelt)
        );
        XElement[] factors =
        [
            Unit(Item, dimension.Count),
            Unit("mole", dimension.Concentration, -9),
            Unit("litre", -dimension.Concentration),
            Unit(Second, dimension.Time),
        ];
        units.TryAdd(id, [.. factors.Where(factor => (int)factor.Attribute("exponent")! != 0)]);
        return id;
    }

    private static string Spelt((string Name, int Power) part)
    {
        string name = part.Power < 0 ? "per_" + part.Name : part.Name;
        return int.Abs(part.Power) > 1 ? FormattableString.Invariant($"{name}{int.Abs(part.Power)}") : name;
    }

    private static XElement Unit(string kind, int exponent, int scale = 0) =>
        Element("unit", Is("kind", kind), Is("exponent", exponent), Is("scale", scale), Is("multiplier", 1));
}
