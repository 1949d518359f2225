using System.Diagnostics;
using MolLink.Cli;
using MolLink.Studies;
using MolLink.Tests.Support;
using MolLink.Trials;

namespace MolLink.Tests.Slurm;

public sealed class AwkwardClusterTests : IDisposable
{
    private static readonly SlurmRequest OneShard = new([], Shards: 1);

    private readonly FakeCluster cluster = new();

    private int Looks => cluster.Calls("squeue").Length;

    private int Submissions => cluster.Calls("sbatch").Length;

    public void Dispose() => cluster.Dispose();

    [Theory]
    [InlineData("echo 'MaxArraySize            = 4'", 10, "0-3 0-3 0-1")]
    [InlineData(
        "echo 'MaxArraySize = 1001'; echo 'SchedulerParameters = bf_continue,max_array_tasks=6'",
        10,
        "0-5 0-3"
    )]
    [InlineData("exit 1", 1001, "0-999 0")]
    public void Shards_are_split_among_arrays_that_the_cluster_takes(string scontrol, int shards, string arrays)
    {
        cluster.Program("scontrol", scontrol);
        Assert.Null(cluster.Run(new([], shards, Detach: true), _ => 0, trials: 5000));
        Assert.Equal(arrays.Split(' '), cluster.Arrays());
    }

    [Fact]
    public void A_task_that_vanishes_before_its_file_shows_is_waited_for()
    {
        Assert.Equal(1, cluster.Run(OneShard, _ => Looks > 5 ? 1 : 0));
        Assert.Equal(1, Submissions);
    }

    [Fact]
    public void A_task_that_vanishes_and_leaves_nothing_is_submitted_again()
    {
        cluster.Patience = cluster.Patience with { ForFiles = TimeSpan.Zero };
        Assert.Equal(3, cluster.Run(new([], 3), shard => Submissions >= (shard == 2 ? 2 : 1) ? 1 : 0));
        Assert.Equal(["0-2", "1"], cluster.Arrays());
    }

    [Fact]
    public void Retries_that_get_no_further_are_bounded()
    {
        cluster.Patience = cluster.Patience with { ForFiles = TimeSpan.Zero };
        cluster.Program("squeue", "echo \"$name|$call|0|OUT_OF_MEMORY|None\"");
        string message = Assert.Throws<IOException>(() => cluster.Run(OneShard with { Retries = 2 }, _ => 0)).Message;
        Assert.Equal(3, Submissions);
        Assert.Contains(
            "shard 1 got no further in 3 tries, and last ended as OUT_OF_MEMORY",
            message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("PREEMPTED")]
    [InlineData("TIMEOUT")]
    public void A_task_that_gets_further_each_time_uses_up_no_retries(string state)
    {
        cluster.Program("squeue", $"echo \"$name|$call|0|{state}|None\"");
        Assert.Equal(1, cluster.Run(OneShard with { Retries = 0 }, _ => Submissions / 4.0));
        Assert.Equal(4, Submissions);
    }

    [Theory]
    [InlineData("REQUEUED")]
    [InlineData("SUSPENDED")]
    [InlineData("A_NEW_STATE")]
    public void A_task_that_may_yet_run_is_not_doubled(string state)
    {
        cluster.Patience = cluster.Patience with { ForFiles = TimeSpan.Zero };
        cluster.Program(
            "squeue",
            $"echo 'CLUSTER: big'; echo \"$name|7|0|FAILED|None\"; echo \"$name|5|0|{state}|None\""
        );
        Assert.Equal(1, cluster.Run(OneShard, _ => Looks > 3 ? 1 : 0));
        Assert.Equal(0, Submissions);
    }

    [Fact]
    public void A_silent_controller_is_not_taken_for_an_empty_queue()
    {
        cluster.Patience = cluster.Patience with { ForFiles = TimeSpan.Zero };
        cluster.Program("squeue", "case $call in 2|3|4) echo 'Socket timed out' >&2; exit 1;; esac");
        Assert.Equal(1, cluster.Run(OneShard, _ => Looks > 4 ? 1 : 0));
        Assert.Equal(1, Submissions);
        Assert.Contains(
            "warning: squeue failed: Socket timed out; trying again",
            cluster.Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_refusal_by_sbatch_is_passed_on_at_once()
    {
        cluster.Program("sbatch", "echo 'Invalid account' >&2; exit 1");
        Assert.Equal(
            "sbatch failed: Invalid account",
            Assert.Throws<SlurmException>(() => cluster.Run(OneShard, _ => 0)).Message
        );
        Assert.Equal(1, Submissions);
    }

    [Fact]
    public void Coming_back_submits_only_what_is_neither_done_nor_queued()
    {
        cluster.Run(new([], 5, Detach: true), _ => 0);
        cluster.Program("squeue", "echo \"$name|9|2|RUNNING|None\"");
        cluster.Run(new([], Detach: true), shard => shard == 4 ? 1 : 0.5);
        Assert.Equal(["0-4", "0-1,4"], cluster.Arrays());
        Assert.Contains(
            "job 9 is still running",
            Assert.Throws<ScenarioException>(() => cluster.Run(new([], 6), _ => 0)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("""{"format":1,"name":"another-job","trials":1000,"shards":1,"arraySize":9}""")]
    public void A_damaged_list_of_jobs_is_refused(string text)
    {
        new OutputFolder(cluster.Folder).Save(SlurmPlan.FileName, text);
        Assert.Contains(
            "jobs.json: is damaged",
            Assert.Throws<ScenarioException>(() => cluster.Run(OneShard, _ => 0)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_failure_to_cancel_is_not_hidden()
    {
        cluster.Program("scancel", "exit 1");
        cluster.PressCtrlC();
        Assert.Contains(
            "may still be running",
            Assert.Throws<SlurmException>(() => cluster.Run(OneShard, _ => 0)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_dry_run_submits_nothing_and_its_script_keeps_text_as_text()
    {
        new OutputFolder(cluster.Folder).Save(OutputFolder.ScenarioFile, "");
        Assert.Null(cluster.Run(new(["--comment=a\necho no"], 9, DryRun: true), _ => 0));
        Assert.Equal(0, Submissions);

        // The script as printed, but showing the words of its command instead of running it.
        string script = cluster.Out.Replace("\nexec ", "\nprintf '%s|' ", StringComparison.Ordinal);
        var shell = new ProcessStartInfo("/bin/sh", ["-c", script, "task.sh", "5"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["SLURM_ARRAY_TASK_ID"] = "2" },
        };
        Assert.EndsWith(
            $"|ber|{cluster.Folder}|--shard|7/9|--out|{cluster.Folder}|",
            Command.Finish(Process.Start(shell)!).Succeeded().Out,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(null, null, 64)]
    [InlineData(null, "8", 8)]
    [InlineData("2", "8", 2)]
    [InlineData("128", null, 64)]
    [InlineData("0", "many", 64)]
    public void Threads_default_to_the_cores_that_Slurm_grants(string? perTask, string? onNode, int threads) =>
        Assert.Equal(threads, Cores.Within(64, name => name switch
                {
                    "SLURM_CPUS_PER_TASK" => perTask,
                    "SLURM_CPUS_ON_NODE" => onNode,
                    _ => null,
                }));
}
