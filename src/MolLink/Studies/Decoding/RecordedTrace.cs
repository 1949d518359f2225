using MolLink.Studies;

namespace MolLink;

/// <summary>
/// The counts of one receiver over time, from <see cref="TraceFile"/>. Each count holds until the next row.
/// </summary>
public sealed class RecordedTrace
{
    private readonly IReadOnlyList<int> lines;

    internal RecordedTrace(
        string place,
        IReadOnlyList<int> lines,
        double[] times,
        double[] active,
        double[]? freeK,
        double[]? output,
        string[]? events
    )
    {
        (Place, this.lines, Times, Active, FreeK, Output) = (place, lines, times, active, freeK, output);
        Events = events is [EventList.Start, ..] ? events : null;
        Gaps = new TraceGaps(this);
    }

    internal string Place { get; }

    /// <summary>In s, never falling.</summary>
    internal double[] Times { get; }

    /// <summary>X*.</summary>
    internal double[] Active { get; }

    internal double[]? FreeK { get; }

    /// <summary>J*.</summary>
    internal double[]? Output { get; }

    /// <summary>What happened at each row, in an event list.</summary>
    internal string[]? Events { get; }

    internal TraceGaps Gaps { get; }

    internal int LineOf(int row) => lines[row];
}
