using MolLink.Detection;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>
/// The signs that a trace does not list every change. Each is a clause for a message, or null when there is no such
/// sign.
/// </summary>
internal sealed class TraceGaps
{
    private readonly ReceiverTrace trace;
    private readonly RecordedTrace rows;
    private readonly Dictionary<TracedCount, string?> signs = [];

    public TraceGaps(ReceiverTrace trace)
    {
        (this.trace, rows) = (trace, trace.Rows);
        foreach (TracedCount count in trace.Counts)
        {
            signs[count] = Leap(count) ?? (rows.Events is null ? Unseen(count) : Unexplained(count));
        }

        if (trace.Counts is [var first, ..])
        {
            InAll = signs[first] ?? (rows.Events is null ? Grid(first) ?? Repeat() : null);
        }
    }

    /// <summary>In the rows themselves, so that no count is whole.</summary>
    public string? InAll { get; }

    public string? In(params IEnumerable<TracedCount> counts) =>
        InAll ?? counts.Select(count => signs[count]).FirstOrDefault(sign => sign is not null);

    private double Wait(int row) => rows.Times[row] - rows.Times[row - 1];

    private string? First(Func<int, bool> shows, Func<int, FormattableString> say)
    {
        int row = rows.LaterRows.FirstOrDefault(shows);
        return row > 0 ? Invariant(say(row)) : null;
    }

    private string? Leap(TracedCount count) =>
        First(
            row => Math.Abs(trace.Step(count, row)) > count.LargestStep && rows.Events?[row] != EventList.Reset,
            row => $"{count.Name} goes from {trace[count][row - 1]} to {trace[count][row]} at line {rows.LineOf(row)}"
        );

    /// <summary>A count that changes otherwise than its row's event says: rows were taken out.</summary>
    private string? Unexplained(TracedCount count)
    {
        int? ChangeBy(string happened) =>
            happened switch
            {
                EventList.Arrival => count.PerArrival,
                EventList.Reset => count.IsReset ? null : 0,
                EventList.End => 0,
                _ => count.ChangeBy(happened),
            };

        Dictionary<string, int?> changes = trace.EventNames.ToDictionary(name => name, ChangeBy);
        return First(
            row => changes[rows.Events![row]] is { } change && change != trace.Step(count, row),
            row => $"the event at line {rows.LineOf(row)} does not explain its count of {count.Name}"
        );
    }

    /// <summary>A count that moves with the observed one as no single event moves them.</summary>
    private string? Unseen(TracedCount count)
    {
        TracedCount observed = trace.Layout.Observed;
        if (count == observed || !trace.Counts.Contains(observed))
        {
            return null;
        }

        return First(
            row => !trace.Layout.IsOneEvent(trace.Step(observed, row), count, trace.Step(count, row)),
            row => $"{count.Name} has changed unseen by line {rows.LineOf(row)}"
        );
    }

    /// <summary>
    /// A row that marks no change is a sample, unless it ends the trace or is the corner of a staircase.
    /// </summary>
    private string? Repeat()
    {
        TracedCount[] whole = [.. trace.Counts.Where(count => signs[count] is null)];
        bool StandsAlone(int row) => row < rows.Times.Length - 1 && Wait(row) > 0 && Wait(row + 1) > 0;
        return First(
            row => StandsAlone(row) && whole.All(count => trace.Step(count, row) == 0),
            row => $"line {rows.LineOf(row)} repeats the count above it, as samples do"
        );
    }

    private string? Grid(TracedCount count)
    {
        double[] waits = [.. rows.LaterRows.Select(Wait).Where(wait => wait > 0)];
        if (waits.Length < 2)
        {
            return null;
        }

        // The last step may be cut short, and rounding or a clock's jitter makes the others a little uneven.
        double[] whole = waits.Length > 2 ? waits[..^1] : waits;
        double least = whole.Min();
        bool isEven = whole.Max() <= least * (whole.Length > 3 ? 1.25 : 1.001);

        // A logger that writes only changed samples still often writes at its very next tick, and never two changes in
        // one tick.
        bool twoInATick = rows
            .LaterRows.Skip(1)
            .Any(row => Wait(row) == 0 && trace.Step(count, row) != 0 && trace.Step(count, row - 1) != 0);
        bool ticks = !twoInATick && whole.Count(wait => wait <= least * 1.001) >= Math.Max(2, 0.02 * whole.Length);
        return isEven || ticks ? Invariant($"its times lie on a grid of {least:G3} s") : null;
    }
}
