using System.Xml.Linq;
using static System.FormattableString;

namespace MolLink.Formats.Sbml;

/// <summary>How many molecules a unit of substance is. docs/sbml.md states the rule.</summary>
internal sealed class AmountRule
{
    private readonly SbmlUnits units;
    private readonly bool asCounts;
    private readonly double unstated, scale = 1;

    public AmountRule(InitialValues initial, SbmlUnits units, List<string> notices)
    {
        (SbmlDocument document, SbmlOptions options) = (initial.Document, initial.Options);
        (this.units, asCounts) = (units, options.Amounts == SbmlAmounts.Counts);
        XElement[] bare = [.. document.Species.Where(species => units.SubstanceOf(species) is null)];
        double largest = bare.Where(species => !document.AssignmentRules.ContainsKey(species.Required("id"))).Select(initial.Amount).DefaultIfEmpty().Max();
        bool asMoles = options.Amounts == SbmlAmounts.Units || options.Volume is not null || (largest > 0 && largest * SbmlUnits.Avogadro <= Limits.Molecules);
        unstated = asMoles ? SbmlUnits.Avogadro : 1;
        double[] sizes = [.. document.Species.Select(PerUnit).Distinct()];
        Conversion = asCounts ? "Amounts are taken as counts of molecules, as asked."
            : sizes is [] or [1] ? "Amounts are counts of molecules."
            : $"Amounts are converted to molecules, at {string.Join(" or ", sizes.Take(4).Select(size => Invariant($"{size:G6}")))} to the model's unit of substance; --amounts counts takes them as they stand.";
        if (bare.Length > 0 && options.Amounts == SbmlAmounts.Auto)
        {
            notices.Add($"the model states no unit of substance{(bare.Length < document.Species.Length ? $" for {bare[0].Text("id")}" : "")}, so amounts are taken as "
                + (asMoles ? "moles; --amounts counts takes them as molecules" : "counts of molecules; --amounts units or --volume takes them as moles"));
        }

        if (options.Volume is { } volume)
        {
            double Litres(XElement compartment) => initial.Number(compartment) * (units.Litres(compartment) ?? 1);
            XElement main = document.Compartments.Where(compartment => compartment.Number("spatialDimensions") is null or 3).MaxBy(Litres)
                ?? throw new ScenarioException(null, "the model has no compartment of three dimensions", "--volume");
            scale = volume is >= 1e-30 and <= 1e6 ? volume / Litres(main) : throw new ScenarioException(null, "expected a volume from 1e-30 to 1e6 litres", "--volume");
            Conversion += Invariant($" The model is scaled by {scale:G6}, at the same concentrations, so that {main.Text("id")} holds {volume:G6} litres.");
        }
    }

    /// <summary>What was done, in sentences.</summary>
    public string Conversion { get; }

    public double? PerExtent => scale * (asCounts ? 1 : units.MoleculesInExtent);

    public double PerUnit(XElement species) => scale * (asCounts ? 1 : units.SubstanceOf(species) is not { } unit ? unstated
        : units.Molecules(unit) ?? throw species.Fault($"{species.Text("id")} is measured in \"{unit}\", which is not a number of moles or items; try --amounts counts"));
}
