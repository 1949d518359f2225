using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace MolLink.Cli;

/// <summary>One of Slurm's commands failed.</summary>
internal sealed class SlurmException(string message) : IOException(message);

/// <summary>A task of a job array, as squeue lists it.</summary>
internal sealed record SlurmTask(string Name, long Job, int Index, string State, string Reason)
{
    public bool HasFailed =>
        State
            is "FAILED"
                or "CANCELLED"
                or "TIMEOUT"
                or "PREEMPTED"
                or "NODE_FAIL"
                or "BOOT_FAIL"
                or "OUT_OF_MEMORY"
                or "DEADLINE";

    /// <summary>An unknown state counts as alive, so that no shard runs twice at once.</summary>
    public bool IsAlive => !HasFailed && State != "COMPLETED";

    public bool IsPending => State == "PENDING";
}

/// <summary>Runs Slurm's commands, with no shell between. It needs no accounting database.</summary>
/// <param name="searchPath">Where they are found.</param>
/// <param name="clusters">See <see cref="SlurmEnvironment.ClustersOf"/>.</param>
internal sealed partial class SlurmClient(string searchPath, string clusters = "")
{
    // What Slurm's default MaxArraySize of 1001 allows, rounded down.
    private const int UsualLargestArray = 1000;

    private static readonly string[] Needed = ["sbatch", "squeue", "scancel"];
    private static readonly TimeSpan LongestAnswer = TimeSpan.FromMinutes(5);

    public static SlurmClient OnPath =>
        new(
            Environment.GetEnvironmentVariable("PATH") ?? "",
            SlurmEnvironment.ClustersOf(Environment.GetEnvironmentVariable)
        );

    public string Clusters => clusters;

    public SlurmClient On(string otherClusters) => new(searchPath, otherClusters);

    /// <exception cref="ScenarioException">Slurm's commands are not here.</exception>
    public SlurmClient Checked()
    {
        if (Needed.FirstOrDefault(program => Find(program) is null) is { } missing)
        {
            throw new ScenarioException(
                null,
                $"{missing} is not on the PATH; run this on the cluster's login node, "
                    + "or add --dry-run to see the script, or use --shard with another scheduler"
            );
        }

        return this;
    }

    /// <summary>The most tasks in an array that is indexed from 0.</summary>
    public int LargestArray()
    {
        // sbatch may choose any of a list, and scontrol answers for one at a time.
        if (clusters.Contains(',', StringComparison.Ordinal))
        {
            return clusters.Split(',').Min(cluster => On(cluster).LargestArray());
        }

        try
        {
            int[] limits =
            [
                .. ArrayLimit().Matches(Run("scontrol", ["show", "config"])).Select(match => Number(match.Groups[1])),
            ];

            // Where arrays are turned off, sbatch says so itself.
            return limits.Length == 0 ? UsualLargestArray : Math.Max(1, limits.Min());
        }
        catch (SlurmException)
        {
            return UsualLargestArray;
        }
    }

    public void Submit(IEnumerable<string> arguments) => Run("sbatch", arguments);

    /// <summary>Asks by name, because squeue fails on the id of a job that it has forgotten.</summary>
    public SlurmTask[] Tasks(IEnumerable<string> names)
    {
        string named = $"--name={string.Join(',', names)}";
        string queue = Run(
            "squeue",
            ["--noheader", "--all", "--array", "--states=all", named, "--format=%j|%F|%K|%T|%r"]
        );
        return [.. QueueLine().Matches(queue).Select(TaskOf)];
    }

    public void Cancel(string name) => Run("scancel", [$"--name={name}"]);

    private static SlurmTask TaskOf(Match line) =>
        new(
            line.Groups[1].Value,
            long.Parse(line.Groups[2].Value, CultureInfo.InvariantCulture),
            Number(line.Groups[3]),
            line.Groups[4].Value,
            line.Groups[5].Value.Trim()
        );

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\b(?:MaxArraySize|max_array_tasks) *= *([0-9]{1,9})")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^([^|\n]+)\|([0-9]{1,18})\|([0-9]{1,9})\|(\w+)\|(.*)$", RegexOptions.Multiline)]
    private static partial Regex QueueLine();

    private string? Find(string program) =>
        searchPath
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);

    private string Run(string program, IEnumerable<string> arguments)
    {
        string path = Find(program) ?? throw new SlurmException($"{program} is not on the PATH");
        var start = new ProcessStartInfo(path, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        SlurmEnvironment.Prepare(start.Environment, clusters);
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> output = process.StandardOutput.ReadToEndAsync(),
                error = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(LongestAnswer))
            {
                process.Kill();
                throw new SlurmException($"{program} did not answer");
            }

            if (process.ExitCode != 0)
            {
                throw new SlurmException($"{program} failed: {error.Result.Trim().ReplaceLineEndings("; ")}");
            }

            return output.Result;
        }
        catch (Win32Exception fault)
        {
            throw new SlurmException($"cannot start {program}: {fault.Message}");
        }
    }
}
