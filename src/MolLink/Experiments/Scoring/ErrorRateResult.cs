namespace MolLink;

/// <summary>How often one detector is wrong at one decision time, with both symbols equally likely.</summary>
public sealed record ErrorRate
{
    internal ErrorRate(string detector, double time, double ber, double low, double high) => (Detector, Time, Ber, Low, High) = (detector, time, ber, low, high);

    /// <summary>A closed form.</summary>
    internal ErrorRate(string detector, double time, double ber)
        : this(detector, time, ber, ber, ber)
    {
    }

    /// <summary>Its name, such as <c>circuit</c>.</summary>
    public string Detector { get; }

    /// <summary>The decision time, in s.</summary>
    public double Time { get; }

    /// <summary>The error rate. For <c>exact</c> it is the mean posterior error, or <see cref="High"/> where that is an upper bound.</summary>
    public double Ber { get; }

    /// <summary>The lower end of its 95% interval.</summary>
    public double Low { get; }

    /// <summary>The upper end of its 95% interval. A closed form has <see cref="Ber"/> at both ends.</summary>
    public double High { get; }

    /// <summary>Trials of all symbols together; 0 for a closed form.</summary>
    public long Trials { get; internal init; }

    /// <summary>Wrong decisions among the <see cref="Trials"/>.</summary>
    public long Errors => Errors0 + Errors1;

    /// <summary>Wrong decisions when symbol 0 was sent.</summary>
    public long Errors0 { get; internal init; }

    /// <summary>Wrong decisions when symbol 1 was sent.</summary>
    public long Errors1 { get; internal init; }

    /// <summary>The log-likelihood ratio above which symbol 1 was decided.</summary>
    public double Threshold { get; internal init; }

    /// <summary>
    /// With <see cref="ErrorRateOptions.Rare"/>: how many errors of equal weight would give as sure an estimate. When they are too few to
    /// trust <see cref="Ber"/>, <see cref="IsUpperBound"/> is true.
    /// </summary>
    public double? EffectiveErrors { get; internal init; }

    /// <summary>Of a stream, where <see cref="Time"/> is the period and <see cref="Trials"/> counts slots.</summary>
    public InformationRate? InformationRate { get; internal init; }

    /// <summary>Whether the trials say only that the error rate is below <see cref="High"/>.</summary>
    public bool IsUpperBound => Low == 0 && High > 0;
}

/// <summary>Error rate against decision time.</summary>
public sealed class ErrorRateResult
{
    internal ErrorRateResult(IReadOnlyList<ErrorRate> rates, long trials, StopReason stop) => (Rates, Trials, Stop) = (rates, trials, stop);

    /// <summary>By detector, then time. A simulated detector has none until a trial is done.</summary>
    public IReadOnlyList<ErrorRate> Rates { get; }

    /// <summary>For each symbol.</summary>
    public long Trials { get; }

    /// <summary>Why the run ended.</summary>
    public StopReason Stop { get; }

    /// <summary>The simulator, in words; null when nothing was simulated.</summary>
    internal string? Engine { get; init; }

    /// <summary>What each trial sent, if it was a stream.</summary>
    internal SymbolStream? Stream { get; init; }

    /// <summary>Simulates a stream's eye diagram.</summary>
    internal Func<Experiments.EyeDiagram>? Eye { get; init; }

    /// <summary>The count of errors that the run was to stop at.</summary>
    internal long? ErrorsWanted { get; init; }

    /// <summary>How much of the run is done, from 0 to 1, by the end that is nearest.</summary>
    internal double Share { get; init; }

    /// <summary>One detector's error rates, in order of time.</summary>
    public IReadOnlyList<ErrorRate> this[string detector] => Rates.Where(rate => rate.Detector == detector).ToList() is [_, ..] found
        ? found
        : throw new KeyNotFoundException($"The result has no error rates for {detector}.");
}
