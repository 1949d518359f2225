using System.Text.Json;
using System.Text.RegularExpressions;
using MolLink.Formats.Text;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

/// <summary>
/// How shards are laid out in job arrays. It is saved before anything is submitted, and jobs are found by its names,
/// so none is lost if the process dies just after sbatch.
/// </summary>
/// <param name="Name">What the names of this run's jobs, and of no others, start with.</param>
/// <param name="Trials">Of the whole run.</param>
/// <param name="Shards">How many tasks share them.</param>
/// <param name="ArraySize">The most tasks in one array.</param>
/// <param name="Clusters">Where they were sent; empty for the local cluster, and null if that was not saved.</param>
internal sealed partial record SlurmPlan(string Name, long Trials, int Shards, int ArraySize, string? Clusters)
{
    public const string FileName = $"{OutputFolder.SlurmFolder}/jobs.json";
    public const int UsualShards = 100,
        MostShards = Limits.SlurmShards;

    private const int Format = 1;

    public IEnumerable<string> JobNames =>
        Enumerable.Range(1, Shards).Where(shard => IndexOf(shard) == 0).Select(JobName);

    public static string NewName() => $"mollink-{Guid.NewGuid().ToString("N")[..12]}";

    public static SlurmPlan? Load(OutputFolder folder)
    {
        string path = folder.PathOf(FileName);
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            Saved? saved = JsonSerializer.Deserialize<Saved>(HeldFile.ReadAllText(path), JsonSerializerOptions.Web);
            if (
                saved is { Format: Format, Name: { } name, Shards: >= 1 and <= MostShards, ArraySize: >= 1 }
                && OurName().IsMatch(name)
            )
            {
                return new SlurmPlan(name, saved.Trials, saved.Shards, saved.ArraySize, saved.Clusters);
            }
        }
        catch (JsonException)
        {
            // Refused below, as other damage is.
        }

        throw new ScenarioException(
            null,
            "is damaged, or from a later release; cancel this run's jobs, if any are in the queue, "
                + "and delete this file, which holds no results",
            path
        );
    }

    public void Save(OutputFolder folder)
    {
        var saved = new Saved(Format, Name, Trials, Shards, ArraySize, Clusters);
        folder.Save(FileName, JsonSerializer.Serialize(saved, JsonSerializerOptions.Web) + "\n");
    }

    /// <summary>A shard's index in its array.</summary>
    public int IndexOf(int shard) => (shard - 1) % ArraySize;

    /// <summary>The shard at index 0 of the same array.</summary>
    public int FirstBeside(int shard) => shard - IndexOf(shard);

    public string JobName(int shard) => Invariant($"{Name}-{FirstBeside(shard)}");

    [GeneratedRegex(@"\Amollink-[0-9a-f]{12}\z")]
    private static partial Regex OurName();

    private sealed record Saved(int Format, string? Name, long Trials, int Shards, int ArraySize, string? Clusters);
}
