using MolLink.Numerics;
using MolLink.Studies;

namespace MolLink;

/// <summary>What one detector makes of a trace up to one time.</summary>
public readonly record struct TraceDecision
{
    private readonly NumberList chances;

    internal TraceDecision(string detector, double time, double value, int? decision, double[] chances) =>
        (Detector, Time, Value, Decision, this.chances) = (detector, time, value, decision, new(chances));

    /// <summary>Its name.</summary>
    public string Detector { get; }

    /// <summary>In s. On a stream, the end of the slot.</summary>
    public double Time { get; }

    /// <summary>
    /// Its output, as a log-likelihood ratio. Infinite once the trace is impossible under one symbol. Where there are
    /// <see cref="Chances"/>, it is the likeliest symbol.
    /// </summary>
    public double Value { get; }

    /// <summary>
    /// The symbol. On a stream it may rest on later slots too. Null where <see cref="Threshold.Best"/> applies, which
    /// one trace cannot choose.
    /// </summary>
    public int? Decision { get; }

    /// <summary>
    /// With more than two symbols, the posterior chance of each. Empty with two, and for a detector with a threshold.
    /// </summary>
    public IReadOnlyList<double> Chances => chances.Values;
}

/// <summary>What the detectors make of a recorded trace.</summary>
public sealed class DecodeResult
{
    internal DecodeResult(
        ReceiverTrace trace,
        Scenario scenario,
        IReadOnlyList<TraceDecision> decisions,
        IReadOnlyList<string> notices
    ) => (Trace, Scenario, Decisions, Notices) = (trace, scenario, decisions, notices);

    /// <summary>By detector, then time.</summary>
    public IReadOnlyList<TraceDecision> Decisions { get; }

    /// <summary>Which detectors were left out and why, and which values are approximate.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal ReceiverTrace Trace { get; }

    internal Scenario Scenario { get; }
}
