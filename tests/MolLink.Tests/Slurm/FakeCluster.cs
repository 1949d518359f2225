using MolLink.Cli;
using MolLink.Tests.Support;

namespace MolLink.Tests.Slurm;

/// <summary>Shell scripts that stand in for Slurm's commands, around a run whose progress the test dictates.</summary>
internal sealed class FakeCluster : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly StringWriter output = new(),
        error = new();
    private readonly CancellationTokenSource interrupt = new(TimeSpan.FromMinutes(2));

    public FakeCluster()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        Array.ForEach(["sbatch", "squeue", "scancel"], program => Program(program, ""));
    }

    public string Out => output.ToString();

    public string Error => error.ToString();

    public string Folder => scratch["run $(exit 1) `x` %j\n#SBATCH \"--wrap\""];

    /// <summary>The folder of the scripts.</summary>
    public string Programs => scratch.Folder;

    public string Clusters { get; set; } = "";

    public SlurmPatience Patience { get; set; } =
        new(TimeSpan.FromMinutes(1), TimeSpan.FromMinutes(1), TimeSpan.FromMilliseconds(1));

    /// <summary>The body sees the number of this call as $call, and the first job name as $name.</summary>
    public void Program(string name, string body)
    {
        string path = scratch.Write(
            name,
            $$"""
            #!/bin/sh
            echo "$*" | tr '\n' ' ' >> "$0.calls"; echo >> "$0.calls"
            call=$(wc -l < "$0.calls")
            for word; do case $word in --name=*) name=${word#--name=}; name=${name%%,*};; esac; done
            {{body}}

            """
        );
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }

    public string[] Calls(string program) =>
        File.Exists(scratch[$"{program}.calls"]) ? File.ReadAllLines(scratch[$"{program}.calls"]) : [];

    /// <summary>The indices of each array that was submitted.</summary>
    public string[] Arrays() => [.. Calls("sbatch").Select(call => call.Split("--array=")[1].Split(' ')[0])];

    public void PressCtrlC() => interrupt.Cancel();

    public int? Run(SlurmRequest request, Func<int, double> shareOfShard, long trials = 1000) =>
        new SlurmRun(
            new ShardedRun(
                Folder,
                trials,
                (index, count) => ["ber", Folder, "--shard", $"{index}/{count}", "--out", Folder],
                (index, _) => shareOfShard(index)
            ),
            request,
            new Terminal(output, error, false, interrupt.Token),
            new SlurmClient(scratch.Folder, Clusters),
            Patience
        ).Run();

    public void Dispose() => Array.ForEach<IDisposable>([scratch, output, error, interrupt], each => each.Dispose());
}
