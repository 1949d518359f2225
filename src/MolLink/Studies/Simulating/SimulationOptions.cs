namespace MolLink;

/// <summary>What <see cref="Link.Simulate"/> runs. By default: 1,000 trials of each symbol, and no detector.</summary>
public sealed record SimulationOptions : RunOptions
{
    /// <summary>The only symbol to send. Without it: each in turn.</summary>
    public int? Symbol { get; init; }

    /// <summary>How many of the first trials to keep whole.</summary>
    public int Traces { get; init; }

    internal long TrialCount => Trials ?? Math.Max(1000, Traces);

    internal override void Check()
    {
        base.Check();
        Within("symbol", Symbol, 0, Limits.Symbols - 1);
        Within("traces", Traces, 0, TrialCount);
    }
}
