namespace MolLink.Simulation;

/// <summary>The rhythm in which a switch has been crossed.</summary>
internal sealed class CrossingTimes
{
    private double last = double.NegativeInfinity,
        beforeLast = double.NegativeInfinity;
    private int shorterCycles,
        instantCrossings;

    // How far rounding may have moved the length of a cycle, and the number of crossings, since they began to quicken.
    private double cycleError,
        countError;

    /// <summary>The time that the last two crossings took: one there, and one back.</summary>
    public double Cycle { get; private set; } = double.PositiveInfinity;

    public bool AreQuickening => shorterCycles > 50;

    /// <summary>Whether they pile up, like those of a ball that bounces to rest.</summary>
    public bool AreEndless => instantCrossings > 10 || shorterCycles > 50_000;

    /// <summary>Whether rounding may have added or dropped a crossing.</summary>
    public bool AreMiscounted => countError > 1;

    /// <summary>An error in the time of one crossing stays in the length of every later cycle.</summary>
    public void AddError(double timeError)
    {
        cycleError += timeError;
        countError += cycleError / Cycle;
    }

    public void Add(double time)
    {
        instantCrossings = time - last <= 1e-10 * time ? instantCrossings + 1 : 0;
        shorterCycles = time - beforeLast < Cycle ? shorterCycles + 1 : 0;
        (cycleError, countError) = AreQuickening ? (cycleError, countError) : (0, 0);
        (Cycle, beforeLast, last) = (time - beforeLast, last, time);
    }
}
