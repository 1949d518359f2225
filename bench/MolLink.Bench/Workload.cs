namespace MolLink.Bench;

/// <summary>A <c>mollink</c> command to time.</summary>
/// <param name="Name">Selects it on the command line.</param>
/// <param name="Trials">N: it runs with N and with 10 N trials. The difference should take a second or more.</param>
/// <param name="Command">Its arguments, apart from trials, threads and format.</param>
internal sealed record Workload(string Name, int Trials, string Command)
{
    public static IReadOnlyList<Workload> All { get; } =
    [
        new("lattice", 512, "simulate lattice --symbol 1"),
        new("paper", 512, "simulate paper --symbol 1"),
        new("exact", 16, "simulate paper --symbol 1 --set receiver.back_end=false --detectors exact"),
        new("rdme", 1, "simulate lattice --symbol 1 --method rdme"),
    ];

    public string[] Arguments(int trials) => [.. Command.Split(' '), "--trials", $"{trials}", "--threads", "1", "--format", "csv"];
}
