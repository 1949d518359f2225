using System.Xml;
using System.Xml.Linq;
using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Receivers;
using MolLink.Units;
using static System.FormattableString;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>
/// Writes a receiver as SBML Level 3 Version 2, in molecules and seconds, with the channel as one more reaction.
/// </summary>
internal sealed class SbmlWriter
{
    private readonly SbmlIds ids = new();
    private readonly UnitList units = new();
    private readonly Dictionary<NamedRate, string> constants = [];
    private readonly List<XElement> parameters = [];
    private readonly IReceiver receiver;
    private readonly Network network;
    private readonly string[] species;
    private readonly string flux;
    private readonly FormulaText formulas;

    private SbmlWriter(IReceiver receiver)
    {
        (this.receiver, network, flux) = (receiver, receiver.Network, units.IdOf(Dimension.MoleculesPerSecond));
        species = [.. network.Species.Select(one => ids.For(one.Name))];
        formulas = new(index =>
            network.Species[index].IsCount ? Apply("divide", Id(species[index]), Number(1, Item)) : Id(species[index])
        );
    }

    public static string Write(Scenario scenario, IReceiver receiver, LinkChannel channel, int symbol)
    {
        var document = Element(
            "sbml",
            Is("xmlns", Core),
            Is("level", 3),
            Is("version", 2),
            new SbmlWriter(receiver).Model(scenario, channel, symbol)
        );

        // The prefix is for the units of numbers. Declared any higher, every element would be written with it.
        foreach (
            XElement math in document.Descendants(MathMl + "math").Where(math => math.Descendants(MathMl + "cn").Any())
        )
        {
            math.Add(new XAttribute(XNamespace.Xmlns + "sbml", Core));
        }

        using var text = new StringWriter();
        using (
            var xml = XmlWriter.Create(
                text,
                new XmlWriterSettings
                {
                    Indent = true,
                    NewLineChars = "\n",
                    OmitXmlDeclaration = true,
                }
            )
        )
        {
            document.WriteTo(xml);
        }

        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{text}\n";
    }

    private static XElement Notes(Scenario scenario)
    {
        XNamespace html = "http://www.w3.org/1999/xhtml";
        return Element(
            "notes",
            new XElement(
                html + "p",
                Invariant(
                    $"A receiver from MolLink {Product.Version}. Species are molecules, and kinetic laws are propensities. The parameter {SbmlIds.Symbol} chooses what is sent, 0 or 1. "
                )
                    + Invariant(
                        $"{SbmlIds.ArrivalRate} follows the channel until {scenario.Decision.Until} s, and keeps its last value after that."
                    )
            )
        );
    }

    private static XElement Rule(string id, XElement formula) =>
        Element("assignmentRule", Is("variable", id), Root(formula));

    private XElement Model(Scenario scenario, LinkChannel channel, int symbol)
    {
        Parameter(SbmlIds.Symbol, SbmlIds.Symbol, symbol, Dimensionless);
        Parameter(
            SbmlIds.Omega,
            "molecules for each nM",
            scenario.Omega,
            units.IdOf(new Dimension(Count: 1, Concentration: -1))
        );
        XElement[] reactions =
        [
            ReactionOf(
                SbmlIds.Arrival,
                new Reaction("arrival", [], [new Term(network.Input!.Value, 1)], 0),
                Id(SbmlIds.ArrivalRate)
            ),
            .. network
                .Reactions.Zip(receiver.Rates)
                .Select((pair, index) => ReactionOf(pair.First, pair.Second, index + 1)),
        ];

        Parameter(SbmlIds.ArrivalRate, SbmlIds.ArrivalRate, null, flux, constant: false);
        List<XElement> rules = [Rule(SbmlIds.ArrivalRate, ArrivalText.Rate(channel, flux))];
        foreach (
            Observable sum in receiver
                .Observables.Append(receiver.Output)
                .OfType<Observable>()
                .DistinctBy(sum => sum.Name)
                .Where(sum => !network.Species.Any(one => one.Name == sum.Name))
        )
        {
            rules.Add(
                Rule(
                    Parameter(ids.For(sum.Name), sum.Name, null, Item, constant: false),
                    Join("plus", sum.Species.Select(index => Id(species[index])))
                )
            );
        }

        foreach ((int index, Species value) in network.Species.Index().Where(entry => !entry.Item.IsCount))
        {
            Parameter(species[index], value.Name, value.Initial, Dimensionless, constant: false);
        }

        return Element(
            "model",
            new[]
            {
                Is("id", SbmlIds.Model),
                Named(scenario.Name),
                Is("substanceUnits", Item),
                Is("extentUnits", Item),
                Is("timeUnits", Second),
                Is("volumeUnits", UnitList.Femtolitre),
            },
            Notes(scenario),
            List("listOfFunctionDefinitions", [ArrivalText.CubicDefinition()]),
            List("listOfUnitDefinitions", units.Definitions),
            List(
                "listOfCompartments",
                [
                    Element(
                        "compartment",
                        Is("id", SbmlIds.Compartment),
                        Is("spatialDimensions", 3),
                        Is("size", scenario.ReceiverVolume),
                        Is("units", UnitList.Femtolitre),
                        Is("constant", true)
                    ),
                ]
            ),
            List(
                "listOfSpecies",
                network
                    .Species.Index()
                    .Where(entry => entry.Item.IsCount)
                    .Select(entry =>
                        Element(
                            "species",
                            Is("id", species[entry.Index]),
                            Named(entry.Item.Name),
                            Is("compartment", SbmlIds.Compartment),
                            Is("initialAmount", entry.Item.Initial),
                            Is("substanceUnits", Item),
                            Is("hasOnlySubstanceUnits", true),
                            Is("boundaryCondition", false),
                            Is("constant", false)
                        )
                    )
            ),
            List("listOfParameters", parameters),
            List("listOfRules", rules),
            List("listOfReactions", reactions),
            List("listOfEvents", network.Events.Select(EventOf))
        );
    }

