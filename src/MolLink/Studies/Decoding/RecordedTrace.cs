using MolLink.Studies;

namespace MolLink;

/// <summary>
/// The counts of one receiver over time, from <see cref="TraceFile"/>. Each count holds until the next row.
/// </summary>
public sealed class RecordedTrace
{
    internal RecordedTrace(TraceColumns columns, double[] times, string[]? events) =>
        (Columns, Times, Events) = (columns, times, events);

    internal TraceColumns Columns { get; }

    internal string Place => Columns.Csv.Place;

    /// <summary>In s, never falling.</summary>
    internal double[] Times { get; }

    /// <summary>What happened at each row, in an event list.</summary>
    internal string[]? Events { get; }

    /// <summary>Those that follow another, and so can show a change.</summary>
    internal IEnumerable<int> LaterRows => Enumerable.Range(1, Times.Length - 1);

    internal int LineOf(int row) => Columns.Csv.Lines[row];
}
