using System.Diagnostics;
using MolLink.Cli;
using MolLink.Studies;
using MolLink.Tests.Support;
using static MolLink.Tests.Cli.CommandTests;

namespace MolLink.Tests.Slurm;

/// <summary>
/// <c>ber --slurm</c> as it is typed. Jobs go only to the node of .ci/slurm-node, never to a cluster that the machine
/// may belong to.
/// </summary>
public sealed class SlurmCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static string Configuration
    {
        get
        {
            NeedsAttribute.AssertMarked("[NeedsSlurm]");
            return NeedsSlurmAttribute.Configuration!;
        }
    }

    private string Folder => scratch["50%j $HOME"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    [NeedsSlurm]
    public void A_sweep_with_one_task_killed_gives_the_bytes_of_a_local_run()
    {
        const string Run = $"ber {Short} --sweep design.H_M0=1000nM,333nM --trials 3000 --format csv";
        const string OnSlurm = $"{Run} --slurm --shards 3 --threads 1";
        Command.Finish(Start($"{OnSlurm} --detach --sbatch=--hold")).Succeeded();
        string task = Queue("%i")[0];
        Process watcher = Start(OnSlurm);
        Assert.Contains("3 pending", watcher.StandardError.ReadLine(), StringComparison.Ordinal);

        // The task is caught between its start and its end by hiding the scenario, which its script waits for.
        string scenario = Path.Combine(Folder, OutputFolder.ScenarioFile);
        File.Move(scenario, scratch["hidden"]);
        Slurm("scontrol", "release", string.Join(',', Queue("%i")));
        Await(() =>
            Queue("%i %T").Contains($"{task} RUNNING")
            && Directory.GetFiles(Path.Combine(Folder, "slurm"), "*.log").Length == 3
        );
        Slurm("scancel", "--signal=KILL", "--full", task);
        Await(() => !Queue("%i").Contains(task));
        File.Move(scratch["hidden"], scenario);

        Command merged = Command.Finish(watcher).Succeeded();
        Assert.Contains("submitting it again", merged.Error, StringComparison.Ordinal);
        Assert.Equal(Command.Ok($"{Run} --out", scratch["local"]).Out, merged.Out);
        Assert.All(scratch.Files("local"), file =>
            Assert.Equal(file.Value, File.ReadAllBytes(Path.Combine(Folder, file.Key)))
        );
    }

    [Fact]
    [NeedsSlurm]
    public void Options_reach_Slurm_and_CtrlC_cancels_the_jobs()
    {
        Process watcher = Start(
            $"ber {Short} --slurm --shards 3 --partition closed --account lab --slurm-time 1:30:00 "
                + "--threads 2 --sbatch=--comment=$(id);'"
        );
        try
        {
            Await(() => watcher.HasExited || Queue("%i").Length == 3);
            Assert.Equal(Enumerable.Repeat("closed lab 1:30:00 2 $(id);'", 3), Queue("%P %a %l %c %k"));
        }
        finally
        {
            Command.Signal(watcher, "INT");
        }

        Assert.Equal(130, Command.Finish(watcher).Exit);
        Assert.Empty(Queue("%i"));
    }

    [Fact]
    public void Without_sbatch_the_message_says_what_to_do_and_nothing_is_saved()
    {
        Command run = Command.Finish(Command.Start($"ber {Short} --slurm --out", [Folder], ("PATH", scratch.Folder)));
        Assert.Equal(2, run.Exit);
        Assert.Contains(
            "--slurm: sbatch is not on the PATH; run this on the cluster's login node",
            run.Error,
            StringComparison.Ordinal
        );
        Assert.False(Path.Exists(Folder));
    }

    [Theory]
    [InlineData("--partition p", "--partition: needs --slurm")]
    [InlineData("--slurm --dry-run --errors 10", "fixed number of trials")]
    [InlineData("--slurm --dry-run --time-limit 10", "--slurm-time")]
    [InlineData("--slurm --dry-run --shard 1/2", "--shards")]
    [InlineData("--slurm --dry-run --shards 0", "--shards")]
    [InlineData("--slurm --dry-run --sbatch=--arr=1-3", "--array cannot be passed on")]
    [InlineData("--slurm --dry-run --sbatch=-J", "not one long option")]
    [InlineData("--slurm --dry-run --sbatch other.sh", "not one long option")]
    public void Options_that_cannot_work_are_refused(string options, string reason) =>
        Assert.Contains(reason, Command.Refusal($"ber {Short} {options} --out", Folder), StringComparison.Ordinal);

    [Fact]
    public void A_folder_that_Slurm_cannot_log_to_is_refused()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a backslash in a name.");
        Assert.Contains(
            "backslash",
            Command.Refusal($"ber {Short} --slurm --dry-run --out", scratch["a\\b"]),
            StringComparison.Ordinal
        );
    }

    private static void Await(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(200))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(1), "The queue never came to the expected state.");
        }
    }

    private static string Slurm(string program, params string[] arguments) =>
        Command
            .Finish(
                Process.Start(
                    new ProcessStartInfo(program, arguments)
                    {
                        RedirectStandardOutput = true,
                        RedirectStandardError = true,
                        Environment = { ["SLURM_CONF"] = Configuration },
                    }
                )!
            )
            .Succeeded()
            .Out;

    // The user's own default for squeue would hide every task.
    private Process Start(string words) =>
        Command.Start($"{words} --out", [Folder], ("SLURM_CONF", Configuration), ("SQUEUE_PARTITION", "elsewhere"));

    private string[] Queue(string format) =>
        SlurmPlan.Load(new OutputFolder(Folder)) is not { } plan
            ? []
            : Slurm(
                    "squeue",
                    "--noheader",
                    "--array",
                    $"--name={string.Join(',', plan.JobNames)}",
                    $"--format={format}"
                )
                .Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
