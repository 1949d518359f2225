using MolLink.Simulation.Wide;

namespace MolLink.Simulation;

/// <summary>Simulates trials exactly. What a trial does depends on its key and arrivals alone. Threads may share one.</summary>
internal interface ISimulator
{
    /// <summary>How it simulates, in words for a report. The same on every machine.</summary>
    string Description { get; }

    void Run(IReadOnlyList<Trial> trials, CancellationToken cancellation);

    /// <summary>The fastest simulator that can run the plan.</summary>
    static ISimulator For(SimulationPlan plan) => WideSimulator.CanRun(plan) ? new WideSimulator(plan) : new ScalarSimulator(plan);
}
