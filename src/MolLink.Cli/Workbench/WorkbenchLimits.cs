using static System.FormattableString;

namespace MolLink.Cli.Workbench;

/// <summary>What one request may ask. The commands go further.</summary>
internal static class WorkbenchLimits
{
    public const int BodyBytes = 262_144,
        Settings = 64,
        Trials = 1_000_000,
        Voxels = 64_000,
        OutputTimes = 2_001,
        StreamSymbols = 1_000;
    public const int LayerVoxels = 10_000,
        FieldFrames = 41,
        Courses = 128;
    public const int QuickSeconds = 20,
        RunSeconds = 120,
        OptimizeSeconds = 300,
        GraceSeconds = 30,
        QueueSeconds = 5;
    public const int Runs = 3,
        QuickRequests = 4,
        Connections = 64;
    public const double FieldWork = 1e9;

    public static void Check(Scenario scenario)
    {
        Voxel size = scenario.Medium.Voxels;
        AtMost("medium.voxels", (double)size.X * size.Y * size.Z, Voxels, "voxels");
        AtMost(
            "decision.every",
            Math.Ceiling(scenario.Decision.Until / scenario.Decision.Every) + 1,
            OutputTimes,
            "output times"
        );
        AtMost("stream.length", scenario.Stream?.Slots ?? 0, StreamSymbols, "symbols in a stream");
    }

    public static void AtMost(string key, double asked, int most, string what)
    {
        if (asked > most)
        {
            throw new ScenarioException(
                key,
                Invariant($"this asks for {asked:N0} {what}, and the workbench's limit is {most:N0}; ask ")
                    + "for fewer, or use the command line"
            );
        }
    }
}
