using System.CommandLine;
using System.Text.RegularExpressions;
using MolLink.Formats.Text;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

/// <summary>What the user asks of Slurm.</summary>
/// <param name="Sbatch">Options for sbatch, a word each.</param>
/// <param name="Shards">Without it: as many as before, or else <see cref="SlurmPlan.UsualShards"/>.</param>
/// <param name="Retries">How often in a row a shard that got no further is submitted again.</param>
/// <param name="Detach">Whether to return once the tasks are queued.</param>
/// <param name="DryRun">Whether only to print the script.</param>
internal sealed record SlurmRequest(
    IReadOnlyList<string> Sbatch,
    int? Shards = null,
    int Retries = 3,
    bool Detach = false,
    bool DryRun = false
);

/// <summary><c>--slurm</c> and the options that go with it.</summary>
internal sealed partial class SlurmOptions
{
    // Tasks could not be found, or told apart, if these were changed.
    private static readonly string[] Reserved =
    [
        "array",
        "job-name",
        "chdir",
        "output",
        "error",
        "wait",
        "wrap",
        "test-only",
        "clusters",
        "help",
        "usage",
        "version",
    ];

    private readonly Option<bool> slurm = TypedOptions.Switch(
        "--slurm",
        "Run as a Slurm job array, and merge the results; needs --out"
    );
    private readonly Option<string> shards = TypedOptions.Text(
        "--shards",
        "N",
        "With --slurm: how many tasks share the trials [default: 100]"
    );
    private readonly Option<string> partition = TypedOptions.Text("--partition", "NAME", "With --slurm: the partition");
    private readonly Option<string> account = TypedOptions.Text(
        "--account",
        "NAME",
        "With --slurm: the account to charge"
    );
    private readonly Option<string> time = TypedOptions.Text(
        "--slurm-time",
        "TIME",
        "With --slurm: each task's time limit as sbatch takes it, such as 2:00:00"
    );
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        HelpName = "OPTION",
        Description = "With --slurm: another option for sbatch, as in --sbatch=--mem=2G; may repeat",
    };
    private readonly Option<string> retries = TypedOptions.Text(
        "--retries",
        "N",
        "With --slurm: retries in a row of a task that gets no further [default: 3]"
    );
    private readonly Option<bool> detach = TypedOptions.Switch(
        "--detach",
        "With --slurm: submit and return; the same command comes back to the run"
    );
    private readonly Option<bool> dryRun = TypedOptions.Switch(
        "--dry-run",
        "With --slurm: print the batch script, and submit nothing"
    );

    public SlurmOptions(Command command) => Array.ForEach([slurm, .. Dependants], command.Add);

    private Option[] Dependants => [shards, partition, account, time, sbatch, retries, detach, dryRun];

    /// <summary>Null without <c>--slurm</c>. Here <paramref name="threads"/> gives the cores of each task.</summary>
    public SlurmRequest? Read(ParseResult parsed, Option<string> threads, Option shard, OutputFolder? folder)
    {
        if (!parsed.GetValue(slurm))
        {
            parsed.Refuse("needs --slurm", Dependants);
            return null;
        }

        parsed.Refuse("runs one shard here, and --slurm runs them all; for their number, use --shards", shard);
        if (folder is null)
        {
            throw TypedOptions.Fault(slurm, "needs --out DIR, on a file system that the cluster's nodes share");
        }

        if (!OperatingSystem.IsWindows() && Path.GetFullPath(folder.Name).Contains('\\', StringComparison.Ordinal))
        {
            throw TypedOptions.Fault(
                slurm,
                "Slurm cannot write logs in a folder with a backslash in its path; name another in --out"
            );
        }

        string[] Passed(Option<string> option, string name) =>
            parsed.GetValue(option) is { } value ? [$"--{name}={value}"] : [];
        string[] cores = parsed.Whole(threads, 1, Limits.Threads) is { } count
            ? [Invariant($"--cpus-per-task={count}")]
            : [];
        var request = new SlurmRequest(
            [
                .. Passed(partition, "partition"),
                .. Passed(account, "account"),
                .. Passed(time, "time"),
                .. cores,
                .. (parsed.GetValue(sbatch) ?? []).Select(Checked),
            ],
            (int?)parsed.Whole(shards, 1, SlurmPlan.MostShards),
            Detach: parsed.GetValue(detach),
            DryRun: parsed.GetValue(dryRun)
        );
        if (!request.DryRun)
        {
            TypedOptions.At(slurm, () => SlurmClient.OnPath.Checked());
        }

        return request with
        {
            Retries = (int?)parsed.Whole(retries, 0, 1000) ?? request.Retries,
        };
    }

    public ScenarioException NoFixedTrials() =>
        TypedOptions.Fault(
            slurm,
            "tasks divide a fixed number of trials; give --trials, and neither errors nor --time-limit. "
                + "Slurm's time limit is --slurm-time"
        );

    [GeneratedRegex(@"\A--([a-z][a-z0-9-]*)(=|\z)")]
    private static partial Regex LongOption();

    private string Checked(string option)
    {
        if (LongOption().Match(option) is not { Success: true } match)
        {
            throw TypedOptions.Fault(
                sbatch,
                $"\"{Spelling.Excerpt(option)}\" is not one long option of sbatch; write each as in --sbatch=--mem=2G"
            );
        }

        // sbatch takes the start of a name for the whole.
        string? reserved = Array.Find(Reserved, name =>
            name.StartsWith(match.Groups[1].Value, StringComparison.Ordinal)
        );
        if (reserved is null)
        {
            return option;
        }

        string reason =
            reserved == "clusters"
                ? "name the cluster in the variable SLURM_CLUSTERS, which squeue and scancel read too"
                : $"--{reserved} cannot be passed on, because MolLink needs to submit and find the tasks "
                    + "in its own way";
        throw TypedOptions.Fault(sbatch, reason);
    }
}
