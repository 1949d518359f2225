namespace MolLink.Formats.Toml;

/// <summary>
/// Turns typed entries into a checked scenario: which keys are required, and which of two that disagree stands.
/// </summary>
internal static class ScenarioReader
{
    public static Scenario Read(Scenario scenario, IReadOnlyDictionary<string, Entry> entries)
    {
        if (Given(ScenarioKeys.Kind) is null && entries.Values.All(entry => entry.Origin != Origin.File))
        {
            throw new ScenarioException(null, "the scenario is empty; `mollink new` prints one to start from");
        }

        bool isOwn = entries.Values.Any(entry => entry.Value is not null && NetworkTables.Defines(entry.Key));
        if (isOwn)
        {
            RefusePapersKeys(entries);
            scenario = scenario with
            {
                Receiver = scenario.Receiver with { Network = NetworkTables.Read(entries.Values) },
                Decision = new() { Threshold = Threshold.Best },
            };
        }

        if (MediumKeys.OfChannel.Any(key => Given(key.Name) is not null))
        {
            scenario = scenario with
            {
                Channel = new() { File = "", Kind = default },
            };
        }

        // First, since it says which other keys are required.
        if (Given(MediumKeys.Kind) is { Value: { } kind } ofMedium)
        {
            scenario = ScenarioKeys.All.Single(key => key.Name == MediumKeys.Kind).Read(scenario, kind, ofMedium.Place);
        }

        foreach (var key in ScenarioKeys.All)
        {
            // Only a transmitter that is left out whole, but for its priors, may lack its rates.
            bool replaced =
                MediumKeys.IsReplaced(key.Name, scenario)
                && (
                    ScenarioKey.TableOf(key.Name) != "transmitter"
                    || key.Name == "transmitter.voxel"
                    || !entries.Values.Any(entry =>
                        entry.Value is not null
                        && ScenarioKey.TableOf(entry.Key) == "transmitter"
                        && entry.Key != "transmitter.priors"
                    )
                );
            if (Given(key.Name) is not { Value: { } value } entry)
            {
                Require(
                    key,
                    (key.Need == Need.Always && key.Applies(scenario) && !replaced)
                        || (key.Need == Need.ForPaper && !isOwn),
                    ""
                );
            }
            else if (!key.Applies(scenario))
            {
                RefuseUnlessOverridden(entry, entries[ScenarioKeys.Kind]);
            }
            else if (!GivesWay(entry, Given(ScenarioKeys.Rival(key.Name))))
            {
                scenario = key.Read(scenario, value, entry.Place);
            }
        }

        if (OptimizeTable.ReadRanges(entries.Values) is { Count: > 0 } ranges)
        {
            scenario = scenario with { Optimize = scenario.Optimize with { Ranges = ranges } };
        }

        scenario = scenario.HasLattice ? scenario : MediumKeys.Completed(scenario, name => Given(name) is not null);

        // Before the keys that depend on the voxels, so that a mistyped voxel is reported as such.
        ScenarioChecks.Check(scenario);
        foreach (var key in ScenarioKeys.All)
        {
            bool needed =
                key.Need == Need.WhenApart
                && scenario.HasLattice
                && !scenario
                    .Interferers.Voxels.Append(scenario.Transmitter.Voxel)
                    .All(Region.Of(scenario.Receiver, scenario.Medium).Contains);
            Require(
                key,
                needed && Given(key.Name) is null,
                ", and matters when transmitter and receiver are in different voxels"
            );
        }

        return scenario;

        Entry? Given(string? name) =>
            name is not null && entries.GetValueOrDefault(name) is { Value: not null } entry ? entry : null;
    }

    private static void Require(ScenarioKey key, bool missing, string why)
    {
        if (missing)
        {
            throw new ScenarioException(key.Name, $"this key is missing{why}; expected {key.Expected}");
        }
    }

    private static void RefusePapersKeys(IReadOnlyDictionary<string, Entry> entries)
    {
        if (
            ScenarioKeys
                .All.Where(key => key.IsPapers)
                .Select(key => entries.GetValueOrDefault(key.Name))
                .FirstOrDefault(entry => entry?.Value is not null) is
            { } papers
        )
        {
            Entry own = entries.Values.First(entry => entry.Value is not null && NetworkTables.Defines(entry.Key));
            throw new ScenarioException(
                papers.Key,
                $"{ReceiverChecks.PaperOnly}, or {own.Key} ({own.Place})",
                papers.Place
            );
        }
    }

    private static void RefuseUnlessOverridden(Entry entry, Entry kind)
    {
        if (kind.Origin <= entry.Origin)
        {
            throw new ScenarioException(
                entry.Key,
                $"a transmitter of kind {kind.Value} has no such key; remove it, or change {kind.Key}",
                entry.Place
            );
        }
    }

    private static bool GivesWay(Entry entry, Entry? rival)
    {
        if (rival?.Origin == entry.Origin)
        {
            throw new ScenarioException(
                entry.Key,
                $"this and {rival.Key} ({rival.Place}) fix the same quantity; give only one of them",
                entry.Place
            );
        }

        return rival?.Origin > entry.Origin;
    }
}
