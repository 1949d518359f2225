using MolLink.Chemistry;
using MolLink.Simulation.Wide;

namespace MolLink.Simulation;

/// <summary>Simulates trials exactly. What a trial does depends on its key and arrivals alone. Threads may share one.</summary>
internal interface ISimulator
{
    /// <summary>How it simulates, in words for a report. The same on every machine.</summary>
    string Description { get; }

    void Run(IReadOnlyList<Trial> trials, CancellationToken cancellation);

    /// <summary>The fastest simulator that can run the plan.</summary>
    static ISimulator For(SimulationPlan plan)
    {
        plan = plan with { Network = MassAction.Recognise(plan.Network) };
        return WideSimulator.CanRun(plan) ? new WideSimulator(plan)
            : plan.Network.Events.Count == 0 && plan.Network.Reactions.All(reaction => reaction.Law is null) ? new ScalarSimulator(plan)
            : new GeneralSimulator(plan);
    }
}
