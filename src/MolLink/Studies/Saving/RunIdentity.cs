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
        ScenarioDocument document = saved.Resolved.DocumentIn(folder);
        IReadOnlyList<SweepPoint> points = Sweep.Parse(saved.Resolved.From(folder).Sweeps);
        return new(saved.Command, points.Select(point => document.With(point).ToScenario()), document.Run, saved.Goal);
    }

    /// <summary>The first way in which the other differs, as a clause; null if it is the same run.</summary>
    public string? DifferenceOf(RunIdentity other)
    {
        if (lines.Length != other.lines.Length)
        {
            return "it has another sweep";
        }

        foreach ((string[] mine, string[] theirs) in lines.Zip(other.lines))
        {
            if (theirs.Except(mine).FirstOrDefault() is { } extra)
            {
                return $"it has {extra}";
            }

            if (mine.Except(theirs).FirstOrDefault() is { } lacking)
            {
                return $"it does not have {lacking}";
            }
        }

        return null;
    }

    /// <summary>Each key with its table and its value. A file is given by its contents.</summary>
    private static IEnumerable<string> Lines(Scenario point, RunSettings settings)
    {
        MeasuredChannel? channel = point.Channel is { } measured
            ? measured with
            {
                File = Digest(measured.File),
            }
            : null;
        string? model = point.Receiver.Network?.Sbml is { } sbml ? Digest(sbml) : null;
        RunSettings withoutEnd = settings with { Trials = null, Errors = null, Version = null };
        string toml = ScenarioFile.ToToml(point with { Name = "run", Channel = channel }, withoutEnd, model);
        string table = "";
        foreach (string line in toml.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.StartsWith('['))
            {
                table = line.Trim('[', ']') + ".";
                continue;
            }

            yield return table + line;
        }
    }

    private static string Digest(string path) =>
        $"a file of SHA-256 {Convert.ToHexStringLower(SHA256.HashData(HeldFile.ReadAllBytes(path)))[..16]}";
}
