using MolLink.Formats.Text;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

/// <summary>The script that every task runs, and the arguments that submit it.</summary>
internal sealed class BatchScript(ShardedRun run, SlurmPlan plan, SlurmRequest request)
{
    public const string FileName = "slurm/task.sh";

    private readonly string folder = Path.GetFullPath(run.Folder);

    /// <summary>Users' text is only in quoted words, never in an #SBATCH line, which has no safe quoting.</summary>
    public string Text
    {
        get
        {
            string[] words = [.. Launcher(), .. run.Arguments(1, plan.Shards)];
            int shard = Array.LastIndexOf(words, "--shard") + 1;
            string runtime = Environment.GetEnvironmentVariable("DOTNET_ROOT") is { Length: > 0 } root
                ? $"export DOTNET_ROOT={ShellWords.Join(root)}\n"
                : "";
            return Invariant(
                $"""
                #!/bin/sh
                #SBATCH --nodes=1
                #SBATCH --ntasks=1
                #SBATCH --requeue
                # One shard of a MolLink run. The argument is the shard at index 0 of this array.
                shard=$(($1 + SLURM_ARRAY_TASK_ID))
                # A shared file system may show a new file late.
                waited=0
                while [ ! -r {ShellWords.Join(
                    Path.Combine(folder, OutputFolder.ScenarioFile)
                )} ] && [ $((waited += 1)) -le 90 ]; do sleep 1; done
                {runtime}exec {ShellWords.Join(words[..shard])} "$shard/{plan.Shards}" {ShellWords.Join(
                    words[(shard + 1)..]
                )}

                """
            );
        }
    }

    /// <summary>The arguments of sbatch, for each array that holds some of these shards.</summary>
    public IEnumerable<(int[] Shards, string[] Arguments)> Submissions(IEnumerable<int> shards) =>
        shards
            .Order()
            .GroupBy(plan.FirstBeside)
            .Select(array =>
                (
                    array.ToArray(),
                    (string[])
                        [
                            .. request.Sbatch,
                            "--open-mode=append",
                            $"--job-name={plan.JobName(array.Key)}",
                            $"--array={Ranges([.. array.Select(plan.IndexOf)])}",
                            $"--chdir={folder}",
                            // Slurm expands a % anywhere in this path, even in the working folder that a relative one
                            // starts from.
                            $"--output={Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), "slurm", $"{plan.JobName(array.Key)}_%a.log")}",
                            Path.Combine(folder, FileName),
                            Invariant($"{array.Key}"),
                        ]
                )
            );

    public string LogOf(int shard) =>
        Path.Combine(run.Folder, "slurm", Invariant($"{plan.JobName(shard)}_{plan.IndexOf(shard)}.log"));

    /// <summary>Rising numbers as <c>0-3,7</c>.</summary>
    private static string Ranges(int[] numbers) =>
        string.Join(
            ',',
            numbers
                .Index()
                .GroupBy(each => each.Item - each.Index, each => each.Item)
                .Select(range =>
                    range.Count() == 1 ? Invariant($"{range.First()}") : Invariant($"{range.First()}-{range.Last()}")
                )
        );

    /// <summary>This very build, so that the nodes run the release that merges.</summary>
    private static string[] Launcher() =>
        Environment.ProcessPath switch
        {
            null => ["mollink"],
            var host when Path.GetFileNameWithoutExtension(host) == "dotnet" =>
            [
                host,
                typeof(BatchScript).Assembly.Location,
            ],
            var tool => [tool],
        };
}
