using MolLink.Cli;
using MolLink.Studies;
using MolLink.Tests.Support;
using static MolLink.Tests.Cli.CommandTests;

namespace MolLink.Tests.Slurm;

public sealed class SlurmEnvironmentTests : IDisposable
{
    private static readonly SlurmRequest Detached = new([], Shards: 1, Detach: true);

    private readonly FakeCluster cluster = new();

    public void Dispose() => cluster.Dispose();

    [Theory]
    [InlineData(null, null, "")]
    [InlineData(null, "b", "b")]
    [InlineData("", "b,c", "b,c")]
    [InlineData("a", "b", "a")]
    public void The_cluster_is_the_one_that_sbatch_would_choose(string? forAll, string? forSbatch, string expected)
    {
        Dictionary<string, string?> variables = new() { ["SLURM_CLUSTERS"] = forAll, ["SBATCH_CLUSTERS"] = forSbatch };
        Assert.Equal(expected, SlurmEnvironment.ClustersOf(variables.GetValueOrDefault));
    }

    [Fact]
    public void Every_command_is_sent_to_sbatchs_cluster_with_only_the_defaults_that_hide_nothing()
    {
        string[] programs = ["sbatch", "squeue", "scontrol"];
        Array.ForEach(programs, program => cluster.Program(program, "env > \"$0.variables\""));
        string[] dropped =
        [
            "SBATCH_CLUSTERS",
            "SBATCH_WAIT",
            "SBATCH_ERROR",
            "SBATCH_JOB_NAME",
            "SBATCH_ARRAY_INX",
            "SQUEUE_USERS",
            "SCANCEL_INTERACTIVE",
            "SCONTROL_LOCAL",
            "SLURM_HOSTFILE",
        ];
        (string, string)[] variables =
        [
            .. dropped.Select(name => (name, "far")),
            ("SBATCH_ACCOUNT", "lab"),
            ("SLURM_CLUSTERS", ""),
            ("PATH", $"{cluster.Programs}:/usr/bin:/bin"),
        ];

        Command.Finish(Command.Start($"ber {Short} --slurm --detach --out", [cluster.Folder], variables)).Succeeded();

        Assert.All(programs, program =>
        {
            string[] seen = File.ReadAllLines(Path.Combine(cluster.Programs, $"{program}.variables"));
            Assert.Contains("SLURM_CLUSTERS=far", seen);
            Assert.Contains("SBATCH_ACCOUNT=lab", seen);
            Assert.Empty(seen.Select(line => line.Split('=')[0]).Intersect(dropped));
        });
    }

    [Fact]
    public void Coming_back_from_a_shell_with_another_cluster_submits_nothing_twice()
    {
        cluster.Clusters = "far";
        cluster.Run(Detached, _ => 0);
        cluster.Program("squeue", "[ \"$SLURM_CLUSTERS\" != far ] || echo \"CLUSTER: far\n$name|7|0|RUNNING|None\"");
        cluster.Clusters = "";

        string message = Assert.Throws<ScenarioException>(() => cluster.Run(Detached, _ => 0)).Message;
        Assert.Contains("and SLURM_CLUSTERS=far; come back with those", message, StringComparison.Ordinal);
        Assert.Single(cluster.Calls("sbatch"));

        // Once those jobs have ended, the run may move.
        cluster.Program("squeue", "");
        cluster.Run(Detached, _ => 0);
        Assert.Equal(2, cluster.Calls("sbatch").Length);
    }

    [Fact]
    public void Jobs_of_a_plan_that_names_no_cluster_are_sought_on_the_present_one()
    {
        const string Plan = """{"format":1,"name":"mollink-0123456789ab","trials":1000,"shards":1,"arraySize":9}""";
        new OutputFolder(cluster.Folder).Save(SlurmPlan.FileName, Plan);
        cluster.Program("squeue", "[ \"$SLURM_CLUSTERS\" != far ] || echo \"mollink-0123456789ab-1|7|0|RUNNING|None\"");
        cluster.Clusters = "far";

        cluster.Run(Detached, _ => 0);
        Assert.Empty(cluster.Calls("sbatch"));
    }

    [Fact]
    public void Arrays_fit_the_smallest_of_several_clusters()
    {
        cluster.Program("scontrol", "case $SLURM_CLUSTERS in a) n=9;; b) n=4;; *) exit 1;; esac; echo MaxArraySize=$n");
        cluster.Clusters = "a,b";
        cluster.Run(Detached with { Shards = 6 }, _ => 0);
        Assert.Equal(["0-3", "0-1"], cluster.Arrays());
    }
}
