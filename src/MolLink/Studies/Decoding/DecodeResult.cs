using MolLink.Detection;
using MolLink.Studies;

namespace MolLink;

/// <summary>What one detector makes of a trace up to one time.</summary>
public readonly record struct TraceDecision
{
    internal TraceDecision(string detector, double time, double value, int? decision) =>
        (Detector, Time, Value, Decision) = (detector, time, value, decision);

    /// <summary>Its name.</summary>
    public string Detector { get; }

    /// <summary>In s.</summary>
    public double Time { get; }

    /// <summary>
    /// Its output, as a log-likelihood ratio. Infinite once the trace is impossible under one symbol.
    /// </summary>
    public double Value { get; }

    /// <summary>The symbol. Null where <see cref="Threshold.Best"/> applies, which one trace cannot choose.</summary>
    public int? Decision { get; }
}

/// <summary>What the detectors make of a recorded trace.</summary>
public sealed class DecodeResult
{
    internal DecodeResult(RecordedTrace trace, IReadOnlyList<TraceDecision> decisions, IReadOnlyList<string> notices) =>
        (Trace, Decisions, Notices) = (trace, decisions, notices);

    /// <summary>By detector, then time.</summary>
    public IReadOnlyList<TraceDecision> Decisions { get; }

    /// <summary>Which detectors were left out and why, and which values are approximate.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal RecordedTrace Trace { get; }
}
