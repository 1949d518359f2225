using MolLink.Formats.Text;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

/// <summary>The script that every task runs, and the arguments that submit it.</summary>
internal sealed class BatchScript(ShardedRun run, SlurmPlan plan, SlurmRequest request)
{
    public const string FileName = $"{OutputFolder.SlurmFolder}/task.sh";

    private readonly string folder = Path.GetFullPath(run.Folder);

    /// <summary>Users' text is only in quoted words, never in an #SBATCH line, which has no safe quoting.</summary>
    public string Text
    {
        get
        {
            string[] words = [.. Launcher(), .. run.Arguments(1, plan.Shards)];
            int shard = Array.LastIndexOf(words, "--shard") + 1;
            string before = ShellWords.Join(words[..shard]);
            string after = ShellWords.Join(words[(shard + 1)..]);
            string scenario = ShellWords.Join(Path.Combine(folder, OutputFolder.ScenarioFile));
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
                while [ ! -r {scenario} ] && [ $((waited += 1)) -le 90 ]; do sleep 1; done
                {runtime}exec {before} "$shard/{plan.Shards}" {after}

                """
            );
        }
    }

    /// <summary>The arguments of sbatch, for each array that holds some of these shards.</summary>
    public IEnumerable<(int[] Shards, string[] Arguments)> Submissions(IEnumerable<int> shards) =>
        shards.Order().GroupBy(plan.FirstBeside).Select(array => (array.ToArray(), Arguments(array.Key, array)));

    public string LogOf(int shard) =>
        Path.Combine(
            run.Folder,
            OutputFolder.SlurmFolder,
            Invariant($"{plan.JobName(shard)}_{plan.IndexOf(shard)}.log")
        );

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

    /// <param name="first">The shard at index 0 of the array.</param>
    /// <param name="shards">Those of it to submit.</param>
    private string[] Arguments(int first, IEnumerable<int> shards)
    {
        // Slurm expands a % anywhere in this path, even in the working folder that a relative one starts from.
        string escaped = folder.Replace("%", "%%", StringComparison.Ordinal);
        string log = Path.Combine(escaped, OutputFolder.SlurmFolder, $"{plan.JobName(first)}_%a.log");
        return
        [
            .. request.Sbatch,
            "--open-mode=append",
            $"--job-name={plan.JobName(first)}",
            $"--array={Ranges([.. shards.Select(plan.IndexOf)])}",
            $"--chdir={folder}",
            $"--output={log}",
            Path.Combine(folder, FileName),
            Invariant($"{first}"),
        ];
    }
}
