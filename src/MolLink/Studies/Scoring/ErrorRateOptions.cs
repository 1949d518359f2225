namespace MolLink;

/// <summary>
/// What <see cref="Link.ErrorRates"/> runs. It ends at whichever of its trials, errors and time limit comes first.
/// By default: 10,000 trials of each symbol, for the circuit and the limit; 2,000 with <c>exact</c> or <c>poisson</c>.
/// </summary>
public sealed record ErrorRateOptions : RunOptions
{
    /// <summary>A link may make no errors, so a run that waits for them needs an end.</summary>
    internal const long TrialCap = 200_000;

    /// <summary>
    /// Stop once every simulated detector has made this many errors at every decision time.
    /// Without <see cref="RunOptions.Trials"/> or <see cref="TimeLimit"/>, the run still ends at 200,000 trials for
    /// each symbol.
    /// </summary>
    public long? Errors { get; init; }

    /// <summary>Stop after this long. Unlike the other ends, this one depends on the machine.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// Reaches rates far below one in the number of trials. It solves the master equation of a small circuit, and
    /// otherwise makes errors common and weights them back. A trial of a stream then scores one slot. Solving or tuning
    /// comes first, and may take 70% of <see cref="TimeLimit"/>, or 5 s if that is more.
    /// </summary>
    public bool Rare { get; init; }

    /// <summary>Leaves the master equation out, so that it can judge the sampler.</summary>
    internal bool AlwaysSamples { get; init; }

    internal override void Check()
    {
        base.Check();
        Within("run.errors", Errors, 1, Limits.Trials);
        if (TimeLimit <= TimeSpan.Zero)
        {
            throw new ScenarioException("time limit", "must be above 0");
        }

        if (Detectors is [])
        {
            throw new ScenarioException("run.detectors", "name at least one detector");
        }
    }
}
