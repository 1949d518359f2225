using System.Xml.Linq;

namespace MolLink.Formats.Sbml;

/// <summary>
/// The sizes of a model's units. Each is null where the model does not state the unit, or states one of another kind.
/// </summary>
internal sealed class SbmlUnits(SbmlDocument document)
{
    public const double Avogadro = 6.02214076e23;

    private readonly OrderedDictionary<string, XElement> definitions = SbmlDocument.Index(
        document.Model.Items("listOfUnitDefinitions", "unitDefinition"),
        "id"
    );

    public double? Seconds => Size(Default("time"), ("second", 1, 1));

    public double? MoleculesInExtent =>
        Molecules(document.Level == 2 ? Default("substance") : document.Model.Text("extentUnits"));

    /// <summary>Null also for Level 2's mole, when the model leaves it at that.</summary>
    public string? SubstanceOf(XElement species) =>
        (species.Text("substanceUnits") ?? Default("substance")) is { } unit
        && (unit != "substance" || definitions.ContainsKey(unit))
            ? unit
            : null;

    public double? Molecules(string? unit) =>
        Size(unit, ("mole", 1, Avogadro), ("item", 1, 1), ("dimensionless", 1, 1), ("avogadro", 1, Avogadro));

    public double? Litres(XElement compartment) =>
        Size(
            compartment.Text("units") ?? Default("volume"),
            ("litre", 1, 1),
            ("liter", 1, 1),
            ("metre", 3, 1000),
            ("meter", 3, 1000)
        );

    private string? Default(string kind) => document.Level == 2 ? kind : document.Model.Text($"{kind}Units");

    private double? Size(string? unit, params (string Kind, double Exponent, double Size)[] bases)
    {
        (string Kind, double Exponent, double Factor)[] Parts()
        {
            if (unit is null)
            {
                return [];
            }

            if (!definitions.TryGetValue(unit, out XElement? definition))
            {
                return [(unit, 1, 1)];
            }

            return
            [
                .. definition
                    .Items("listOfUnits", "unit")
                    .Select(part =>
                        (
                            part.Required("kind"),
                            part.Number("exponent") ?? 1,
                            (part.Number("multiplier") ?? 1) * Math.Pow(10, part.Number("scale") ?? 0)
                        )
                    ),
            ];
        }

        (string Kind, double Exponent, double Factor)[] parts = Parts();
        double factor = parts.Aggregate(1.0, (product, part) => product * Math.Pow(part.Factor, part.Exponent));
        if (!double.IsFinite(factor) || factor <= 0)
        {
            throw definitions[unit!].Fault($"the unit {unit} must have a finite size above 0");
        }

        return (parts.Length > 1 ? Array.FindAll(parts, part => part.Kind != "dimensionless") : parts) is [var only]
            ? bases
                .Where(known => known.Kind == only.Kind && known.Exponent == only.Exponent)
                .Select(known => (double?)(known.Size * factor))
                .FirstOrDefault()
            : null;
    }
}
