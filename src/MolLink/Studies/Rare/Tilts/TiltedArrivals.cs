using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>The arrivals of one message, at a multiple of their rate that is set anew in each cell of time.</summary>
/// <param name="task">Gives the rates.</param>
/// <param name="message">What is sent.</param>
/// <param name="key">Of their random numbers.</param>
internal sealed class TiltedArrivals(RareTask task, Message message, RandomKey key)
{
    // A factor that was fitted where arrivals are scarce must not flood a cell where they are not.
    private const double MostAddedArrivals = 1000,
        MostFactorOnManyArrivals = 100;

    private ArrivalRate? rate;
    private PoissonArrivals? arrivals;
    private int slot = -1;
    private bool isFirstCell;

    // The cell, since the start of its slot, and the mean number of the slot's arrivals by its end.
    private double from,
        until,
        arrived;

    /// <summary>The mean number in the cell, without a tilt.</summary>
    public double Expected { get; private set; }

    /// <summary>The highest factor that is applied in the cell.</summary>
    public double MostFactor => MostFactorOnManyArrivals + (MostAddedArrivals / Expected);

    /// <summary>
    /// Moves on to the cell that ends at this time. The first is the instant 0, and none spans two slots.
    /// </summary>
    public void Enter(double end)
    {
        Slots slots = task.Slots;
        isFirstCell = slot < 0;
        if (isFirstCell || end > slots.Edges[slot + 1])
        {
            slot++;
            rate = task.Rates.In(message, slot);
            (arrivals, until, arrived) = (null, 0, 0);
        }

        (from, double arrivedBefore) = (until, arrived);
        until = Math.Min(end - slots.Edges[slot], slots.Period);
        arrived = rate!.Arrivals(until);
        Expected = isFirstCell ? rate.Present : Math.Max(0, arrived - arrivedBefore);
    }

    /// <summary>Forgets what was drawn past the start of the cell, and draws at this factor from there.</summary>
    public void Begin(double factor)
    {
        arrivals ??= new PoissonArrivals(rate!, slot == 0 ? key : new RandomKey(key.Expand().Item3, slot), factor);
        arrivals.Restart(from, until, isFirstCell ? 1 : factor);
    }

    /// <summary>One past the end of the cell is not to be used.</summary>
    public double Next() => task.Slots.Edges[slot] + arrivals!.Next();

    /// <summary>Lets go of the slot's rate, which may be large.</summary>
    public void End() => (rate, arrivals) = (null, null);
}
