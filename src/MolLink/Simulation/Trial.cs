using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>What all trials of a run share.</summary>
/// <param name="Network">The reactions.</param>
/// <param name="Times">When to record, ascending. A trial ends at the last one.</param>
internal sealed record SimulationPlan(Network Network, double[] Times)
{
    /// <summary>The largest mean number of arrivals in a trial, which bounds the counts.</summary>
    public double ExpectedArrivals { get; init; }

    /// <summary>
    /// For a search, whose candidates must share one compiled kernel: reactions keep their order and use single precision whatever their rates.
    /// One with less than about 1e-7 of the total propensity is then drawn inexactly, so no reported error rate is made this way.
    /// </summary>
    public bool IsRough { get; init; }

    /// <summary>A trial that takes more steps is refused.</summary>
    public double MostEvents { get; init; } = double.PositiveInfinity;

    /// <summary>Functions of the counts to integrate over time.</summary>
    public IReadOnlyList<Formula> Integrands { get; init; } = [];

    /// <summary>Reactions whose every firing is reported to <see cref="Trial.Fired"/>.</summary>
    public IReadOnlyCollection<int> Watched { get; init; } = [];

    /// <summary>For a network of mass action without events.</summary>
    public Reset? Reset { get; init; }
}

/// <summary>One trajectory: it gives the simulator its input and takes its output, in order of time.</summary>
internal abstract class Trial(RandomKey key)
{
    public RandomKey Key { get; } = key;

    /// <summary>The time of the next arrival of the network's input; infinite after the last.</summary>
    public virtual double NextArrival() => double.PositiveInfinity;

    public virtual void Arrived(double time)
    {
    }

    public virtual void Fired(double time, int reaction)
    {
    }

    /// <summary>An event has fired, and left these counts.</summary>
    public virtual void Assigned(double time, NetworkEvent happening, ReadOnlySpan<double> counts)
    {
    }

    public abstract void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals);
}
