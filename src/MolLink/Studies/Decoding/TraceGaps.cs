using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>
/// The signs that a trace does not list every change. Each is a clause for a message, or null when there is no such
/// sign.
/// </summary>
internal sealed class TraceGaps
{
    private readonly RecordedTrace trace;

    public TraceGaps(RecordedTrace trace)
    {
        this.trace = trace;
        if (trace.Events is { } events)
        {
            InActive = Leap("X*", trace.Active)
                ?? Unexplained(
                    "X*",
                    trace.Active,
                    events,
                    species => species.Contains("X*", StringComparison.Ordinal),
                    0
                );
            InFreeK = InActive
                ?? (
                    trace.FreeK is { } k
                        ? Leap("K", k) ?? Unexplained("K", k, events, species => species == "K", 1)
                        : null
                );
            return;
        }

        // Only an activation changes both, and it frees one K.
        string? inK = trace.FreeK is not { } free
            ? null
            : Leap("K", free)
                ?? First(
                    row => Step(trace.Active, row) != 0 && Step(free, row) != Math.Max(0, Step(trace.Active, row)),
                    row => $"K has changed unseen by line {trace.LineOf(row)}"
                );
        InActive = Leap("X*", trace.Active) ?? Grid() ?? Repeat(inK is null ? trace.FreeK : null);
        InFreeK = InActive ?? inK;
    }

    public string? InActive { get; }

    /// <summary>In X* or K.</summary>
    public string? InFreeK { get; }

    private static double Step(double[] values, int row) => values[row] - values[row - 1];

    private string? First(Func<int, bool> shows, Func<int, FormattableString> say) =>
        Enumerable.Range(1, trace.Times.Length - 1).FirstOrDefault(shows) is > 0 and var row
            ? Invariant(say(row))
            : null;

    private string? Leap(string name, double[] counts) =>
        First(
            row => Math.Abs(Step(counts, row)) > 1,
            row => $"{name} goes from {counts[row - 1]} to {counts[row]} at line {trace.LineOf(row)}"
        );

    /// <summary>A count that changes otherwise than its row's reaction says: rows were taken out.</summary>
    private string? Unexplained(
        string name,
        double[] counts,
        string[] events,
        Func<string, bool> isCounted,
        int onArrival
    )
    {
        int Held(string side) => side.Split('+', StringSplitOptions.TrimEntries).Count(isCounted);
        Dictionary<string, int?> changes = events
            .Distinct()
            .ToDictionary(
                happened => happened,
                int? (happened) =>
                    happened == EventList.Arrival ? onArrival
                    : happened == EventList.End ? 0
                    : happened.Split("->") is [var from, var to] ? Held(to) - Held(from)
                    : null
            );
        return First(
            row => changes[events[row]] is { } change && change != Step(counts, row),
            row => $"the event at line {trace.LineOf(row)} does not explain its count of {name}"
        );
    }

    /// <summary>
    /// A row that marks no change is a sample, unless it ends the trace or is the corner of a staircase.
    /// </summary>
    private string? Repeat(double[]? freeK) =>
        First(
            row =>
                row < trace.Times.Length - 1
                && Step(trace.Active, row) == 0
                && (freeK is null || Step(freeK, row) == 0)
                && Step(trace.Times, row) > 0
                && Step(trace.Times, row + 1) > 0,
            row => $"line {trace.LineOf(row)} repeats the count above it, as samples do"
        );

    private string? Grid()
    {
        double[] all = [.. Enumerable.Range(1, trace.Times.Length - 1).Select(row => Step(trace.Times, row))],
            gaps = [.. all.Where(gap => gap > 0)];
        if (gaps.Length < 2)
        {
            return null;
        }

        // The last step may be cut short, and rounding or a clock's jitter makes the others a little uneven.
        double[] whole = gaps.Length > 2 ? gaps[..^1] : gaps;
        double least = whole.Min();
        bool isEven = whole.Max() <= least * (whole.Length > 3 ? 1.25 : 1.001);

        // A logger that writes only changed samples still often writes at its very next tick, and never two changes in
        // one tick.
        bool twoInATick = Enumerable
            .Range(2, all.Length - 1)
            .Any(row => all[row - 1] == 0 && Step(trace.Active, row) != 0 && Step(trace.Active, row - 1) != 0);
        bool ticks = !twoInATick && whole.Count(gap => gap <= least * 1.001) >= Math.Max(2, 0.02 * whole.Length);
        return isEven || ticks ? Invariant($"its times lie on a grid of {least:G3} s") : null;
    }
}
