using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>What all trials of a run share.</summary>
/// <param name="Network">The reactions.</param>
/// <param name="Times">When to record, ascending. A trial ends at the last one.</param>
internal sealed record SimulationPlan(Network Network, double[] Times)
{
    /// <summary>The largest mean number of arrivals in a trial, over all inputs. It bounds the counts.</summary>
    public double ExpectedArrivals { get; init; }

    /// <summary>
    /// For a search, whose candidates must share one compiled kernel: reactions keep their order and use single
    /// precision whatever their rates. One with less than about 1e-7 of the total propensity is then drawn inexactly,
    /// so no reported error rate is made this way.
    /// </summary>
    public bool IsRough { get; init; }

    /// <summary>A trial that takes more steps is refused.</summary>
    public double MostEvents { get; init; } = double.PositiveInfinity;

    /// <summary>Functions of the counts to integrate over time.</summary>
    public IReadOnlyList<Formula> Integrands { get; init; } = [];

    /// <summary>Reactions whose every firing is reported to <see cref="Trial.Fired"/>.</summary>
    public IReadOnlyCollection<int> Watched { get; init; } = [];

    /// <summary>Events see it as they see any other change of the counts. The clock runs on.</summary>
    public Reset? Reset { get; init; }

    /// <summary>
    /// Where this is given, <see cref="Trial.Steer"/> may set these species after each recording. No reaction changes
    /// them, and they stay between 1 and their initial amounts, so that the network's bounds hold.
    /// </summary>
    public IReadOnlyList<int>? Steered { get; init; }

    /// <summary>Whether the counts may be changed from outside just after this recording.</summary>
    public bool IntervenesAfter(int recording) => Steered is not null || Reset?.After[recording] == true;

    /// <summary>Makes those changes. The simulator must then draw its next reaction anew.</summary>
    /// <returns>The time of the next arrival, which was <paramref name="arrival"/>.</returns>
    public double Intervene(Trial trial, int recording, double[] counts, double arrival)
    {
        if (Reset?.After[recording] == true)
        {
            Reset.Apply(counts);
        }

        if (Steered is null)
        {
            return arrival;
        }

        trial.Steer(counts);
        return trial.NextArrival();
    }
}

/// <summary>One trajectory: it gives the simulator its input and takes its output, in order of time.</summary>
internal abstract class Trial(RandomKey key)
{
    public RandomKey Key { get; } = key;

    /// <summary>
    /// The place in <see cref="Network.Inputs"/> of the arrival that <see cref="NextArrival"/> last gave. It is not
    /// read where there is one input.
    /// </summary>
    public virtual int ArrivalInput => 0;

    /// <summary>The time of the next arrival at any of the network's inputs; infinite after the last.</summary>
    public virtual double NextArrival() => double.PositiveInfinity;

    public virtual void Arrived(double time) { }

    public virtual void Fired(double time, int reaction) { }

    /// <summary>An event has fired, and left these counts.</summary>
    public virtual void Assigned(double time, NetworkEvent happening, ReadOnlySpan<double> counts) { }

    /// <summary>
    /// Sets the plan's <see cref="SimulationPlan.Steered"/> species after a recording. The arrival that was waiting is
    /// then dropped, and the next is asked for.
    /// </summary>
    public virtual void Steer(Span<double> counts) { }

    public abstract void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals);
}
