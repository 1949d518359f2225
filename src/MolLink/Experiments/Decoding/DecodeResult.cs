namespace MolLink;

/// <summary>What one detector makes of a trace up to one time.</summary>
/// <param name="Detector">Its name.</param>
/// <param name="Time">In s.</param>
/// <param name="Value">Its output, as a log-likelihood ratio. Infinite once the trace is impossible under one symbol.</param>
/// <param name="Decision">The symbol. Null where <see cref="Threshold.Best"/> applies, which one trace cannot choose.</param>
public readonly record struct TraceDecision(string Detector, double Time, double Value, int? Decision);

/// <summary>What the detectors make of a recorded trace.</summary>
public sealed class DecodeResult
{
    internal DecodeResult(RecordedTrace trace, IReadOnlyList<TraceDecision> decisions, IReadOnlyList<string> notices) => (Trace, Decisions, Notices) = (trace, decisions, notices);

    /// <summary>By detector, then time.</summary>
    public IReadOnlyList<TraceDecision> Decisions { get; }

    /// <summary>Which detectors were left out and why, and which values are approximate.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal RecordedTrace Trace { get; }
}
