using System.Xml.Linq;

namespace MolLink.Bench;

/// <summary>A mass-action reaction. Each side lists distinct species, with spaces between.</summary>
internal sealed record Reaction(string Reactants, string Products, double Rate);

/// <summary>A well-mixed network in molecule counts, and how long one trial of it runs.</summary>
/// <param name="Name">Names its file.</param>
/// <param name="Until">The end of a trial.</param>
/// <param name="Records">How many times after 0 a trial is recorded.</param>
/// <param name="Initial">The counts at time 0; any other species starts at none.</param>
/// <param name="Reactions">The reactions.</param>
internal sealed record Network(
    string Name,
    int Until,
    int Records,
    IReadOnlyDictionary<string, int> Initial,
    IReadOnlyList<Reaction> Reactions
)
{
    private static readonly XNamespace Sbml = "http://www.sbml.org/sbml/level3/version2/core",
        MathML = "http://www.w3.org/1998/Math/MathML";

    public XElement ToSbml()
    {
        IEnumerable<string> species = Reactions
            .SelectMany(reaction => Names($"{reaction.Reactants} {reaction.Products}"))
            .Distinct();
        return Element(
            "sbml",
            [("level", 3), ("version", 2)],
            Element(
                "model",
                [("substanceUnits", "item"), ("extentUnits", "item")],
                Element(
                    "listOfCompartments",
                    [],
                    Element("compartment", [("id", "cell"), ("size", 1), ("constant", true)])
                ),
                Element("listOfSpecies", [], species.Select(Species)),
                Element("listOfReactions", [], Reactions.Select(Write))
            )
        );
    }

    private static string[] Names(string side) => side.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object?[] content) =>
        new(Sbml + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);

    private static XElement? Side(string name, string side) =>
        side.Length == 0
            ? null
            : Element(
                name,
                [],
                Names(side)
                    .Select(id =>
                        Element("speciesReference", [("species", id), ("stoichiometry", 1), ("constant", true)])
                    )
            );

    private static XElement Write(Reaction reaction, int index)
    {
        var rate = new XElement(MathML + "cn", reaction.Rate);
        XElement law =
            reaction.Reactants.Length == 0
                ? rate
                : new XElement(
                    MathML + "apply",
                    new XElement(MathML + "times"),
                    rate,
                    Names(reaction.Reactants).Select(id => new XElement(MathML + "ci", id))
                );
        return Element(
            "reaction",
            [("id", $"reaction{index + 1}"), ("reversible", false)],
            Side("listOfReactants", reaction.Reactants),
            Side("listOfProducts", reaction.Products),
            Element("kineticLaw", [], new XElement(MathML + "math", law))
        );
    }

    private XElement Species(string id) =>
        Element(
            "species",
            [
                ("id", id),
                ("compartment", "cell"),
                ("initialAmount", Initial.GetValueOrDefault(id)),
                ("hasOnlySubstanceUnits", true),
                ("boundaryCondition", false),
                ("constant", false),
            ]
        );
}
