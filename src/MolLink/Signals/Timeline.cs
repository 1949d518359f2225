namespace MolLink.Signals;

/// <summary>The times at which a trial is recorded, and the slots that they lie in.</summary>
/// <param name="Times">Ascending. They include the end of every slot that they reach.</param>
/// <param name="Slots">Of the message.</param>
internal sealed record Timeline(double[] Times, Slots Slots)
{
    /// <summary>The place among the times of each slot's end, as far as they reach.</summary>
    public int[] SlotEnds { get; } = [.. Enumerable.Range(0, Times.Length).Where(index => Slots.EndsAt(Times[index]))];

    /// <summary>Time 0 and the end of each slot: all that a decision on each needs.</summary>
    public static Timeline OfEdges(Slots slots) => new(slots.Edges, slots);

    /// <summary>Times at a fixed step, and the end of each slot.</summary>
    public static Timeline Every(double step, Slots slots) =>
        new([.. OutputTimes.Of(slots.End, step).Union(slots.Edges).Order()], slots);

    public double[] AtSlotEnds(double[] series) => Array.ConvertAll(SlotEnds, index => series[index]);

    /// <summary>What a running total has gained at each time since the slot before ended.</summary>
    public double[] SinceSlotStart(double[] total)
    {
        double[] gained = [.. total];
        for (int slot = 0; slot < SlotEnds.Length; slot++)
        {
            int nextEnd = slot + 1 < SlotEnds.Length ? SlotEnds[slot + 1] : Times.Length - 1;
            for (int index = SlotEnds[slot] + 1; index <= nextEnd; index++)
            {
                gained[index] -= total[SlotEnds[slot]];
            }
        }

        return gained;
    }
}