    private string Parameter(string id, string name, double? value, string unit, bool constant = true)
    {
        parameters.Add(
            Element(
                "parameter",
                Is("id", id),
                Named(name),
                value is null ? null : Is("value", value),
                Is("units", unit),
                Is("constant", constant)
            )
        );
        return id;
    }

    private XElement ReactionOf(Reaction reaction, NamedRate given, int number)
    {
        string id =
            given.Name == UserReceiver.Degradation ? SbmlIds.Degradation : ids.For(Invariant($"reaction{number}"));
        if (reaction.Law is { } law)
        {
            return ReactionOf(id, reaction, Apply("times", Number(1, flux), formulas.Value(law)));
        }

        string name = given.Name ?? Invariant($"rate{number}");
        if (given.Name is null || !constants.TryGetValue(given, out string? constant))
        {
            constants[given] = constant = Parameter(
                id == SbmlIds.Degradation ? SbmlIds.DegradationRate : ids.For(name),
                name,
                given.Rate.Value,
                units.IdOf(given.Rate.Dimension)
            );
        }

        // A (A - 1) for 2 A.
        IEnumerable<XElement> draws = reaction.Reactants.SelectMany(term =>
            Enumerable
                .Range(0, term.Count)
                .Select(drawn =>
                    drawn == 0
                        ? Id(species[term.Species])
                        : Apply("minus", Id(species[term.Species]), Number(drawn, Item))
                )
        );
        int volumes = given.Rate.IsInMolecules ? 0 : 1 - reaction.Order;
        XElement factor =
            volumes == 0
                ? Id(constant)
                : Apply(
                    volumes > 0 ? "times" : "divide",
                    Id(constant),
                    Join("times", Enumerable.Range(0, int.Abs(volumes)).Select(_ => Id(SbmlIds.Omega)))
                );
        return ReactionOf(id, reaction, Join("times", draws.Prepend(factor)));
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
        IEnumerable<int> modifiers = (reaction.Law?.SpeciesRead() ?? [])
            .Except(reaction.Reactants.Concat(reaction.Products).Select(term => term.Species))
            .Where(index => network.Species[index].IsCount);
        return Element(
            "reaction",
            new[] { Is("id", id), Named(reaction.Name), Is("reversible", false) },
            List("listOfReactants", reaction.Reactants.Select(Reference)),
            List("listOfProducts", reaction.Products.Select(Reference)),
            List(
                "listOfModifiers",
                modifiers.Select(index => Element("modifierSpeciesReference", Is("species", species[index])))
            ),
            Element("kineticLaw", Root(law))
        );
    }

    private XElement EventOf(NetworkEvent happening) =>
        Element(
            "event",
            new[]
            {
                Is("id", ids.For("event")),
                Named(happening.Name),
                Is("useValuesFromTriggerTime", happening.UsesValuesFromTriggerTime),
            },
            Element(
                "trigger",
                Is("initialValue", happening.InitialValue),
                Is("persistent", happening.IsPersistent),
                Root(formulas.Truth(happening.Trigger))
            ),
            happening.Priority is { } priority ? Element("priority", Root(formulas.Value(priority))) : null,
            List(
                "listOfEventAssignments",
                happening.Assignments.Select(assignment =>
                    Element(
                        "eventAssignment",
                        Is("variable", species[assignment.Species]),
                        Root(
                            Apply(
                                "times",
                                Number(1, network.Species[assignment.Species].IsCount ? Item : Dimensionless),
                                formulas.Value(assignment.Value)
                            )
                        )
                    )
                )
            )
        );
}
