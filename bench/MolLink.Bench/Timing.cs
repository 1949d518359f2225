namespace MolLink.Bench;

/// <summary>One program run with N and with 10 N trials, so that start-up cancels.</summary>
internal sealed record Timing(int Trials, Usage Few, Usage Many)
{
    public const int Factor = 10;

    public double ExtraCpuSeconds => Many.CpuSeconds - Few.CpuSeconds;

    public double SecondsPerTrial => PerTrial(ExtraCpuSeconds);

    public double WallSecondsPerTrial => PerTrial(Many.WallSeconds - Few.WallSeconds);

    public static Timing Of(int trials, Func<int, Usage> run) => new(trials, run(trials), run(Factor * trials));

    // A difference lost in the noise must not pass for speed.
    private double PerTrial(double seconds) => seconds > 0 ? seconds / ((Factor - 1) * Trials) : double.NaN;
}
