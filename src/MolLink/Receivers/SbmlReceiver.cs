using MolLink.Chemistry;
using MolLink.Formats.Sbml;

namespace MolLink.Receivers;

/// <summary>
/// An SBML model as the reactions of a receiver: in seconds, and without the channel and the reset that an export
/// carries.
/// </summary>
internal sealed class SbmlReceiver
{
    /// <summary>Raise it when some file comes to give other trials, so that saved ones are not added to them.</summary>
    public const int Revision = 2;

    private const double LitresInCubicMicrometre = 1e-15;

    // The reader's advice names the options of `simulate MODEL.xml`.
    private static readonly (string Option, string Key)[] Advice =
    [
        ("--deterministic", "`mollink simulate --deterministic` on the file itself"),
        ("--amounts counts", $"{NetworkKeys.Amounts} = \"counts\""),
        ("--amounts units", $"{NetworkKeys.Amounts} = \"units\""),
        ("a small --volume such as 1fL", "--volume"),
        ("--volume", $"{NetworkKeys.ScaleToVoxel} = true"),
        ("--set ", $"--set {NetworkKeys.Parameters}."),
    ];

    public SbmlReceiver(Scenario scenario)
    {
        ReceiverNetwork own = scenario.Receiver.Network!;
        SbmlFile file = Load(own, scenario.ReceiverVolume);
        bool isExport = file.Network.Reactions.Any(reaction => reaction.Name == LinkIds.Arrival);
        string[] replaced = isExport ? ReplacedByTheLink(scenario.Receiver) : [];
        foreach (string id in own.Parameters.Keys)
        {
            if (Overriding(id, own, replaced) is { } rival)
            {
                throw new ScenarioException(NetworkKeys.Parameter(id), $"{rival} takes the place of this; remove it");
            }
        }

        Network = InSeconds(
            file.Network with
            {
                Reactions = [.. file.Network.Reactions.Where(reaction => !replaced.Contains(reaction.Name))],
            },
            file.Seconds ?? 1
        );
        Rates =
        [
            .. Network.Reactions.Select(reaction => new NamedRate(
                reaction.Name == LinkIds.Degradation ? UserReceiver.Degradation : null,
                default
            )),
        ];
        Sums =
        [
            .. file
                .Quantities.Where(quantity =>
                    !Network.Species.Any(species => species.Name == quantity.Id)
                    && quantity.Value.Parts().All(IsPartOfSum)
                )
                .Select(quantity => new Observable(
                    quantity.Id,
                    [.. quantity.Value.Parts().OfType<Formula.Count>().Select(count => count.Species)]
                )),
        ];
        Fixed =
        [
            .. file
                .Species.Except(Network.Species.Select(species => species.Name))
                .Except(Sums.Select(sum => sum.Name)),
        ];

        List<string> notices = isExport ? [] : [.. NoticesOf(file)];
        if (file.Seconds is null)
        {
            notices.Add("the model states no unit of time, so it is taken as seconds");
        }

        if (file.Network.Reactions.Count(reaction => replaced.Contains(reaction.Name)) > 1)
        {
            notices.Add($"{UserReceiver.Degradation} takes the place of the export's {LinkIds.Degradation}");
        }

        Notices = [.. notices.Select(notice => $"{NetworkKeys.Sbml}: {Reworded(notice)}")];

        bool IsPartOfSum(Formula part) =>
            part is Formula.Binary { Operation: Arithmetic.Add }
            || (part is Formula.Count count && Network.Species[count.Species].IsCount);
    }

    public Network Network { get; }

    public IReadOnlyList<NamedRate> Rates { get; }

    /// <summary>The assignment rules that are plain sums of species.</summary>
    public IReadOnlyList<Observable> Sums { get; }

    /// <summary>Species that are not counted: constant, on the boundary, or set by any other rule.</summary>
    public IReadOnlyList<string> Fixed { get; }

    public IReadOnlyList<string> Notices { get; }

    /// <summary>The reactions of an export that the scenario's own channel and degradation stand in for.</summary>
    private static string[] ReplacedByTheLink(Receiver receiver) =>
        receiver.Degradation > 0 ? [LinkIds.Arrival, LinkIds.Degradation] : [LinkIds.Arrival];

    /// <summary>What in the scenario would leave a value of [parameters] without effect.</summary>
    private static string? Overriding(string id, ReceiverNetwork own, string[] replaced)
    {
        if (own.Initial.ContainsKey(id))
        {
            return NetworkKeys.Start(id);
        }

        if (LinkIds.ChoosesSymbol(id) && replaced.Contains(LinkIds.Arrival))
        {
            return "the scenario's channel";
        }

        return id == LinkIds.DegradationRate && replaced.Contains(LinkIds.Degradation)
            ? UserReceiver.Degradation
            : null;
    }

    private static SbmlFile Load(ReceiverNetwork own, double volume)
    {
        try
        {
            return SbmlFile.Load(
                own.Sbml!,
                new()
                {
                    Values = own.Parameters,
                    Amounts = own.Amounts,
                    WithoutEvent = LinkIds.Reset,
                    Volume = own.ScaleToVoxel ? LitresInCubicMicrometre * volume : null,
                }
            );
        }
        catch (ScenarioException fault)
        {
            throw fault.Place switch
            {
                "--set" => new ScenarioException(NetworkKeys.Parameter(fault.Key!), fault.Reason),
                "--volume" => new ScenarioException(NetworkKeys.ScaleToVoxel, fault.Reason),
                _ => new ScenarioException(
                    NetworkKeys.Sbml,
                    new ScenarioException(fault.Key, Reworded(fault.Reason), fault.Place).Message
                ),
            };
        }
    }

    private static IEnumerable<string> NoticesOf(SbmlFile file)
    {
        // Counts that the file states need no warning, and counts that are assumed have a notice of their own.
        string conversion = file.Conversion.Replace(AmountRule.Unconverted, "", StringComparison.Ordinal).Trim();
        return file
            .Notices.Prepend(conversion)
            .Where(notice =>
                notice != "" && !notice.StartsWith("every reaction starts at rate 0", StringComparison.Ordinal)
            );
    }

    private static string Reworded(string text) =>
        Advice.Aggregate(text, (said, advice) => said.Replace(advice.Option, advice.Key, StringComparison.Ordinal));

    private static Network InSeconds(Network network, double seconds)
    {
        Formula Timed(Formula formula) => formula.Replace(leaf => leaf is Formula.Clock ? leaf / seconds : leaf);
        Reaction TimedReaction(Reaction reaction) =>
            reaction.Law is { } law
                ? (reaction with { Law = Timed(law) / seconds })
                : (reaction with { Rate = reaction.Rate / seconds });
        NetworkEvent TimedEvent(NetworkEvent happening) =>
            happening with
            {
                Trigger = Timed(happening.Trigger),
                Priority = happening.Priority is { } priority ? Timed(priority) : null,
                Assignments = [.. happening.Assignments.Select(set => (set.Species, Timed(set.Value)))],
            };

        if (seconds == 1)
        {
            return network;
        }

        return network with
        {
            Reactions = [.. network.Reactions.Select(TimedReaction)],
            Events = [.. network.Events.Select(TimedEvent)],
        };
    }
}
