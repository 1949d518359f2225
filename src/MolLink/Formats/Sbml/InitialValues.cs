using System.Xml.Linq;
using MolLink.Chemistry;
using MolLink.Formats.Text;

namespace MolLink.Formats.Sbml;

/// <summary>The values at time 0: those that the user sets, then initial assignments, then attributes.</summary>
internal sealed class InitialValues : SymbolValues
{
    private readonly List<string> notices;

    public InitialValues(SbmlDocument document, SbmlOptions options, List<string> notices)
        : base(document, options, new MathReader(document.Functions), 0)
    {
        this.notices = notices;
        string[] settable =
        [
            .. document.Symbols.Where(symbol => symbol.Value.Name.LocalName != "reaction").Select(symbol => symbol.Key),
            .. document.Reactions.SelectMany(reaction =>
                SbmlDocument.LocalParameters(reaction).Keys.Select(local => $"{reaction.Text("id")}.{local}")
            ),
        ];
        foreach ((string id, double value) in options.Values)
        {
            string[] locals = [.. settable.Where(name => name.EndsWith($".{id}", StringComparison.Ordinal)).Take(5)];
            string? Problem()
            {
                if (document.AssignmentRules.ContainsKey(id))
                {
                    return "an assignment rule sets this at all times; set what the rule reads";
                }

                if (!double.IsFinite(value))
                {
                    return "expected a finite number";
                }

                if (settable.Contains(id))
                {
                    return null;
                }

                if (locals.Length > 0)
                {
                    return $"this is a local parameter; write {string.Join(" or ", locals)}";
                }

                return "the model has no such species, parameter or compartment"
                    + Spelling
                        .ByNearness(id, settable)
                        .Select(nearest => $"; the nearest is {nearest}")
                        .FirstOrDefault();
            }

            string? problem = Problem();
            if (problem is not null)
            {
                throw new ScenarioException(Spelling.Excerpt(id), problem, "--set");
            }
        }
    }

    public double Number(XElement symbol) => Of(symbol).Evaluate([]);

    /// <summary>In the species' unit of substance.</summary>
    public double Amount(XElement species) => Number(species) * SizeFor(species).Evaluate([]);

    protected override Formula Unruled(string id, XElement symbol)
    {
        double? set = Options.Values.TryGetValue(id, out double value) ? value : null;
        if (set is null && Document.InitialAssignments.TryGetValue(id, out XElement? assignment))
        {
            return Read(assignment);
        }

        return symbol.Name.LocalName switch
        {
            "parameter" => Parameter(id, symbol),
            "speciesReference" => set ?? symbol.Number("stoichiometry") ?? 1,
            "compartment" => CompartmentSize(id, symbol, set),
            _ => SpeciesValue(id, symbol, set),
        };
    }

    private double CompartmentSize(string id, XElement compartment, double? set)
    {
        double size = set
            ?? compartment.Number("size")
            ?? Assume(1, $"the compartment {id} has no size, and is given size 1");
        if (size is not (> 0 and < double.PositiveInfinity))
        {
            throw compartment.Fault($"the compartment {id} must have a finite size above 0; try --set {id}=1");
        }

        return size;
    }

    private Formula SpeciesValue(string id, XElement species, double? set)
    {
        if (species.Number("initialAmount") is { } amount)
        {
            return (set ?? amount) / SizeFor(species);
        }

        if (species.Number("initialConcentration") is { } concentration)
        {
            return (set ?? concentration)
                * (Document.IsConcentration(species) ? 1 : Of(Document.CompartmentOf(species)));
        }

        return set ?? Assume(0, $"the species {id} has no initial amount, and starts at 0");
    }

    private double Assume(double value, string notice)
    {
        notices.Add(notice);
        return value;
    }
}
