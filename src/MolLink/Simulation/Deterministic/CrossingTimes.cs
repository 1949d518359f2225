namespace MolLink.Simulation;

/// <summary>The rhythm in which a switch has been crossed.</summary>
internal sealed class CrossingTimes
{
    private double last = double.NegativeInfinity, beforeLast = double.NegativeInfinity;
    private int shorterCycles, instantCrossings;

    /// <summary>The time that the last two crossings took: one there, and one back.</summary>
    public double Cycle { get; private set; } = double.PositiveInfinity;

    public bool AreQuickening => shorterCycles > 50;

    /// <summary>Whether they pile up, like those of a ball that bounces to rest.</summary>
    public bool AreEndless => instantCrossings > 10 || shorterCycles > 50_000;

    public void Add(double time)
    {
        instantCrossings = time - last <= 1e-10 * time ? instantCrossings + 1 : 0;
        shorterCycles = time - beforeLast < Cycle ? shorterCycles + 1 : 0;
        (Cycle, beforeLast, last) = (time - beforeLast, last, time);
    }
}
