using MolLink.Chemistry;
using MolLink.Simulation.Wide;

namespace MolLink.Simulation;

/// <summary>
/// Simulates trials exactly. What a trial does depends on its key and arrivals alone. Threads may share one.
/// </summary>
internal interface ISimulator
{
    private const int TrialsAtOnce = 16;

    /// <summary>How it simulates, in words for a report. The same on every machine.</summary>
    string Description { get; }

    void Run(IReadOnlyList<Trial> trials, CancellationToken cancellation);

    /// <summary>
    /// Gives the trials back in order as they end, and asks for one only when it can start it, so that few are in
    /// memory at once.
    /// </summary>
    IEnumerable<TTrial> RunEach<TTrial>(IEnumerable<TTrial> trials, int count, CancellationToken cancellation)
        where TTrial : Trial =>
        trials
            .Chunk(TrialsAtOnce)
            .SelectMany(few =>
            {
                Run(few, cancellation);
                return few;
            });

    /// <summary>The fastest simulator that can run the plan.</summary>
    static ISimulator For(SimulationPlan plan)
    {
        plan = plan with { Network = MassAction.Recognise(plan.Network, plan.Steered) };
        if (WideSimulator.CanRun(plan))
        {
            return new WideSimulator(plan);
        }

        bool isMassAction =
            plan.Network.Events.Count == 0 && plan.Network.Reactions.All(reaction => reaction.Law is null);
        return isMassAction ? new ScalarSimulator(plan) : new GeneralSimulator(plan);
    }
}
