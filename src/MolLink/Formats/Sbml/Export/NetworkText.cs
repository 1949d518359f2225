using System.Xml.Linq;
using MolLink.Chemistry;
using MolLink.Receivers;
using MolLink.Units;
using static System.FormattableString;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>The species, reactions and events of a network as SBML. It adds the parameters that they use.</summary>
internal sealed class NetworkText
{
    private readonly Network network;
    private readonly SbmlIds ids;
    private readonly UnitList units;
    private readonly ParameterList parameters;
    private readonly Dictionary<NamedRate, string> constants = [];
    private readonly string[] species;
    private readonly FormulaText formulas;

    public NetworkText(Network network, SbmlIds ids, UnitList units, ParameterList parameters)
    {
        (this.network, this.ids, this.units, this.parameters) = (network, ids, units, parameters);
        Flux = units.IdOf(Dimension.MoleculesPerSecond);
        species = [.. network.Species.Select(one => ids.For(one.Name))];
        formulas = new(index =>
            IsCount(index) ? Apply("divide", Id(species[index]), Number(1, Item)) : Id(species[index])
        );
    }

    /// <summary>The id of molecules a second.</summary>
    public string Flux { get; }

    private IEnumerable<int> Indices => Enumerable.Range(0, species.Length);

    public IEnumerable<XElement> Species() =>
        Indices
            .Where(IsCount)
            .Select(index =>
                Element(
                    "species",
                    Is("id", species[index]),
                    Named(network.Species[index].Name),
                    Is("compartment", SbmlIds.Compartment),
                    Is("initialAmount", network.Species[index].Initial),
                    Is("substanceUnits", Item),
                    Is("hasOnlySubstanceUnits", true),
                    Is("boundaryCondition", false),
                    Is("constant", false)
                )
            );

    /// <summary>What is no count of molecules is a parameter in SBML.</summary>
    public void AddValuesOfEvents()
    {
        foreach (int index in Indices.Where(index => !IsCount(index)))
        {
            Species value = network.Species[index];
            parameters.Variable(species[index], value.Name, value.Initial, Dimensionless);
        }
    }

    public XElement Sum(Observable sum) => Join("plus", sum.Species.Select(index => Id(species[index])));

    /// <summary>The reaction that stands for the channel. A link has one arrival rate, and so one input.</summary>
    public XElement Arrival()
    {
        var arrival = new Reaction("arrival", [], [new Term(network.Inputs.Single(), 1)], 0);
        return ReactionOf(SbmlIds.Arrival, arrival, Id(SbmlIds.ArrivalRate));
    }

    /// <param name="rates">One for each reaction.</param>
    public IEnumerable<XElement> Reactions(IReadOnlyList<NamedRate> rates) =>
        network.Reactions.Select((reaction, index) => ReactionOf(reaction, rates[index], index + 1));

    /// <param name="idOf">By the event's index.</param>
    public IEnumerable<XElement> Events(Func<int, string> idOf) =>
        network.Events.Select((happening, index) => EventOf(idOf(index), happening));

    private bool IsCount(int index) => network.Species[index].IsCount;

    private XElement ReactionOf(Reaction reaction, NamedRate given, int number)
    {
        bool isDegradation = given.Name == UserReceiver.Degradation;
        string id = isDegradation ? SbmlIds.Degradation : ids.For(Invariant($"reaction{number}"));
        XElement law = reaction.Law is { } formula
            ? Apply("times", Number(1, Flux), formulas.Value(formula))
            : MassAction(reaction, given.Rate, ConstantOf(given, number));
        return ReactionOf(id, reaction, law);
    }

    /// <summary>The id of a rate's parameter. Reactions share one that has a name.</summary>
    private string ConstantOf(NamedRate given, int number)
    {
        if (given.Name is not null && constants.TryGetValue(given, out string? known))
        {
            return known;
        }

        string name = given.Name ?? Invariant($"rate{number}");
        string id = given.Name == UserReceiver.Degradation ? SbmlIds.DegradationRate : ids.For(name);
        parameters.Constant(id, name, given.Rate.Value, units.IdOf(given.Rate.Dimension));
        constants[given] = id;
        return id;
    }

    private XElement MassAction(Reaction reaction, ReactionRate rate, string constant)
    {
        // A (A - 1) for 2 A.
        XElement Left(Term term, int drawn) =>
            drawn == 0 ? Id(species[term.Species]) : Apply("minus", Id(species[term.Species]), Number(drawn, Item));

        IEnumerable<XElement> draws = reaction.Reactants.SelectMany(term => Enumerable.Range(0, term.Count), Left);
        int volumes = rate.IsInMolecules ? 0 : 1 - reaction.Order;
        if (volumes == 0)
        {
            return Join("times", draws.Prepend(Id(constant)));
        }

        XElement omegas = Join("times", Enumerable.Range(0, int.Abs(volumes)).Select(_ => Id(SbmlIds.Omega)));
        return Join("times", draws.Prepend(Apply(volumes > 0 ? "times" : "divide", Id(constant), omegas)));
    }

    private XElement ReactionOf(string id, Reaction reaction, XElement law)
    {
        XElement Reference(Term term) =>
            Element(
                "speciesReference",
                Is("species", species[term.Species]),
                Is("stoichiometry", term.Count),
                Is("constant", true)
            );
        XElement Modifier(int index) => Element("modifierSpeciesReference", Is("species", species[index]));

        IEnumerable<int> modifiers = (reaction.Law?.SpeciesRead() ?? [])
            .Except(reaction.Reactants.Concat(reaction.Products).Select(term => term.Species))
            .Where(IsCount);
        return Element(
            "reaction",
            Is("id", id),
            Named(reaction.Name),
            Is("reversible", false),
            List("listOfReactants", reaction.Reactants.Select(Reference)),
            List("listOfProducts", reaction.Products.Select(Reference)),
            List("listOfModifiers", modifiers.Select(Modifier)),
            Element("kineticLaw", Root(law))
        );
    }

    private XElement EventOf(string id, NetworkEvent happening)
    {
        XElement Assignment((int Species, Formula Value) set)
        {
            XElement one = Number(1, IsCount(set.Species) ? Item : Dimensionless);
            XElement value = Apply("times", one, formulas.Value(set.Value));
            return Element("eventAssignment", Is("variable", species[set.Species]), Root(value));
        }

        return Element(
            "event",
            Is("id", id),
            Named(happening.Name),
            Is("useValuesFromTriggerTime", happening.UsesValuesFromTriggerTime),
            Element(
                "trigger",
                Is("initialValue", happening.InitialValue),
                Is("persistent", happening.IsPersistent),
                Root(formulas.Truth(happening.Trigger))
            ),
            happening.Priority is { } priority ? Element("priority", Root(formulas.Value(priority))) : null,
            List("listOfEventAssignments", happening.Assignments.Select(Assignment))
        );
    }
}
