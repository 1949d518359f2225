using MolLink.Detection;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Whether a trace holds what a detector needs, and how well.</summary>
internal sealed class TraceEvidence(ReceiverTrace trace, LinkModel link)
{
    private readonly HashSet<string> unknownEvents =
    [
        .. trace
            .EventNames.Except([EventList.Start, EventList.Arrival, EventList.Reset, EventList.End])
            .Where(name => trace.Layout.Observed.ChangeBy(name) is null),
    ];

    public TraceMessage Sent => field ??= new(trace.Rows, link);

    private double Start => trace.Rows.Times[0];

    private bool HasInput => trace.Counts.Any(count => count.PerArrival > 0);

    /// <summary>Why the trace cannot feed a detector with these needs, or null if it can.</summary>
    public string? Lack(Needs needs) =>
        LackOfColumns(needs)
        ?? LackOfArrivals(needs)
        ?? LackOfJumps(needs)
        ?? LackOfPath(needs)
        ?? LackOfMessage(needs);

    /// <summary>How the values of a detector that lacks nothing may differ from those on a whole record.</summary>
    public IEnumerable<string> Caveats(Detector detector)
    {
        Needs needs = detector.Needs;
        TracedCount[] held = [.. Held(needs).Select(name => trace.Find(name)!)];
        if (held.Length > 0 && trace.Gaps.In(held) is { } sign)
        {
            yield return $"approximate, with each count held until the next row, as the trace looks sampled: {sign}";
        }

        if (trace.Layout.Assumption(needs, trace.EventNames) is { } assumption)
        {
            yield return assumption;
        }

        // On a stream, a likelihood starts anew in each slot.
        if (needs.Integrated.Count > 0 && Start > 0 && (detector.HasThreshold || !link.Slots.IsStream))
        {
            yield return Invariant($"its integral counts from {Start} s, where the trace begins, not from time 0");
        }

        if (needs.Output && ResetMismatch() is { } mismatch)
        {
            yield return mismatch;
        }
    }

    /// <summary>The counts that are read between their rows.</summary>
    private IEnumerable<string> Held(Needs needs) =>
        needs.Output ? [trace.Layout.Output.Name, .. needs.Integrated] : needs.Integrated;

    private string? LackOfColumns(Needs needs)
    {
        string?[] names = [needs.Path, needs.Rises, .. Held(needs)];
        string? missing = names.FirstOrDefault(name => name is not null && trace.Find(name) is null);
        return missing is null ? null : $"the trace has no column {trace.Layout.ColumnOf(missing)}";
    }

    private string? LackOfArrivals(Needs needs)
    {
        if (!needs.ArrivalCounts && !needs.ArrivalTimes)
        {
            return null;
        }

        if (trace.Rows.Events is not { } events)
        {
            return $"the trace is not an event list, whose column reaction begins with \"{EventList.Start}\"";
        }

        if (!ListsArrivals())
        {
            return $"the trace has no row \"{EventList.Arrival}\", and does not show that none came";
        }

        int doubtful = trace.Rows.LaterRows.FirstOrDefault(row => IsUnknown(events[row]) && LooksLikeArrival(row));
        if (doubtful > 0)
        {
            return Invariant($"line {trace.Rows.LineOf(doubtful)} may be an arrival under another name; ")
                + $"call it \"{EventList.Arrival}\", or by its reaction";
        }

        if (trace.Gaps.In(trace.Counts) is { } sign)
        {
            return $"every arrival is needed, and rows are missing: {sign}";
        }

        return LackOfStart();
    }

    /// <summary>A list without arrivals may be of a trial that had none, or may leave them out.</summary>
    private bool ListsArrivals()
    {
        bool StaysAtRest(TracedCount count) => trace[count].All(value => value == count.Initial);
        return trace.EventNames.Contains(EventList.Arrival)
            || (HasInput && !trace.EventNames.Any(IsUnknown))
            || (trace.Counts.Count > 0 && trace.Counts.All(StaysAtRest));
    }

    private bool IsUnknown(string happened) => unknownEvents.Contains(happened);

    private bool LooksLikeArrival(int row) =>
        HasInput && trace.Counts.All(count => trace.Step(count, row) == count.PerArrival);

    private string? LackOfJumps(Needs needs)
    {
        foreach (string name in new[] { needs.Path, needs.Rises }.OfType<string>())
        {
            if (trace.Gaps.In(trace.Find(name)!) is { } sign)
            {
                return $"every jump of {name} is needed, and the trace looks sampled: {sign}";
            }
        }

        return null;
    }

    private string? LackOfPath(Needs needs)
    {
        if (needs.Path is not { } name)
        {
            return null;
        }

        if (LackOfStart() is { } late)
        {
            return late;
        }

        TracedCount count = trace.Find(name)!;
        double first = trace[count][0];
        if (first != count.Initial)
        {
            return Invariant($"the filter begins with {name} = {count.Initial}, and the trace with {name} = {first}");
        }

        return trace.Layout.Mismatch(needs, trace.Counts, trace.EventNames);
    }

    private string? LackOfStart() =>
        Start > 0 ? Invariant($"the trace must begin with the signal, at time 0, and it begins at {Start} s") : null;

    private string? LackOfMessage(Needs needs) =>
        needs.OtherSymbols && Sent.Lack is { } lack ? $"it must be told every other symbol, and {lack}" : null;

    /// <summary>A sign that an event list was recorded with another period or reset than the scenario has.</summary>
    private string? ResetMismatch()
    {
        if (trace.Rows.Events is not { } events || !trace.EventNames.Contains(EventList.Reset))
        {
            return null;
        }

        if (link.Scenario.Stream is not { IdealReset: true })
        {
            return "the trace lists resets, and the scenario has none; see stream.reset";
        }

        double[] times = trace.Rows.Times;
        int stray = trace.Rows.LaterRows.FirstOrDefault(row =>
            events[row] == EventList.Reset && times[row] <= link.Slots.End && !link.Slots.EndsAt(times[row])
        );
        return stray > 0
            ? Invariant($"the reset at line {trace.Rows.LineOf(stray)} is not at the end of a slot; see stream.period")
            : null;
    }
}
