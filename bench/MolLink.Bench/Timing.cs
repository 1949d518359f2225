namespace MolLink.Bench;

/// <summary>One program run with N and with 10 N trials, so that start-up cancels.</summary>
internal sealed record Timing(int Trials, Usage Few, Usage Many)
{
    private const int Factor = 10;

    public double SecondsPerTrial => (Many.CpuSeconds - Few.CpuSeconds) / ((Factor - 1) * Trials);

    public static Timing Of(int trials, Func<int, Usage> run) => new(trials, run(trials), run(Factor * trials));
}
