using System.Xml.Linq;
using MolLink.Chemistry;
using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Formats.Sbml;

/// <summary>An SBML model in molecules and its own unit of time.</summary>
/// <param name="Name">The model's name or id, or else the file's.</param>
/// <param name="Network">
/// Its species are named by id. Those that nothing can change, and those that assignment rules set, are not among them.
/// </param>
/// <param name="Quantities">Every species in molecules, then all else that rules or events set, by id.</param>
/// <param name="Seconds">In its unit of time, if it states one.</param>
/// <param name="Conversion">How amounts became molecules and which laws were split, in sentences.</param>
/// <param name="Notices">What was assumed, rounded or left out.</param>
internal sealed record SbmlFile(
    string Name,
    Network Network,
    IReadOnlyList<(string Id, Formula Value)> Quantities,
    double? Seconds,
    string Conversion,
    IReadOnlyList<string> Notices
)
{
    /// <summary>The quantities that are in molecules.</summary>
    public IReadOnlySet<string> Species { get; private init; } = new HashSet<string>();

    public static bool IsModel(string path) => Path.GetExtension(path).ToUpperInvariant() is ".XML" or ".SBML";

    /// <exception cref="ScenarioException">It is not a model that can be simulated.</exception>
    public static SbmlFile Load(string path, SbmlOptions? options = null) =>
        Parse(TextFile.Read(path, Limits.SbmlBytes), path, options);

    public static SbmlFile Parse(string text, string path, SbmlOptions? options = null)
    {
        List<string> notices = [];
        var document = new SbmlDocument(SbmlXml.Parse(text, path), options?.WithoutEvent);
        var units = new SbmlUnits(document);
        var initial = new InitialValues(document, options ?? new(), notices);
        var amounts = new AmountRule(initial, units, notices);
        var values = new RunningValues(initial, amounts, notices);
        (string, Formula)[] quantities =
        [
            .. document
                .Symbols.Where(symbol =>
                    SbmlDocument.IsSpecies(symbol.Value)
                    || values.Places.ContainsKey(symbol.Key)
                    || document.AssignmentRules.ContainsKey(symbol.Key)
                )
                .Select(symbol => (symbol.Key, values.Reported(symbol.Key, symbol.Value))),
        ];
        if (quantities.Length == 0)
        {
            throw document.Model.Fault("the model has no species, rules or events, so there is nothing to simulate");
        }

        var reader = new ReactionReader(values, amounts);
        var network = new Network(
            values.State,
            [
                .. document.RateRules.Select(rule => reader.OfRateRule(rule.Key, rule.Value)),
                .. document.Reactions.SelectMany(reader.Of),
            ]
        )
        {
            Events =
            [
                .. document
                    .Events.Where(happening => happening.Child("trigger").MathOf() is not null)
                    .Select((happening, index) => Event(happening, index, values)),
            ],
        };
        notices.AddRange(Cautions(document, network, reader));
        var inMolecules = document
            .Symbols.Where(symbol => SbmlDocument.IsSpecies(symbol.Value))
            .ToLookup(symbol => values.IsInMolecules(symbol.Key, symbol.Value), symbol => symbol.Key);
        string ratios = inMolecules.Contains(false)
            ? $" Given as ratios, not molecules: {Some([.. inMolecules[false]])}."
            : "";
        string split = reader.Split.Count == 0 ? "" : $" Split into two directions: {Some(reader.Split)}.";
        return new(
            document.Model.Text("name") ?? document.Model.Text("id") ?? Path.GetFileName(path),
            network,
            quantities,
            units.Seconds,
            amounts.Conversion + ratios + split,
            notices
        )
        {
            Species = inMolecules[true].ToHashSet(),
        };
    }

    private static string Some(List<string> ids) =>
        string.Join(", ", ids.Take(5)) + (ids.Count > 5 ? Invariant($" and {ids.Count - 5} more") : "");

    private static IEnumerable<string> Cautions(SbmlDocument document, Network network, ReactionReader reader)
    {
        if (reader.Unsplit.Count > 0)
        {
            yield return "marked reversible, but run forwards only, since the law shows no backward rate: "
                + Some(reader.Unsplit);
        }

        if (document.Model.Items("listOfConstraints", "constraint").Any())
        {
            yield return "the model's constraints are not checked";
        }

        double[] start = network.InitialCounts();
        if (
            network.Events.Count == 0
            && network.Reactions.Count > 0
            && network.Reactions.All(reaction => !reaction.Law!.ReadsTime && reaction.Law.Evaluate(start) == 0)
        )
        {
            yield return "every reaction starts at rate 0, so nothing happens unless amounts are given, "
                + "as with --set ID=VALUE";
        }
    }

    private static NetworkEvent Event(XElement happening, int index, RunningValues values)
    {
        string name = happening.Text("id") ?? happening.Text("name") ?? Invariant($"event {index + 1}");
        if (
            happening.Child("delay") is { } delay
            && delay.MathOf() is not null
            && values.Read(delay) is not Formula.Constant { Value: 0 }
        )
        {
            throw delay.Fault(
                $"the event {name} has a delay, which cannot be simulated; "
                    + "remove it, or put the later time in the trigger"
            );
        }

        XElement trigger = happening.Child("trigger")!;
        return new(name, values.Read(trigger), values.Assignments(happening))
        {
            InitialValue = trigger.Flag("initialValue", true),
            IsPersistent = trigger.Flag("persistent", true),
            UsesValuesFromTriggerTime = happening.Flag("useValuesFromTriggerTime", true),
            Priority =
                happening.Child("priority") is { } priority && priority.MathOf() is not null
                    ? values.Read(priority)
                    : null,
        };
    }
}
