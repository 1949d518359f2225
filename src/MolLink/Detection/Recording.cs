using MolLink.Channels;
using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// One trial as a detector sees it, simulated or read from a file. What its <see cref="Needs"/> leave out is empty.
/// </summary>
internal sealed record Recording(Timeline Timeline)
{
    public double[] Times => Timeline.Times;

    /// <summary>
    /// What was sent, where that is known. It is for scoring, and for a bound that is told the other symbols.
    /// </summary>
    public Message? Message { get; init; }

    /// <summary>Whether it may have come from no message of the link, as a file's may.</summary>
    public bool IsForeign { get; init; }

    /// <summary>How many molecules have arrived by each time, with those present at the start.</summary>
    public double[] ArrivalCounts { get; init; } = [];

    /// <summary>Gives the same arrivals each time it is called.</summary>
    public Func<IArrivals>? ArrivalTimes { get; init; }

    /// <summary>At each time.</summary>
    public double[] Output { get; init; } = [];

    /// <summary>How often the count has jumped up by each time.</summary>
    public double[] Rises { get; init; } = [];

    /// <summary>Of each of the detector's <see cref="Detector.Integrands"/>, from time 0 to each time.</summary>
    public double[][] Integrals { get; init; } = [];

    /// <summary>In order of time.</summary>
    public IReadOnlyList<Jump> Path { get; init; } = [];
}

/// <summary>A count changes by one.</summary>
internal readonly record struct Jump(double Time, bool IsUp);
