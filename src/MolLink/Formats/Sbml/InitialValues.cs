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
            string? problem =
                document.AssignmentRules.ContainsKey(id)
                    ? "an assignment rule sets this at all times; set what the rule reads"
                : !double.IsFinite(value) ? "expected a finite number"
                : settable.Contains(id) ? null
                : locals.Length > 0 ? $"this is a local parameter; write {string.Join(" or ", locals)}"
                : $"the model has no such species, parameter or compartment{Spelling.ByNearness(id, settable).Select(nearest => $"; the nearest is {nearest}").FirstOrDefault()}";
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
            "compartment" => (
                set ?? symbol.Number("size") ?? Assume(1, $"the compartment {id} has no size, and is given size 1")
            )
                is > 0
                    and < double.PositiveInfinity
                    and var size
                ? size
                : throw symbol.Fault($"the compartment {id} must have a finite size above 0; try --set {id}=1"),
            _ => symbol.Number("initialAmount") is { } amount ? (set ?? amount) / SizeFor(symbol)
            : symbol.Number("initialConcentration") is { } concentration
                ? (set ?? concentration) * (Document.IsConcentration(symbol) ? 1 : Of(Document.CompartmentOf(symbol)))
            : set ?? Assume(0, $"the species {id} has no initial amount, and starts at 0"),
        };
    }

    private double Assume(double value, string notice)
    {
        notices.Add(notice);
        return value;
    }
}
