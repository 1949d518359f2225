using System.Xml;
using System.Xml.Linq;
using MolLink.Chemistry;
using MolLink.Receivers;
using MolLink.Signals;
using MolLink.Units;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>
/// Writes a receiver as SBML Level 3 Version 2, in molecules and seconds, with the channel as one more reaction.
/// </summary>
internal sealed class SbmlWriter
{
    private readonly Scenario scenario;
    private readonly IReceiver receiver;
    private readonly ExportedInput input;
    private readonly bool hasReset;
    private readonly SbmlIds ids;
    private readonly UnitList units = new();
    private readonly ParameterList parameters = new();
    private readonly NetworkText network;

    private SbmlWriter(Scenario scenario, IReceiver receiver, ExportedInput input)
    {
        (this.scenario, this.receiver, this.input) = (scenario, receiver, input);
        hasReset = scenario.Stream is { IdealReset: true };
        ids = new SbmlIds(input.Choices.Select(choice => choice.Id));
        Network written = hasReset ? ResetEvent.AddedTo(receiver, Slots.Of(scenario)) : receiver.Network;
        network = new NetworkText(written, ids, units, parameters);
    }

    public static string Write(Scenario scenario, IReceiver receiver, ExportedInput input)
    {
        XElement model = new SbmlWriter(scenario, receiver, input).Model();
        XElement document = Element("sbml", Is("xmlns", Core), Is("level", 3), Is("version", 2), model);

        // The prefix is for the units of numbers. Declared any higher, every element would be written with it.
        foreach (XElement math in document.Descendants(MathMl + "math").Where(HasNumbers))
        {
            math.Add(new XAttribute(XNamespace.Xmlns + "sbml", Core));
        }

        var settings = new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            OmitXmlDeclaration = true,
        };
        using var text = new StringWriter();
        using (var xml = XmlWriter.Create(text, settings))
        {
            document.WriteTo(xml);
        }

        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{text}\n";
    }

    private static bool HasNumbers(XElement math) => math.Descendants(MathMl + "cn").Any();

    private XElement Model()
    {
        foreach ((string id, int value) in input.Choices)
        {
            parameters.Constant(id, id, value, Dimensionless);
        }

        string perConcentration = units.IdOf(new Dimension(Count: 1, Concentration: -1));
        parameters.Constant(SbmlIds.Omega, "molecules for each nM", scenario.Omega, perConcentration);
        XElement[] reactions = [network.Arrival(), .. network.Reactions(receiver.Rates)];
        XElement[] rules = [.. Rules()];
        network.AddValuesOfEvents();
        return Element(
            "model",
            Is("id", SbmlIds.Model),
            Named(scenario.Name),
            Is("substanceUnits", Item),
            Is("extentUnits", Item),
            Is("timeUnits", Second),
            Is("volumeUnits", UnitList.Femtolitre),
            Notes(),
            List("listOfFunctionDefinitions", input.Functions),
            List("listOfUnitDefinitions", units.Definitions),
            List("listOfCompartments", [Compartment()]),
            List("listOfSpecies", network.Species()),
            List("listOfParameters", parameters.Definitions),
            List("listOfRules", rules),
            List("listOfReactions", reactions),
            List("listOfEvents", Events())
        );
    }

    private XElement Notes()
    {
        XNamespace html = "http://www.w3.org/1999/xhtml";
        List<string> sentences =
        [
            $"A receiver from MolLink {Product.Version}.",
            "Species are molecules, and kinetic laws are propensities.",
            .. input.Notes,
        ];
        if (hasReset)
        {
            sentences.Add(ResetEvent.Note);
        }

        return Element("notes", new XElement(html + "p", string.Join(' ', sentences)));
    }

    private XElement Compartment() =>
        Element(
            "compartment",
            Is("id", SbmlIds.Compartment),
            Is("spatialDimensions", 3),
            Is("size", scenario.ReceiverVolume),
            Is("units", UnitList.Femtolitre),
            Is("constant", true)
        );

    private IEnumerable<XElement> Rules()
    {
        yield return Rule(SbmlIds.ArrivalRate, SbmlIds.ArrivalRate, network.Flux, input.Rate(network.Flux));

        IEnumerable<Observable> sums = receiver
            .Observables.Append(receiver.Output)
            .OfType<Observable>()
            .DistinctBy(sum => sum.Name)
            .Where(sum => !receiver.Network.Species.Any(one => one.Name == sum.Name));
        foreach (Observable sum in sums)
        {
            yield return Rule(ids.For(sum.Name), sum.Name, Item, network.Sum(sum));
        }

        if (input.Sent is { } sent)
        {
            yield return Rule(ids.For("sent"), "sent", Dimensionless, sent);
        }
    }

    private XElement Rule(string id, string name, string unit, XElement formula)
    {
        parameters.Variable(id, name, null, unit);
        return Element("assignmentRule", Is("variable", id), Root(formula));
    }

    private IEnumerable<XElement> Events() =>
        network.Events(index => index < receiver.Network.Events.Count ? ids.For("event") : LinkIds.Reset);
}
