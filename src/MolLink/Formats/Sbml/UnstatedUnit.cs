using System.Xml.Linq;

namespace MolLink.Formats.Sbml;

/// <summary>The molecules in a unit of substance for species that state none, and the notice that says why.</summary>
internal sealed record UnstatedUnit(double Molecules, string Reason)
{
    private static readonly UnstatedUnit Moles = new(
        SbmlUnits.Avogadro,
        "moles; --amounts counts takes them as molecules"
    );
    private static readonly UnstatedUnit Counts = new(
        1,
        "counts of molecules; --amounts units or --volume takes them as moles"
    );

    /// <param name="bare">The species that state no unit.</param>
    /// <param name="initial">Their amounts, and what the user asked for.</param>
    /// <param name="units">Those of the other species.</param>
    public static UnstatedUnit Of(XElement[] bare, InitialValues initial, SbmlUnits units)
    {
        (SbmlDocument document, SbmlOptions options) = (initial.Document, initial.Options);
        if (options.Amounts == SbmlAmounts.Units)
        {
            return Moles;
        }

        // One law moves all the species of a reaction, so they share a scale.
        XElement[] partners = [.. Partners(bare, document).Where(species => Size(species) is not null)];
        if (partners.Select(Size).Distinct().ToArray() is [double shared] && (document.Level > 2 || shared == 1))
        {
            return new(shared, $"being in the unit of {partners[0].Text("id")}, which shares a reaction with them");
        }

        // Level 2's default is a mole, and a model that names moles elsewhere is not a model of counts.
        if (options.Volume is not null || (document.Level == 2 && document.Species.Any(species => Size(species) > 1)))
        {
            return Moles;
        }

        double largest = bare.Where(species => !document.AssignmentRules.ContainsKey(species.Required("id")))
            .Select(initial.Amount)
            .DefaultIfEmpty()
            .Max();
        return largest > 0 && largest * SbmlUnits.Avogadro <= Limits.Molecules ? Moles : Counts;

        double? Size(XElement species) => units.Molecules(units.SubstanceOf(species));
    }

    private static IEnumerable<XElement> Partners(XElement[] species, SbmlDocument document)
    {
        HashSet<XElement> wanted = [.. species];
        return document.Reactions.Select(document.Changed).Where(wanted.Overlaps).SelectMany(changed => changed);
    }
}
