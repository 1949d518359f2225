using MolLink.Channels;
using MolLink.Studies;
using MolLink.Trials;

namespace MolLink.Detection;

/// <summary>
/// One trial as detectors see it, at each of its <see cref="Times"/>. What no detector reads is left empty.
/// </summary>
internal sealed record Observation(double[] Times)
{
    /// <summary>How many K have arrived, with those present at the start.</summary>
    public double[] Arrivals { get; init; } = [];

    /// <summary>Gives the same arrivals each time it is called.</summary>
    public Func<IArrivals>? ArrivalTimes { get; init; }

    /// <summary>Each interferer's rate, for the symbol that it sent.</summary>
    public ArrivalRate[] Interference { get; init; } = [];

    public double[] Output { get; init; } = [];

    /// <summary>How often X* has jumped up.</summary>
    public double[] Activations { get; init; } = [];

    /// <summary>Of each detector's <see cref="Detector.Integrand"/>, from time 0.</summary>
    public Dictionary<Detector, double[]> Integrals { get; init; } = [];

    /// <summary>What was sent in a stream, which only its limit is told.</summary>
    public SentStream? Stream { get; init; }

    /// <summary>In order of time. X* is 0 at time 0.</summary>
    public IReadOnlyList<Jump> Path { get; init; } = [];
}

/// <summary>X* changes by one.</summary>
internal readonly record struct Jump(double Time, bool IsUp);
