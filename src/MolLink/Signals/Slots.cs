namespace MolLink.Signals;

/// <summary>When the symbols of a trial are sent. A single symbol is a message of one slot.</summary>
internal sealed class Slots
{
    private Slots(double period, double[] edges, bool isStream) =>
        (Period, Edges, IsStream) = (period, edges, isStream);

    public double Period { get; }

    /// <summary>The start of each slot, and the end of the last.</summary>
    public double[] Edges { get; }

    /// <summary>Whether the scenario has a stream, which may be of one slot too.</summary>
    public bool IsStream { get; }

    public int Count => Edges.Length - 1;

    public double End => Edges[^1];

    /// <summary>Of a single symbol.</summary>
    public static Slots One(double until) => new(until, [0, until], isStream: false);

    public static Slots Of(Scenario scenario)
    {
        if (scenario.Stream is not { } stream)
        {
            return One(scenario.Decision.Until);
        }

        IEnumerable<int> edges = Enumerable.Range(0, stream.Slots + 1);
        return new(stream.Period, [.. edges.Select(edge => OutputTimes.AsTyped(edge * stream.Period))], isStream: true);
    }

    /// <summary>The slot that a time lies in. An edge belongs to the slot that it ends.</summary>
    public int At(double time)
    {
        int found = Array.BinarySearch(Edges, time);
        int end = found < 0 ? ~found : found;
        return Math.Clamp(end - 1, 0, Count - 1);
    }

    public bool EndsAt(double time) => Array.BinarySearch(Edges, time) > 0;
}
