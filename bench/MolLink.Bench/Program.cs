using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MolLink.Bench;

const int Rounds = 3, YardstickTrials = 50;

if (args.FirstOrDefault(name => Workload.All.All(workload => workload.Name != name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no workload '{unknown}'. Name any of {string.Join(", ", Workload.All.Select(workload => workload.Name))}, or none to run all.");
    return 2;
}

string repository = Assembly.GetExecutingAssembly().GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Repository").Value!;
string built = Directory.CreateDirectory(Path.Combine(repository, "artifacts", "bench")).FullName;
string yardstick = Path.Combine(built, "yardstick"), mollink = Path.Combine(built, "MolLink.Cli.dll");
try
{
    Console.Error.WriteLine("Building the yardstick and mollink...");
    Command.Run("g++", "-O3", "-o", yardstick, Path.Combine(repository, "bench", "yardstick.cpp"));
    Command.Run("dotnet", "build", Path.Combine(repository, "src", "MolLink.Cli"), "-c", "Release", "-o", built, "--disable-build-servers");

    int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
    Console.WriteLine($"{RuntimeInformation.ProcessArchitecture}, {bits}-bit vectors, {RuntimeInformation.FrameworkDescription}. CPU time on one thread; the median of {Rounds} rounds.");
    Console.WriteLine();
    Console.WriteLine("| Workload   |      N | ms a trial | Yardstick, ms | Yardsticks a trial |          Range | MiB at N | MiB at 10 N |");
    Console.WriteLine("|------------|-------:|-----------:|--------------:|-------------------:|---------------:|---------:|------------:|");
    foreach (Workload workload in Workload.All.Where(workload => args.Length == 0 || args.Contains(workload.Name)))
    {
        var rounds = Enumerable.Range(0, Rounds).Select(_ => TimeRound(workload)).OrderBy(round => round.Yardsticks).ToArray();
        (Timing ours, Timing unit, double yardsticks) = rounds[Rounds / 2];
        string range = $"{rounds[0].Yardsticks:F3} to {rounds[^1].Yardsticks:F3}";
        Console.WriteLine(
            $"| {workload.Name,-10} | {workload.Trials,6} | {1e3 * ours.SecondsPerTrial,10:F3} | {1e3 * unit.SecondsPerTrial,13:F3} | {yardsticks,18:F3} | {range,14} "
            + $"| {ours.Few.PeakMebibytes,8:F1} | {ours.Many.PeakMebibytes,11:F1} |");
    }

    return 0;
}
catch (InvalidOperationException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

// Each round has its own yardstick, so a machine that drifts slows both alike.
(Timing Ours, Timing Unit, double Yardsticks) TimeRound(Workload workload)
{
    var unit = Timing.Of(YardstickTrials, trials => Command.Measure(yardstick, $"{trials}"));
    var ours = Timing.Of(workload.Trials, trials => Command.Measure("dotnet", [mollink, .. workload.Arguments(trials)]));
    return (ours, unit, ours.SecondsPerTrial / unit.SecondsPerTrial);
}
