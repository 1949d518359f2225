using System.Reflection;

namespace MolLink.Bench;

/// <summary>Builds the yardstick, the installed tool and the models in <c>artifacts/bench</c>, and runs them.</summary>
internal sealed class Programs
{
    private const int YardstickTrials = 25;

    private static readonly string Repository = Assembly
        .GetExecutingAssembly()
        .GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(entry => entry.Key == "Repository")
        .Value!;
    private static readonly string Folder = Path.Combine(Repository, "artifacts", "bench"),
        Yardstick = Path.Combine(Folder, "yardstick");

    private readonly string mollink;

    /// <param name="mollink">The command to time, or null to pack and install the checkout.</param>
    public Programs(string? mollink)
    {
        Directory.CreateDirectory(Folder);
        foreach (Network network in Networks.All)
        {
            network.ToSbml().Save(PathOf(network));
        }

        Command.Run("g++", "-O3", "-o", Yardstick, Path.Combine(Repository, "bench", "yardstick.cpp"));
        this.mollink = mollink ?? Install();
    }

    public static string PathOf(Network network) => Path.Combine(Folder, $"{network.Name}.xml");

    public static Timing TimeYardstick() =>
        Timing.Of(YardstickTrials, trials => Command.Measure(Yardstick, $"{trials}"));

    public Usage Run(string arguments) => Command.Measure([mollink, .. arguments.Split(' ')]);

    public Usage Run(Workload workload, int size, int threads = 1)
    {
        (int trials, long? until, long? every) = workload.Shape(size);
        string[] environment = workload.WithoutAvx512 ? ["env", "DOTNET_EnableAVX512=0"] : [];
        string[] subject = workload.Network is { } network
            ? [PathOf(network), "--until", $"{until}", "--every", $"{every}"]
            : workload.Scenario.Split(' ');
        return Command.Measure([
            .. environment,
            mollink,
            "simulate",
            .. subject,
            "--trials",
            $"{trials}",
            "--threads",
            $"{threads}",
            "--format",
            "csv",
        ]);
    }

    public Timing Time(Workload workload, int threads = 1) =>
        Timing.Of(workload.Trials, trials => Run(workload, trials, threads));

    private static string Install()
    {
        Console.Error.WriteLine("Packing and installing mollink...");
        string packages = Path.Combine(Folder, "packages"),
            tool = Path.Combine(Folder, "tool");

        // The version stays the same from one build to the next, so an older install would be kept.
        foreach (string old in new[] { packages, tool }.Where(Directory.Exists))
        {
            Directory.Delete(old, recursive: true);
        }

        Command.Run(
            "dotnet",
            "pack",
            Path.Combine(Repository, "src", "MolLink.Cli"),
            "--output",
            packages,
            "--disable-build-servers"
        );
        Command.Run("dotnet", "tool", "install", "MolLink.Cli", "--source", packages, "--tool-path", tool);
        return Path.Combine(tool, "mollink");
    }
}
