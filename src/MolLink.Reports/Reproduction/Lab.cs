using MolLink.Formats.Toml;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>A built-in scenario, changed as by <c>--set</c>.</summary>
internal sealed record Setup(string Scenario, params IReadOnlyList<string> Settings)
{
    public static Setup Paper { get; } = new("paper");

    public static Setup OneVoxel { get; } = new("one-voxel");

    public static Setup SmallMedium { get; } = new("small-medium");

    public static Setup PoissonTransmitter { get; } = new("poisson-transmitter");

    /// <summary>The constants that the paper prints, where the design rule gives others.</summary>
    public static Setup Printed { get; } =
        Paper.With("circuit.a2=4.8424/(nM s)", "circuit.d2=0.785/s", "circuit.k2=0.785/s", "circuit.P_T=16.6nM");

    public Setup With(params IEnumerable<string> more) => this with { Settings = [.. Settings, .. more] };

    public Link Open() => new(ScenarioFile.Parse(BuiltInScenarios.Text(Scenario), Settings));

    public string[] Command(string verb, params IEnumerable<string> options) =>
        ["mollink", verb, Scenario, .. Settings.SelectMany(setting => new[] { "--set", setting }), .. options];
}

/// <summary>Trials of each symbol.</summary>
/// <param name="ErrorRates">Behind an error-rate curve.</param>
/// <param name="Filters">Behind one of <c>exact</c> or <c>poisson</c>, whose trials cost far more.</param>
/// <param name="Realisations">Behind a mean or an RMSE.</param>
internal sealed record Effort(int ErrorRates, int Filters, int Realisations)
{
    public static Effort Full { get; } = new(10_000, 2_000, 200);

    public static Effort Quick { get; } = new(250, 100, 20);
}

/// <summary>Runs what figures ask for, each run once, and notes the commands that would repeat it.</summary>
internal sealed class Lab(Effort effort, ulong seed, int? threads, CancellationToken cancellation)
{
    private readonly Dictionary<string, object> done = [];
    private readonly List<string[]> commands = [];

    public Effort Effort => effort;

    public ulong Seed => seed;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The commands behind what was asked for since the last call.</summary>
    public string[][] TakeCommands()
    {
        string[][] taken = [.. commands.DistinctBy(Key)];
        commands.Clear();
        return taken;
    }

    public CircuitDesign Design(Setup setup) => Once(setup.Command("design"), () => setup.Open().Design(cancellation));

    public IReadOnlyList<ErrorRate> Circuit(Setup setup) => ErrorRates(setup, effort.ErrorRates, "circuit")["circuit"];

    public ErrorRateResult ErrorRates(Setup setup, int trials, params string[] detectors) =>
        Once(setup.Command("ber", Options(trials, detectors)), () => setup
                .Open()
                .ErrorRates(
                    new()
                    {
                        Trials = trials,
                        Seed = seed,
                        Threads = threads,
                        Detectors = detectors,
                    },
                    null,
                    cancellation
                ));

    /// <summary>Keeps every trial whole.</summary>
    public SimulationResult Simulate(Setup setup, params string[] detectors) =>
        Once(
            setup.Command(
                "simulate",
                [.. Options(effort.Realisations, detectors), "--traces", Invariant($"{effort.Realisations}")]
            ),
            () =>
                setup
                    .Open()
                    .Simulate(
                        new()
                        {
                            Trials = effort.Realisations,
                            Traces = effort.Realisations,
                            Seed = seed,
                            Threads = threads,
                            Detectors = detectors,
                        },
                        cancellation
                    )
        );

    /// <summary>The first trial of symbol 1.</summary>
    public EventList Events(Setup setup) =>
        Once(setup.Command("simulate", "--events", "--seed", Invariant($"{seed}")), () =>
            EventList.Of(setup.Open().Model(cancellation), new EventOptions { Seed = seed }, cancellation)
        );

    private static string Key(string[] command) => string.Join(' ', command);

    private string[] Options(int trials, string[] detectors) =>
        [
            .. detectors.Length == 0 ? Array.Empty<string>() : ["--detectors", string.Join(',', detectors)],
            "--trials",
            Invariant($"{trials}"),
            "--seed",
            Invariant($"{seed}"),
        ];

    private T Once<T>(string[] command, Func<T> run)
        where T : notnull
    {
        commands.Add(command);
        if (!done.TryGetValue(Key(command), out object? result))
        {
            result = run();

            // A cancelled run returns the trials that it did, which are not those that its command names.
            cancellation.ThrowIfCancellationRequested();
            done[Key(command)] = result;
        }

        return (T)result;
    }
}
