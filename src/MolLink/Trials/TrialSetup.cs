using MolLink.Receivers;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Trials;

/// <summary>What all trials of a link share, whatever is recorded of them. Threads may share one.</summary>
/// <param name="Source">Of messages and arrivals.</param>
/// <param name="Receiver">The scenario's. It is not designed unless something reads it.</param>
/// <param name="HasIdealReset">Whether that receiver is cleared at the end of each slot.</param>
internal sealed record TrialSetup(ArrivalSource Source, Lazy<IReceiver> Receiver, bool HasIdealReset)
{
    public Slots Slots => Source.Law.Slots;

    /// <summary>How to simulate the scenario's receiver, or a candidate for its place, with its reset.</summary>
    /// <param name="receiver">The reactions.</param>
    /// <param name="times">When to record. They include the end of every slot that they reach.</param>
    public SimulationPlan PlanFor(IReceiver receiver, double[] times) =>
        new(receiver.Network, times)
        {
            ExpectedArrivals = Source.MostArrivals,
            Reset = HasIdealReset ? receiver.IdealReset(Array.ConvertAll(times, Slots.EndsAt)) : null,
        };
}
