using System.Runtime.CompilerServices;

namespace MolLink.Simulation.Wide;

/// <summary>Gillespie's direct method in a kernel generated for the network, one trial a SIMD lane.</summary>
internal sealed class WideSimulator : ISimulator
{
    /// <summary>Every step costs every reaction, so past this the scalar simulator wins.</summary>
    public const int MostReactions = 160,
        MostSpecies = 160;

    private readonly KernelLayout layout;
    private readonly string signature;
    private readonly KernelShape? forcedShape;

    public WideSimulator(SimulationPlan plan, KernelShape? forcedShape = null)
    {
        layout = new KernelLayout(plan);
        signature = layout.Signature;
        this.forcedShape = forcedShape;
    }

    public bool SinglePrecision => layout.SinglePrecision;

    public string Description => $"the wide kernel, {(SinglePrecision ? "single" : "double")} precision";

    public static bool CanRun(SimulationPlan plan) =>
        RuntimeFeature.IsDynamicCodeSupported
        && plan.Network is { Reactions.Count: <= MostReactions, Species.Count: <= MostSpecies, Events.Count: 0 }
        && plan.Network.Reactions.All(reaction =>
            reaction.Law is null || WideLaw.Of(reaction, plan.Network) is not null
        )
        && plan.Network.Reactions.Any(reaction => reaction.Rate > 0 && reaction.Changes.Length > 0);

    public void Run(IReadOnlyList<Trial> trials, CancellationToken cancellation)
    {
        foreach (Trial _ in RunEach(trials, trials.Count, cancellation)) { }
    }

    public IEnumerable<TTrial> RunEach<TTrial>(IEnumerable<TTrial> trials, int count, CancellationToken cancellation)
        where TTrial : Trial
    {
        KernelShape shape = forcedShape
            ?? KernelShape.For(
                count,
                SinglePrecision ? sizeof(float) : sizeof(double),
                layout.Reactions.Sum(reaction => 1 + ((reaction.Law?.Parts().Count() ?? 0) / 6))
                    + (2 * layout.Plan.Integrands.Count)
            );
        Kernel kernel = Kernel.For(layout, signature, shape);
        using IEnumerator<TTrial> waiting = trials.GetEnumerator();
        using var stage = Stage.Begin(TrialWatch.StageName);
        void Report(double done) => stage.Report(done / count);
        Func<Trial?> finishOldest = SinglePrecision
            ? new Lanes<float>(layout, shape, kernel, waiting, Report, cancellation).FinishOldest
            : new Lanes<double>(layout, shape, kernel, waiting, Report, cancellation).FinishOldest;
        while (finishOldest() is TTrial ended)
        {
            yield return ended;
        }
    }
}
