using MolLink.Formats.Text;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

/// <summary>What a scheduler needs to know of a run. Shards count from 1.</summary>
/// <param name="Folder">Where it is saved.</param>
/// <param name="Trials">Of each symbol.</param>
/// <param name="Arguments">The arguments of <c>mollink</c> that run shard I of N.</param>
/// <param name="ShareDone">Of shard I of N, by its file: exactly 1 when it is complete.</param>
internal sealed record ShardedRun(
    string Folder,
    long Trials,
    Func<int, int, IEnumerable<string>> Arguments,
    Func<int, int, double> ShareDone
);

/// <summary>Starts a run on Slurm, or comes back to the one that its folder names.</summary>
internal sealed class SlurmRun(
    ShardedRun run,
    SlurmRequest request,
    Terminal terminal,
    SlurmClient slurm,
    SlurmPatience patience
)
{
    private readonly OutputFolder folder = new(run.Folder);

    /// <summary>Whether the saved run is now complete, so that its results are to be given.</summary>
    public static bool Complete(RunFolder saved, SlurmRequest request, Terminal terminal)
    {
        if (saved.IsComplete && request.DryRun)
        {
            terminal.Say("The run is complete, so nothing would be submitted.");
            return false;
        }

        if (saved.IsComplete)
        {
            return true;
        }

        var run = new ShardedRun(
            saved.Folder.Name,
            saved.Trials,
            (index, count) => ShardArguments(saved, new(index, count)),
            (index, count) => saved.ShareDone(new(index, count))
        );
        if (new SlurmRun(run, request, terminal, SlurmClient.OnPath, SlurmPatience.Usual).Run() is { } shards)
        {
            saved.TakeShards(shards);
        }

        return saved.IsComplete;
    }

    /// <summary>
    /// Gives the number of shards once all are complete, or null if it has only printed or submitted.
    /// </summary>
    public int? Run()
    {
        SlurmPlan? earlier = SlurmPlan.Load(folder);
        if (earlier is { Clusters: null })
        {
            earlier = earlier with { Clusters = slurm.Clusters };
        }

        int shards = (int)Math.Min(run.Trials, request.Shards ?? earlier?.Shards ?? SlurmPlan.UsualShards);
        bool isSame = (earlier?.Trials, earlier?.Shards, earlier?.Clusters) == (run.Trials, shards, slurm.Clusters);
        SlurmPlan plan = isSame
            ? earlier!
            : new(SlurmPlan.NewName(), run.Trials, shards, slurm.LargestArray(), slurm.Clusters);
        var script = new BatchScript(run, plan, request);
        if (request.DryRun)
        {
            terminal.Out.Write(script.Text);
            foreach ((_, string[] arguments) in script.Submissions(Enumerable.Range(1, shards)))
            {
                terminal.Out.WriteLine($"# {Printable.Line(ShellWords.Join(["sbatch", .. arguments]))}");
            }

            return null;
        }

        if (earlier is not null && earlier != plan)
        {
            RefuseWhileRunning(earlier);
        }

        plan.Save(folder);
        folder.Save(BatchScript.FileName, script.Text);
        return new SlurmWatch(run, plan, script, request, terminal, slurm, patience).Run() ? shards : null;
    }

    /// <summary>What follows <c>mollink</c> to run one shard.</summary>
    private static string[] ShardArguments(RunFolder saved, Shard shard) =>
        [
            "ber",
            Path.GetFullPath(saved.Folder.PathOf(OutputFolder.ScenarioFile)),
            .. saved.Resolved.From(saved.Folder.Name).SweepOptions,
            "--trials",
            Invariant($"{saved.Trials}"),
            "--shard",
            shard.ToString(),
            "--out",
            Path.GetFullPath(saved.Folder.Name),
        ];

    private void RefuseWhileRunning(SlurmPlan earlier)
    {
        if (EarlierTasks(earlier).FirstOrDefault(task => task.IsAlive) is not { } alive)
        {
            return;
        }

        string settings = Invariant($"--trials {earlier.Trials} --shards {earlier.Shards}");
        if (earlier.Clusters != slurm.Clusters)
        {
            settings += $" and {SlurmEnvironment.Describe(earlier.Clusters!)}";
        }

        string running = Invariant($"job {alive.Job} is still running \"{run.Folder}\" with {settings}");
        throw new ScenarioException(
            null,
            $"{running}; come back with those, and let it finish or press Ctrl-C",
            "--slurm"
        );
    }

    private SlurmTask[] EarlierTasks(SlurmPlan earlier)
    {
        try
        {
            return slurm.On(earlier.Clusters!).Tasks(earlier.JobNames);
        }
        catch (SlurmException fault) when (earlier.Clusters != slurm.Clusters)
        {
            // A mistyped cluster never answers, and must not bar the folder for good.
            throw new SlurmException(
                $"{fault.Message}; this run was started with {SlurmEnvironment.Describe(earlier.Clusters!)}; "
                    + $"if it has no jobs there, delete \"{folder.PathOf(SlurmPlan.FileName)}\", which holds no results"
            );
        }
    }
}
