using System.Xml.Linq;
using MolLink.Formats.Text;

namespace MolLink.Formats.Sbml;

/// <summary>The parts of an SBML model by id. What no run can honour is refused here.</summary>
internal sealed class SbmlDocument
{
    /// <param name="root">Of the file.</param>
    /// <param name="withoutEvent">See <see cref="SbmlOptions.WithoutEvent"/>.</param>
    public SbmlDocument(XElement root, string? withoutEvent = null)
    {
        if (root.Name.LocalName != "sbml")
        {
            throw root.Fault($"this is not SBML: it starts with <{Spelling.Excerpt(root.Name.LocalName)}>, not <sbml>");
        }

        if (root.Number("level") is not (2 or 3))
        {
            throw root.Fault("only SBML Levels 2 and 3 are read; convert the model with COPASI or libSBML");
        }

        Level = (int)root.Number("level")!;
        RefusePackages(root);
        Model = root.Child("model") ?? throw root.Fault("the file has no <model>");
        Compartments = [.. Model.Items("listOfCompartments", "compartment")];
        Species = [.. Model.Items("listOfSpecies", "species")];
        Reactions = [.. Model.Items("listOfReactions", "reaction")];
        bool IsKept(XElement happening) => withoutEvent is null || happening.Text("id") != withoutEvent;
        Events = [.. Model.Items("listOfEvents", "event").Where(IsKept)];
        Functions = Index(Model.Items("listOfFunctionDefinitions", "functionDefinition"), "id");
        IEnumerable<XElement> references = Reactions
            .SelectMany(reaction => Reactants(reaction).Concat(Products(reaction)))
            .Where(reference => reference.Text("id") is not null);
        Symbols = Index(
            [.. Species, .. Compartments, .. Model.Items("listOfParameters", "parameter"), .. Reactions, .. references],
            "id"
        );
        InitialAssignments = Targets(Model.Items("listOfInitialAssignments", "initialAssignment"), "symbol");
        AssignmentRules = Targets(Model.Items("listOfRules", "assignmentRule"), "variable");
        RateRules = Targets(Model.Items("listOfRules", "rateRule"), "variable");
        SetByEvents = [.. Events.SelectMany(happening => Assignments(happening).Keys)];
        if (
            AssignmentRules.Keys.FirstOrDefault(id => RateRules.ContainsKey(id) || SetByEvents.Contains(id)) is
            { } twice
        )
        {
            throw AssignmentRules[twice]
                .Fault($"{twice} is set by an assignment rule, so no rate rule or event may change it");
        }

        if (
            Model.Items("listOfRules", "algebraicRule").FirstOrDefault(rule => rule.MathOf() is not null) is
            { } algebraic
        )
        {
            throw algebraic.Fault(
                "an algebraic rule cannot be simulated; solve it for one variable, and write that as an assignment rule"
            );
        }

        if (Array.Find(Reactions, reaction => reaction.Flag("fast")) is { } fast)
        {
            throw fast.Fault(
                $"{fast.Text("id")} is a fast reaction, which cannot be simulated; "
                    + "remove fast=\"true\" and give it large rate constants"
            );
        }
    }

    public int Level { get; }

    public XElement Model { get; }

    public XElement[] Compartments { get; }

    public XElement[] Species { get; }

    public XElement[] Reactions { get; }

    public XElement[] Events { get; }

    public OrderedDictionary<string, XElement> Functions { get; }

    /// <summary>All that a formula can name, species first.</summary>
    public OrderedDictionary<string, XElement> Symbols { get; }

    public OrderedDictionary<string, XElement> InitialAssignments { get; }

    public OrderedDictionary<string, XElement> AssignmentRules { get; }

    public OrderedDictionary<string, XElement> RateRules { get; }

    public HashSet<string> SetByEvents { get; }

    public static bool IsSpecies(XElement symbol) => symbol.Name.LocalName == "species";

    /// <summary>Whether reactions change it.</summary>
    public static bool Reacts(XElement species) => !species.Flag("boundaryCondition") && !species.Flag("constant");

    public static IEnumerable<XElement> Reactants(XElement reaction) =>
        reaction.Items("listOfReactants", "speciesReference");

    public static IEnumerable<XElement> Products(XElement reaction) =>
        reaction.Items("listOfProducts", "speciesReference");

    public static OrderedDictionary<string, XElement> LocalParameters(XElement reaction) =>
        Index(
            reaction.Child("kineticLaw") is { } law
                ? law.Items("listOfParameters", "parameter")
                    .Concat(law.Items("listOfLocalParameters", "localParameter"))
                : [],
            "id"
        );

    public static OrderedDictionary<string, XElement> Index(IEnumerable<XElement> elements, string attribute)
    {
        OrderedDictionary<string, XElement> index = [];
        foreach (XElement element in elements)
        {
            if (!index.TryAdd(element.Required(attribute), element))
            {
                throw element.Fault(
                    $"the {attribute} \"{Spelling.Excerpt(element.Required(attribute))}\" is given twice"
                );
            }
        }

        return index;
    }

    public XElement Find(string id, XElement at, string? kind = null) =>
        Symbols.GetValueOrDefault(id) is { } symbol && (kind is null || symbol.Name.LocalName == kind)
            ? symbol
            : throw at.Fault(
                $"the model has no {kind ?? "species, parameter or compartment"} \"{Spelling.Excerpt(id)}\""
            );

    /// <summary>The species that a reaction changes.</summary>
    public XElement[] Changed(XElement reaction) =>
        [
            .. Reactants(reaction)
                .Concat(Products(reaction))
                .Select(reference => Find(reference.Required("species"), reference, "species"))
                .Where(Reacts),
        ];

    public XElement CompartmentOf(XElement species) => Find(species.Required("compartment"), species, "compartment");

    /// <summary>Whether its id stands for a concentration in formulas.</summary>
    public bool IsConcentration(XElement species) =>
        !species.Flag("hasOnlySubstanceUnits") && CompartmentOf(species).Number("spatialDimensions") != 0;

    public OrderedDictionary<string, XElement> Assignments(XElement happening) =>
        Targets(happening.Items("listOfEventAssignments", "eventAssignment"), "variable");

    private static void RefusePackages(XElement root)
    {
        foreach (
            XAttribute required in root.Attributes()
                .Where(attribute =>
                    attribute.Name.LocalName == "required" && attribute.Name.Namespace != XNamespace.None
                )
        )
        {
            XNamespace package = required.Name.Namespace;
            if (
                required.Value.Trim() is "true" or "1"
                && root.Descendants()
                    .Any(element =>
                        element.Name.Namespace == package
                        || element.Attributes().Any(attribute => attribute.Name.Namespace == package)
                    )
            )
            {
                string name = package.NamespaceName.Split('/') is [.., var word, _] ? word : package.NamespaceName;
                string advice = name == "comp" ? "flatten it with libSBML or COPASI" : "save it as core SBML";
                throw root.Fault(
                    $"the model needs the SBML package \"{Spelling.Excerpt(name)}\", which is not supported; {advice}"
                );
            }
        }
    }

    // Level 3 Version 2 lets these have no formula, and then they do nothing.
    private OrderedDictionary<string, XElement> Targets(IEnumerable<XElement> setters, string attribute)
    {
        OrderedDictionary<string, XElement> index = Index(
            setters.Where(setter => setter.MathOf() is not null),
            attribute
        );
        foreach ((string id, XElement assignment) in index)
        {
            if (Find(id, assignment).Name.LocalName == "reaction")
            {
                throw assignment.Fault("a reaction cannot be assigned a value");
            }
        }

        return index;
    }
}
