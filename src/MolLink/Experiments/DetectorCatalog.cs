using MolLink.Detection;
using MolLink.Formats.Text;

namespace MolLink.Experiments;

/// <summary>The detectors by name.</summary>
internal static class DetectorCatalog
{
    private const string Key = "run.detectors";

    private static readonly (string Name, Func<LinkModel, Detector> Create)[] All =
    [
        (CircuitDetector.DetectorName, link => link.Scenario.Receiver.BackEnd
            ? new CircuitDetector(link.Rule.OutputScale)
            : throw new ScenarioException("receiver.back_end", "the circuit detector reads J*, which a receiver without its back-end does not have; choose other detectors")),
        (CountingLimit.DetectorName, link => new CountingLimit(link.Channel.Rate(0), link.Channel.Rate(1))),
    ];

    public static IEnumerable<string> Names => All.Select(entry => entry.Name);

    /// <summary>What an error-rate run uses unless it is told.</summary>
    public static string[] DefaultsFor(Scenario scenario) =>
        scenario.Receiver.BackEnd ? [CircuitDetector.DetectorName, CountingLimit.DetectorName] : [CountingLimit.DetectorName];

    /// <summary>The names in their proper spelling, each once.</summary>
    public static string[] Check(IEnumerable<string> names) => [.. names.Select(Find).Distinct()];

    public static Detector[] Create(IEnumerable<string> names, LinkModel link) => [.. Check(names).Select(name => All.First(entry => entry.Name == name).Create(link))];

    private static string Find(string typed) => Names.FirstOrDefault(name => name.Equals(typed?.Trim().Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
        ?? throw new ScenarioException(Key, $"there is no detector \"{Spelling.Excerpt(typed ?? "")}\"; the nearest is {Spelling.ByNearness(typed ?? "", Names).First()}, of {string.Join(", ", Names)}");
}
