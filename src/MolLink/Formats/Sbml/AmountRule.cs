using System.Xml.Linq;
using static System.FormattableString;

namespace MolLink.Formats.Sbml;

/// <summary>How many molecules a unit of substance is. docs/sbml.md states the rule.</summary>
internal sealed class AmountRule
{
    /// <summary>How <see cref="Conversion"/> starts when a unit of substance is one molecule.</summary>
    public const string Unconverted = "Amounts are counts of molecules.";

    private readonly SbmlUnits units;
    private readonly bool asCounts,
        keepsUnits;
    private readonly double unstated,
        scale = 1;

    public AmountRule(InitialValues initial, SbmlUnits units, List<string> notices)
    {
        (SbmlDocument document, SbmlOptions options) = (initial.Document, initial.Options);
        (this.units, asCounts) = (units, options.Amounts == SbmlAmounts.Counts);
        XElement[] bare = [.. document.Species.Where(species => units.SubstanceOf(species) is null)];
        UnstatedUnit assumed = UnstatedUnit.Of(bare, initial, units);
        (unstated, keepsUnits) = (assumed.Molecules, options.Deterministic);
        double[] sizes = [.. document.Species.Select(MoleculesPerUnit).Distinct()];
        string factors = string.Join(" or ", sizes.Take(4).Select(size => Invariant($"{size:G6}")));
        Conversion = sizes switch
        {
            _ when asCounts => "Amounts are taken as counts of molecules, as asked.",
            [] or [1] => Unconverted,
            _ => $"Amounts are converted to molecules, at {factors} to the model's unit of substance; "
                + "--amounts counts takes them as they stand.",
        };
        if (bare.Length > 0 && options.Amounts == SbmlAmounts.Auto)
        {
            string which = bare.Length < document.Species.Length ? $" for {bare[0].Text("id")}" : "";
            notices.Add($"the model states no unit of substance{which}, so amounts are taken as {assumed.Reason}");
        }

        notices.AddRange(MixedScales(document).Take(1));
        if (options.Volume is { } volume)
        {
            double Litres(XElement compartment) => initial.Number(compartment) * (units.Litres(compartment) ?? 1);
            XElement main = document
                .Compartments.Where(compartment => compartment.Number("spatialDimensions") is null or 3)
                .MaxBy(Litres)
                ?? throw new ScenarioException(null, "the model has no compartment of three dimensions", "--volume");
            if (volume is not (>= 1e-30 and <= 1e6))
            {
                throw new ScenarioException(null, "expected a volume from 1e-30 to 1e6 litres", "--volume");
            }

            scale = volume / Litres(main);
            Conversion +=
                Invariant($" The model is scaled by {scale:G6}, at the same concentrations, ")
                + Invariant($"so that {main.Text("id")} holds {volume:G6} litres.");
        }
    }

    /// <summary>What was done, in sentences.</summary>
    public string Conversion { get; }

    /// <summary>What the network holds for one unit of a reaction's extent.</summary>
    public double? PerExtent => keepsUnits ? 1 : scale * (asCounts ? 1 : units.MoleculesInExtent);

    /// <summary>
    /// What the network holds for one unit of a species' amount. Rate equations stay in the model's units, so that no
    /// conversion can round a value off a threshold.
    /// </summary>
    public double PerUnit(XElement species) => keepsUnits ? 1 : MoleculesPerUnit(species);

    public double MoleculesPerUnit(XElement species)
    {
        if (asCounts)
        {
            return scale;
        }

        if (units.SubstanceOf(species) is not { } unit)
        {
            return scale * unstated;
        }

        return scale * units.Molecules(unit)
            ?? throw species.Fault(
                $"{species.Text("id")} is measured in \"{unit}\", which is not a number of moles or items; "
                    + "try --amounts counts"
            );
    }

    private IEnumerable<string> MixedScales(SbmlDocument document)
    {
        foreach (XElement reaction in document.Model.Text("conversionFactor") is null ? document.Reactions : [])
        {
            XElement[] plain =
            [
                .. document.Changed(reaction).Where(species => species.Text("conversionFactor") is null),
            ];
            double Ratio(XElement species) => MoleculesPerUnit(species) / MoleculesPerUnit(plain[0]);
            if (Array.Find(plain, species => Math.Abs(Ratio(species) - 1) > 1e-6) is { } other)
            {
                yield return $"{reaction.Text("id")} changes {plain[0].Text("id")} and {other.Text("id")}, "
                    + Invariant($"whose units of substance are as 1 to {Ratio(other):G6}. ")
                    + "SBML adds its law to each as it stands, so their changes in molecules are in that ratio too; "
                    + "give them one unit, or use --amounts counts";
            }
        }
    }
}
