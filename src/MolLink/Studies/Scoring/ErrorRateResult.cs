using MolLink.Numerics;
using MolLink.Studies;

namespace MolLink;

/// <summary>How often one detector is wrong at one decision time, with each symbol weighted by its prior.</summary>
public sealed record ErrorRate
{
    internal ErrorRate(string detector, double time, RateEstimate bits, RateEstimate symbols) =>
        (Detector, Time, (Ber, Low, High), (Ser, SerLow, SerHigh)) = (detector, time, bits, symbols);

    /// <summary>Its name, such as <c>circuit</c>.</summary>
    public string Detector { get; }

    /// <summary>The decision time, in s.</summary>
    public double Time { get; }

    /// <summary>
    /// The bit error rate, with symbols in a Gray code. For <c>exact</c>, and a <c>limit</c> that is simulated, it is
    /// the mean posterior error. For those, and with <see cref="ErrorRateOptions.Rare"/>, it is <see cref="High"/>
    /// where <see cref="IsUpperBound"/> is true.
    /// </summary>
    public double Ber { get; }

    /// <summary>The lower end of its 95% interval.</summary>
    public double Low { get; }

    /// <summary>The upper end of its 95% interval. A closed form has <see cref="Ber"/> at both ends.</summary>
    public double High { get; }

    /// <summary>The symbol error rate. With two symbols it is <see cref="Ber"/>.</summary>
    public double Ser { get; }

    /// <summary>The lower end of the 95% interval of <see cref="Ser"/>.</summary>
    public double SerLow { get; }

    /// <summary>The upper end of the 95% interval of <see cref="Ser"/>.</summary>
    public double SerHigh { get; }

    /// <summary>How many symbols the transmitter has.</summary>
    public int Symbols => (int)Math.Sqrt(Shares.Values.Count);

    /// <summary>Trials of all symbols together; 0 for a closed form.</summary>
    public long Trials { get; internal init; }

    /// <summary>Wrong decisions among the <see cref="Trials"/>.</summary>
    public long Errors { get; internal init; }

    /// <summary>Wrong decisions when symbol 0 was sent.</summary>
    public long Errors0 { get; internal init; }

    /// <summary>Wrong decisions when symbol 1 was sent.</summary>
    public long Errors1 { get; internal init; }

    /// <summary>
    /// The log-likelihood ratio above which symbol 1 was decided: the first of <see cref="Thresholds"/>, or 0 without
    /// any.
    /// </summary>
    public double Threshold => Thresholds.Count > 0 ? Thresholds[0] : 0;

    /// <summary>
    /// The levels that parted the symbols. With more than two symbols, <c>exact</c> and <c>limit</c> have none.
    /// </summary>
    public IReadOnlyList<double> Thresholds => Levels.Values;

    /// <summary>
    /// With <see cref="ErrorRateOptions.Rare"/>: how many errors of equal weight would give as sure an estimate. When
    /// they are too few to trust the estimate, <see cref="IsUpperBound"/> is true.
    /// </summary>
    public double? EffectiveErrors { get; internal init; }

    /// <summary>Of a stream, where <see cref="Time"/> is the period and <see cref="Trials"/> counts slots.</summary>
    public InformationRate? InformationRate { get; internal init; }

    /// <summary>Whether the trials say only that the error rate is below <see cref="High"/>.</summary>
    public bool IsUpperBound => Low == 0 && High > 0;

    /// <summary>Whether it comes from the master equation.</summary>
    internal bool IsSolved { get; init; }

    /// <summary>Whether it was sampled along the ways to err that a search found, which may have missed one.</summary>
    internal bool WasSearched { get; init; }

    /// <summary>Of a sampled rare rate that <see cref="IsUpperBound"/>.</summary>
    internal RareDoubt Doubt { get; init; }

    internal NumberList Levels { get; init; }

    /// <summary>By the symbol sent, then the symbol decided.</summary>
    internal NumberList Shares { get; init; }

    /// <summary>
    /// The confusion matrix: how often one symbol is decided, as a share of the times that another is sent. Where
    /// a rare rate <see cref="IsUpperBound"/>, each cell off the diagonal is only an upper bound too.
    /// </summary>
    public double Confusion(int sent, int decided) =>
        (uint)sent < Symbols && (uint)decided < Symbols
            ? Shares.Values[(sent * Symbols) + decided]
            : throw new ArgumentOutOfRangeException(
                (uint)sent < Symbols ? nameof(decided) : nameof(sent),
                "There is no such symbol."
            );

    /// <summary>With the symbol error rate in place of the bit error rate, for what draws either.</summary>
    internal ErrorRate OfSymbols() =>
        new(Detector, Time, new(Ser, SerLow, SerHigh), new(Ser, SerLow, SerHigh)) { Trials = Trials };
}

/// <summary>Error rate against decision time.</summary>
public sealed class ErrorRateResult
{
    internal ErrorRateResult(IReadOnlyList<ErrorRate> rates, long trials, StopReason stop) =>
        (Rates, Trials, Stop) = (rates, trials, stop);

    /// <summary>By detector, then time. A simulated detector has none until a trial is done.</summary>
    public IReadOnlyList<ErrorRate> Rates { get; }

    /// <summary>For each symbol.</summary>
    public long Trials { get; }

    /// <summary>Why the run ended.</summary>
    public StopReason Stop { get; }

    /// <inheritdoc cref="SimulationResult.HeldBack"/>
    public IReadOnlyList<string> HeldBack { get; internal init; } = [];

    /// <summary>
    /// What to know before using the rates: that the time limit cut the tuning for rare errors short, or that saved
    /// trials were run again.
    /// </summary>
    public IReadOnlyList<string> Warnings => [.. ErrorRateWarnings.Of(this)];

    /// <summary>The simulator, in words; null when nothing was simulated.</summary>
    internal string? Engine { get; init; }

    /// <summary>What each trial sent, if it was a stream.</summary>
    internal StreamSettings? Stream { get; init; }

    /// <summary>Simulates a stream's eye diagram.</summary>
    internal Func<EyeDiagram>? Eye { get; init; }

    /// <summary>The count of errors that the run was to stop at.</summary>
    internal long? ErrorsWanted { get; init; }

    /// <summary>Whether a saved run's trials of the circuit were run again, since their sampler is outdated.</summary>
    internal bool HasRepeatedTrials { get; init; }

    /// <summary>Whether a saved run's trials were run again, since its SBML file may have been misread.</summary>
    internal bool HadOutdatedModel { get; init; }

    /// <summary>Whether the time limit ended the tuning for rare errors.</summary>
    internal bool TuningWasCutShort { get; init; }

    /// <summary>How much of the run is done, from 0 to 1, by the end that is nearest.</summary>
    internal double Share { get; init; }

    /// <summary>One detector's error rates, in order of time.</summary>
    public IReadOnlyList<ErrorRate> this[string detector] =>
        Rates.Where(rate => rate.Detector == detector).ToList() is [_, ..] found
            ? found
            : throw new KeyNotFoundException($"The result has no error rates for {detector}.");
}
