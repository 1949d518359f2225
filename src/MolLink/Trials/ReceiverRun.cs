using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Paper;
using MolLink.Receivers;
using MolLink.Simulation;

namespace MolLink.Trials;

/// <summary>Simulates one receiver so that it records what some detectors read. Threads may share one.</summary>
internal sealed class ReceiverRun
{
    private readonly SimulationPlan plan;
    private readonly ISimulator simulator;
    private readonly Observable[] recorded;
    private readonly Detector[] integrating;
    private readonly int? output,
        activations;
    private readonly bool[]? isUp;

    /// <param name="receiver">The reactions.</param>
    /// <param name="times">When to record.</param>
    /// <param name="expectedArrivals">See <see cref="SimulationPlan.ExpectedArrivals"/>.</param>
    /// <param name="observables">These come first in <see cref="RecordingTrial.Counts"/>.</param>
    /// <param name="detectors">Those that read this receiver.</param>
    /// <param name="reset">See <see cref="SimulationPlan.Reset"/>.</param>
    public ReceiverRun(
        IReceiver receiver,
        double[] times,
        double expectedArrivals,
        IReadOnlyList<Observable> observables,
        Detector[] detectors,
        Reset? reset = null
    )
    {
        bool Reads(Evidence evidence) => detectors.Any(detector => detector.Reads.HasFlag(evidence));
        Network network = receiver.Network;
        List<Observable> counts = [.. observables];

        // Only the paper's receiver is given detectors that read X* or K.
        var paper = receiver as EnzymaticReceiver;
        int[] up = paper?.Active.ChangedBy(network, 1) ?? [],
            down = paper?.Active.ChangedBy(network, -1) ?? [];
        if (Reads(Evidence.Output))
        {
            output = counts.Count;
            counts.Add(receiver.Output!);
        }

        if (Reads(Evidence.Activations))
        {
            (activations, network) = (counts.Count, network.Counting(up));
            counts.Add(new Observable("activations", [network.Species.Count - 1]));
        }

        integrating = [.. detectors.Where(detector => (detector.Reads & (Evidence.Active | Evidence.FreeK)) != 0)];
        isUp = Reads(Evidence.Path) ? [.. network.Reactions.Select((_, index) => up.Contains(index))] : null;
        recorded = [.. counts];
        plan = new SimulationPlan(network, times)
        {
            ExpectedArrivals = expectedArrivals,
            Reset = reset,
            Integrands =
            [
                .. integrating.Select(detector =>
                    detector.Integrand(paper!.FreeK.AsFormula(), paper.Active.AsFormula())!
                ),
            ],
            Watched = isUp is null ? [] : [.. up, .. down],
        };
        simulator = ISimulator.For(plan);
    }

    public string Engine => simulator.Description;

    /// <summary>The values that a trial keeps at each time.</summary>
    public int Recorded => recorded.Length + integrating.Length;

    /// <summary>Each is a <see cref="PathTrial"/> if a detector reads the path.</summary>
    public RecordingTrial[] Run(TrialId[] ids, Func<IArrivals>[] arrivals, CancellationToken cancellation) =>
        [.. RunEach(ids, arrivals, cancellation)];

    /// <summary>The same, with only those in memory that are under way.</summary>
    public IEnumerable<RecordingTrial> RunEach(
        TrialId[] ids,
        Func<IArrivals>[] arrivals,
        CancellationToken cancellation
    ) =>
        simulator.RunEach(
            ids.Select(
                (id, i) =>
                    isUp is null
                        ? new RecordingTrial(id.ReactionKey, plan, recorded, arrivals[i]())
                        : new PathTrial(id.ReactionKey, plan, recorded, arrivals[i](), isUp)
            ),
            ids.Length,
            cancellation
        );

    public Observation Observe(RecordingTrial trial) =>
        new(plan.Times)
        {
            Output = output is null ? [] : trial.Counts[output.Value],
            Activations = activations is null ? [] : trial.Counts[activations.Value],
            Integrals = integrating.Zip(trial.Integrals).ToDictionary(),
        };
}

/// <summary>A trial that also keeps every jump of X*.</summary>
internal sealed class PathTrial(
    RandomKey key,
    SimulationPlan plan,
    Observable[] observables,
    IArrivals arrivals,
    bool[] isUp
) : RecordingTrial(key, plan, observables, arrivals)
{
    public List<Jump> Path { get; } = [];

    public override void Fired(double time, int reaction) =>
        Path.Add(
            Path.Count < Limits.PathJumps
                ? new Jump(time, isUp[reaction])
                : throw new ScenarioException(
                    "decision.until",
                    FormattableString.Invariant(
                        $"X* passes the limit of {Limits.PathJumps:N0} jumps for a filter at {time:G4} s; end sooner"
                    )
                )
        );
}
