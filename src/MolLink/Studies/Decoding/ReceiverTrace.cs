using MolLink.Detection;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>A recorded trace, read as the counts of one receiver.</summary>
internal sealed class ReceiverTrace
{
    private readonly Dictionary<TracedCount, double[]> values = [];

    /// <exception cref="ScenarioException">It has nothing of this receiver, or a count that cannot be.</exception>
    public ReceiverTrace(RecordedTrace rows, TraceLayout layout)
    {
        (Rows, Layout) = (rows, layout);
        foreach (TracedCount count in layout.Counts)
        {
            if (rows.Columns.Of(count, layout) is { } column)
            {
                values[count] = column;
            }
        }

        if (values.Count == 0 && rows.Events is null)
        {
            throw rows.Columns.Missing(layout.Observed.Name);
        }

        Counts = [.. layout.Counts.Where(values.ContainsKey)];
        CheckTotal(layout.Observed);
        EventNames = [.. rows.Events?.Distinct() ?? []];
        Gaps = new TraceGaps(this);
    }

    public RecordedTrace Rows { get; }

    public TraceLayout Layout { get; }

    /// <summary>Those that it has a column for.</summary>
    public IReadOnlyList<TracedCount> Counts { get; }

    /// <summary>Each once.</summary>
    public IReadOnlyList<string> EventNames { get; }

    public TraceGaps Gaps { get; }

    /// <summary>At each row.</summary>
    public double[] this[TracedCount count] => values[count];

    /// <summary>Null if it has no such column.</summary>
    public TracedCount? Find(string name) => Counts.FirstOrDefault(count => count.Name == Layout.ColumnOf(name));

    /// <summary>Since the row above.</summary>
    public double Step(TracedCount count, int row) => values[count][row] - values[count][row - 1];

    /// <summary>Refuses more of a count than the receiver has molecules for. This may solve the channel.</summary>
    public void CheckTotal(TracedCount count)
    {
        if (count.Total is null || !values.TryGetValue(count, out double[]? column))
        {
            return;
        }

        (string molecule, double total) = count.Total();
        int row = Array.FindIndex(column, value => value > total);
        if (row >= 0)
        {
            throw new ScenarioException(
                null,
                Invariant($"{count.Name} is {column[row]}, ")
                    + Invariant($"and the scenario's receiver has only {total} molecules of {molecule}"),
                Invariant($"{Rows.Place}:{Rows.LineOf(row)}")
            );
        }
    }
}
