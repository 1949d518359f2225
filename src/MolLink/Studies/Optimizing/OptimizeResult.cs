using System.Text.Json.Serialization;

namespace MolLink;

/// <summary>How good one generation of a search was.</summary>
public sealed record OptimizeProgress
{
    // Saved searches hold these.
    [JsonConstructor]
    internal OptimizeProgress(int generation, double time, double ber) =>
        (Generation, Time, Ber) = (generation, time, ber);

    /// <summary>From 1.</summary>
    public int Generation { get; }

    /// <summary>The decision time at which it was judged, in s.</summary>
    public double Time { get; }

    /// <summary>The search's own estimate for one of its best candidates; not a measurement.</summary>
    public double Ber { get; }
}

/// <summary>A free constant, before and after a search.</summary>
public sealed record OptimizedConstant
{
    internal OptimizedConstant(
        string key,
        string unit,
        double start,
        double value,
        double low,
        double high,
        double halved,
        double doubled
    ) => (Key, Unit, Start, Value, Low, High, Halved, Doubled) = (key, unit, start, value, low, high, halved, doubled);

    /// <summary>As <c>--set</c> takes it.</summary>
    public string Key { get; }

    /// <summary>Of the four values.</summary>
    public string Unit { get; }

    /// <summary>In the scenario.</summary>
    public double Start { get; }

    /// <summary>In the result.</summary>
    public double Value { get; }

    /// <summary>Its lower bound.</summary>
    public double Low { get; }

    /// <summary>Its upper bound.</summary>
    public double High { get; }

    /// <summary>
    /// The factor on the error rate when it alone is halved and the threshold is chosen anew; NaN if that was not
    /// estimated.
    /// </summary>
    public double Halved { get; }

    /// <summary>The same when it is doubled, even past its bound.</summary>
    public double Doubled { get; }
}

/// <summary>
/// Error rates against decision time for one transmitter, on trials that the search never saw. Each ends at the
/// result's decision time.
/// </summary>
public sealed record OptimizeMeasurement
{
    internal OptimizeMeasurement(
        IReadOnlyList<ErrorRate> optimized,
        IReadOnlyList<ErrorRate> start,
        IReadOnlyList<ErrorRate> limit
    ) => (Optimized, Start, Limit) = (optimized, start, limit);

    /// <summary>The result, with its fixed thresholds.</summary>
    public IReadOnlyList<ErrorRate> Optimized { get; }

    /// <summary>The scenario as it was given.</summary>
    public IReadOnlyList<ErrorRate> Start { get; }

    /// <summary>The limit: a closed form where the count of arrivals suffices, and otherwise simulated.</summary>
    public IReadOnlyList<ErrorRate> Limit { get; }
}

/// <summary>A better circuit, and how good it is.</summary>
public sealed class OptimizeResult
{
    internal OptimizeResult(Scenario scenario) => Scenario = scenario;

    /// <summary>
    /// Complete, with fixed thresholds. Its last decision time, or its stream's period, is the one that it was designed
    /// for.
    /// </summary>
    public Scenario Scenario { get; }

    /// <summary>Those that were free.</summary>
    public IReadOnlyList<OptimizedConstant> Constants { get; internal init; } = [];

    /// <summary>
    /// For the scenario's transmitter, and then for each of <see cref="OptimizeSettings.Transmitters"/>.
    /// </summary>
    public IReadOnlyList<OptimizeMeasurement> Measurements { get; internal init; } = [];

    /// <summary>One entry for each generation.</summary>
    public IReadOnlyList<OptimizeProgress> History { get; internal init; } = [];

    /// <summary>Why the search ended; <see cref="StopReason.Trials"/> when it did all its generations.</summary>
    public StopReason Stop { get; internal init; }

    /// <summary>A target that was missed or could not be confirmed, and bounds that held constants break.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>In the measurements; see <see cref="SimulationResult.HeldBack"/>.</summary>
    internal IReadOnlyList<string> HeldBack { get; init; } = [];

    internal double? TargetBer { get; init; }

    /// <summary>When the limit reaches the target.</summary>
    internal double LimitTime { get; init; }

    /// <summary>Whether the limit has no closed form, so that <see cref="LimitTime"/> errs on the early side.</summary>
    internal bool IsLimitSimulated { get; init; }

    /// <summary>
    /// The starting design over the scenario's own decision times, with the worst transmitter at each; only with a
    /// target.
    /// </summary>
    internal IReadOnlyList<ErrorRate> StartInFull { get; init; } = [];
}
