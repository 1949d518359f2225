namespace MolLink;

/// <summary>How good one generation of a search was.</summary>
/// <param name="Generation">From 1.</param>
/// <param name="Time">The decision time at which it was judged, in s.</param>
/// <param name="Ber">The search's own estimate for one of its best candidates; not a measurement.</param>
public sealed record OptimizeProgress(int Generation, double Time, double Ber);

/// <summary>A free constant, before and after a search.</summary>
/// <param name="Key">As <c>--set</c> takes it.</param>
/// <param name="Unit">Of the four values.</param>
/// <param name="Start">In the scenario.</param>
/// <param name="Value">In the result.</param>
/// <param name="Low">Its lower bound.</param>
/// <param name="High">Its upper bound.</param>
/// <param name="Halved">The factor on the error rate when it alone is halved and the threshold is chosen anew; NaN if that was not estimated.</param>
/// <param name="Doubled">The same when it is doubled, even past its bound.</param>
public sealed record OptimizedConstant(string Key, string Unit, double Start, double Value, double Low, double High, double Halved, double Doubled);

/// <summary>Error rates against decision time for one transmitter, on trials that the search never saw. Each ends at the result's decision time.</summary>
/// <param name="Optimized">The result, with its fixed threshold.</param>
/// <param name="Start">The scenario as it was given.</param>
/// <param name="Limit">The counting limit.</param>
public sealed record OptimizeMeasurement(IReadOnlyList<ErrorRate> Optimized, IReadOnlyList<ErrorRate> Start, IReadOnlyList<ErrorRate> Limit);

/// <summary>A better circuit, and how good it is.</summary>
public sealed class OptimizeResult
{
    internal OptimizeResult(Scenario scenario) => Scenario = scenario;

    /// <summary>Complete, with a fixed threshold. Its last decision time is the one that it was designed for.</summary>
    public Scenario Scenario { get; }

    /// <summary>Those that were free.</summary>
    public IReadOnlyList<OptimizedConstant> Constants { get; internal init; } = [];

    /// <summary>For the scenario's transmitter, and then for each of <see cref="OptimizeSettings.Transmitters"/>.</summary>
    public IReadOnlyList<OptimizeMeasurement> Measurements { get; internal init; } = [];

    /// <summary>One entry for each generation.</summary>
    public IReadOnlyList<OptimizeProgress> History { get; internal init; } = [];

    /// <summary>Why the search ended; <see cref="StopReason.Trials"/> when it did all its generations.</summary>
    public StopReason Stop { get; internal init; }

    /// <summary>A target that was missed or could not be confirmed, and bounds that held constants break.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal double? TargetBer { get; init; }

    /// <summary>When the limit reaches the target.</summary>
    internal double LimitTime { get; init; }

    /// <summary>The starting design over the scenario's own decision times, with the worst transmitter at each; only with a target.</summary>
    internal IReadOnlyList<ErrorRate> StartInFull { get; init; } = [];
}
