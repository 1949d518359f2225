using System.Xml.Linq;
using MolLink.Chemistry;
using MolLink.Formats.Text;

namespace MolLink.Formats.Sbml;

/// <summary>
/// What each id stands for in formulas, in the model's own units. Each is worked out when first needed, so rules may
/// come in any order.
/// </summary>
internal abstract class SymbolValues(SbmlDocument document, SbmlOptions options, MathReader reader, Formula time)
{
    private readonly Dictionary<string, Formula> known = [];
    private readonly List<string> open = [];

    public SbmlDocument Document => document;

    public SbmlOptions Options => options;

    public MathReader Reader => reader;

    private MathScope Scope => new(Of, time, RateOf);

    public Formula Of(string id, XElement at)
    {
        return Once(id, at, Define);

        Formula Define()
        {
            if (document.AssignmentRules.TryGetValue(id, out XElement? rule))
            {
                return Read(rule);
            }

            XElement symbol = document.Find(id, at);
            return symbol.Name.LocalName == "reaction" ? Law(symbol) : Unruled(id, symbol);
        }
    }

    public Formula Of(XElement symbol) => Of(symbol.Required("id"), symbol);

    /// <summary>The formula in a rule, a trigger or the like.</summary>
    public Formula Read(XElement holder) =>
        reader.Read(holder.MathOf() ?? throw holder.Fault($"<{holder.Name.LocalName}> has no formula"), Scope);

    /// <summary>What turns the value of a species into its amount.</summary>
    public Formula SizeFor(XElement species) =>
        document.IsConcentration(species) ? Of(document.CompartmentOf(species)) : 1;

    public Formula Stoichiometry(XElement reference)
    {
        if (reference.Child("stoichiometryMath") is { } math)
        {
            return Read(math);
        }

        return reference.Text("id") is null ? reference.Number("stoichiometry") ?? 1 : Of(reference);
    }

    public Formula? ConversionFactor(XElement species) =>
        (species.Text("conversionFactor") ?? document.Model.Text("conversionFactor")) is { } id
            ? Of(id, species)
            : null;

    /// <summary>The value of a symbol that has no assignment rule.</summary>
    protected abstract Formula Unruled(string id, XElement symbol);

    protected double Parameter(string id, XElement parameter) =>
        options.Values.TryGetValue(id, out double set)
            ? set
            : parameter.Number("value")
                ?? throw parameter.Fault($"the parameter {id} has no value; give it one with --set {id}=VALUE");

    private Formula Once(string id, XElement at, Func<Formula> work)
    {
        if (!known.TryGetValue(id, out Formula? value))
        {
            if (open.IndexOf(id) is >= 0 and var start)
            {
                string cycle = string.Join(" -> ", open.Skip(start).Append(id));
                throw at.Fault($"{id} is defined in terms of itself: {Spelling.Excerpt(cycle)}");
            }

            open.Add(id);
            known[id] = value = work();
            open.RemoveAt(open.Count - 1);
        }

        return value;
    }

    private Formula Law(XElement reaction)
    {
        string id = reaction.Required("id");
        OrderedDictionary<string, XElement> locals = SbmlDocument.LocalParameters(reaction);
        XElement math = reaction.Child("kineticLaw").MathOf()
            ?? throw reaction.Fault($"the reaction {id} has no kinetic law; give it one, or remove it");
        return reader.Read(
            math,
            new MathScope(
                (name, at) =>
                    locals.TryGetValue(name, out XElement? local) ? Parameter($"{id}.{name}", local) : Of(name, at),
                time,
                (name, at) => locals.ContainsKey(name) ? 0 : RateOf(name, at)
            )
        );
    }

    private Formula RateOf(string id, XElement at) => Once($"rateOf({id})", at, () =>
        {
            XElement symbol = document.Find(id, at);
            if (document.RateRules.TryGetValue(id, out XElement? rule))
            {
                return Read(rule);
            }

            bool Varies(string name) =>
                document.AssignmentRules.ContainsKey(name) || document.RateRules.ContainsKey(name);
            if (
                Varies(id)
                || (
                    SbmlDocument.IsSpecies(symbol)
                    && document.IsConcentration(symbol)
                    && Varies(symbol.Required("compartment"))
                )
            )
            {
                throw at.Fault(
                    $"rateOf({id}) is not supported, because a rule sets it or its compartment; write the rate out"
                );
            }

            if (!SbmlDocument.IsSpecies(symbol) || !SbmlDocument.Reacts(symbol))
            {
                return 0;
            }

            IEnumerable<Formula> Flows(XElement reaction, IEnumerable<XElement> side, double sign) =>
                side.Where(reference => reference.Text("species") == id)
                    .Select(reference => sign * Stoichiometry(reference) * Of(reaction));
            if (!options.Deterministic)
            {
                throw at.Fault($"rateOf({id}) has no meaning for a count that jumps; try --deterministic");
            }

            IEnumerable<Formula> flows = document.Reactions.SelectMany(reaction =>
                Flows(reaction, SbmlDocument.Reactants(reaction), -1)
                    .Concat(Flows(reaction, SbmlDocument.Products(reaction), 1))
            );
            return MathOperators.Apply("plus", [.. flows], null)! * (ConversionFactor(symbol) ?? 1) / SizeFor(symbol);
        });
}
