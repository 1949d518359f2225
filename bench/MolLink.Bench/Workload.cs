namespace MolLink.Bench;

/// <summary>A <c>mollink simulate</c> command to time.</summary>
/// <param name="Name">Selects it on the command line.</param>
/// <param name="Trials">N: it runs with N and with 10 N trials. The difference should take about a second.</param>
internal sealed record Workload(string Name, int Trials)
{
    public static Workload WellMixed { get; } =
        new("well-mixed", 768)
        {
            Network = Networks.WellMixed,
            Target = 0.06,
            NeedsAvx512 = true,
        };

    public static Workload Lattice { get; } =
        new("lattice", 384)
        {
            Scenario = "lattice --symbol 1",
            Target = 0.11,
            NeedsAvx512 = true,
        };

    public static IReadOnlyList<Workload> All { get; } =
    [
        WellMixed,
        new("well-mixed-avx2", 384)
        {
            Network = Networks.WellMixed,
            Target = 0.14,
            WithoutAvx512 = true,
        },
        Lattice,
        new("exact", 16) { Scenario = "paper --symbol 1 --set receiver.back_end=false --detectors exact", Target = 5 },
        new("network", 32) { Network = Networks.Sparse },
        new("long", 40) { Network = Networks.WellMixed, IsOneTrajectory = true },
        new("vilar", 64) { Network = Networks.Vilar },
        new("vilar-long", 6) { Network = Networks.Vilar, IsOneTrajectory = true },
    ];

    /// <summary>The model, unless this is a scenario.</summary>
    public Network? Network { get; init; }

    /// <summary>The scenario and its options, unless this is a model.</summary>
    public string Scenario { get; init; } = "";

    /// <summary>In place of N trials, runs one that is N times as long.</summary>
    public bool IsOneTrajectory { get; init; }

    /// <summary>The most yardsticks a trial.</summary>
    public double? Target { get; init; }

    /// <summary>The target is for a processor that has AVX-512.</summary>
    public bool NeedsAvx512 { get; init; }

    /// <summary>Keeps the runtime from using AVX-512.</summary>
    public bool WithoutAvx512 { get; init; }

    /// <summary>How the work of so many trials is asked for. Scenarios carry their own times.</summary>
    public (int Trials, long? Until, long? Every) Shape(int trials)
    {
        long? until = (long?)Network?.Until * (IsOneTrajectory ? trials : 1);
        return (IsOneTrajectory ? 1 : trials, until, until / Network?.Records);
    }
}
