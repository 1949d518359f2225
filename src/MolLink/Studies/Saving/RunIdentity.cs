using System.Security.Cryptography;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;

namespace MolLink.Studies;

/// <summary>
/// What decides a run's trials: every key of every point, the contents of the files they name, the seed, the method and
/// the detectors. A saved run's is worked out again from its scenario, never stored, so that keys which a later release
/// adds cannot make it foreign.
/// </summary>
internal sealed class RunIdentity(
    string command,
    IEnumerable<Scenario> points,
    RunSettings settings,
    string? goal = null
)
{
    private readonly string[][] lines =
    [
        .. points.Select(point =>
            Lines(point, settings).Prepend($"the command = {command} {goal}".TrimEnd()).ToArray()
        ),
    ];

    /// <param name="saved">A run or a shard.</param>
    /// <param name="folder">Where the copies of its files are.</param>
    public static RunIdentity Of(SavedRun saved, string folder)
    {
        ScenarioDocument document = ScenarioDocument.Parse(
            saved.Scenario,
            $"the scenario saved in {folder}",
            folder: folder
        );
        return new(
            saved.Command,
            Sweep.Parse(saved.Resolved.From(folder).Sweeps).Select(point => document.With(point).ToScenario()),
            document.Run,
            saved.Goal
        );
    }

    /// <summary>The first way in which the other differs, as a clause; null if it is the same run.</summary>
    public string? DifferenceOf(RunIdentity other) =>
        lines.Length != other.lines.Length
            ? "it has another sweep"
            : lines
                .Zip(other.lines, (mine, theirs) => theirs.Except(mine).FirstOrDefault() is { } line ? $"it has {line}"
                    : mine.Except(theirs).FirstOrDefault() is { } lacking ? $"it does not have {lacking}"
                    : null)
                .FirstOrDefault(found => found is not null);

    private static IEnumerable<string> Lines(Scenario point, RunSettings settings)
    {
        static string Digest(string path) =>
            $"a file of SHA-256 {Convert.ToHexStringLower(SHA256.HashData(HeldFile.ReadAllBytes(path)))[..16]}";
        Scenario plain = point with
        {
            Name = "run",
            Channel = point.Channel is { } measured ? measured with { File = Digest(measured.File) } : null,
        };
        string table = "";
        foreach (
            string line in ScenarioFile
                .ToToml(
                    plain,
                    settings with
                    {
                        Trials = null,
                        Errors = null,
                        Version = null,
                    },
                    point.Receiver.Network?.Sbml is { } sbml ? Digest(sbml) : null
                )
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        )
        {
            table = line.StartsWith('[') ? line.Trim('[', ']') + "." : table;
            if (!line.StartsWith('['))
            {
                yield return table + line;
            }
        }
    }
}
