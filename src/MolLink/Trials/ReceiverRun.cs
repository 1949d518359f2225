using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Receivers;
using MolLink.Simulation;

namespace MolLink.Trials;

/// <summary>Simulates one receiver so that it records what some detectors need. Threads may share one.</summary>
internal sealed class ReceiverRun
{
    private readonly IReceiver receiver;
    private readonly SimulationPlan plan;
    private readonly ISimulator simulator;
    private readonly Observable[] recorded;
    private readonly WatchedCount[] watched;

    // Where each thing that a detector needs stands in a trial's counts, integrals and paths.
    private readonly int output;
    private readonly Dictionary<string, int> rises = [];
    private readonly Dictionary<Detector, Range> integrals = [];

    /// <param name="receiver">The reactions.</param>
    /// <param name="bare">Its plan, with nothing yet to integrate or to watch.</param>
    /// <param name="observables">These come first in <see cref="RecordingTrial.Counts"/>.</param>
    /// <param name="detectors">Those that read this receiver.</param>
    public ReceiverRun(
        IReceiver receiver,
        SimulationPlan bare,
        IReadOnlyList<Observable> observables,
        Detector[] detectors
    )
    {
        (this.receiver, Detectors) = (receiver, detectors);
        IEnumerable<string> Asked(Func<Needs, string?> name) =>
            detectors.Select(detector => name(detector.Needs)).OfType<string>().Distinct();

        List<Observable> counts = [.. observables];
        if (detectors.Any(detector => detector.Needs.Output))
        {
            output = counts.Count;
            counts.Add(receiver.Output!);
        }

        Network network = bare.Network;
        foreach (string rising in Asked(needs => needs.Rises))
        {
            (network, Observable counter) = Named(rising).CountingRises(network);
            rises[rising] = counts.Count;
            counts.Add(counter);
        }

        recorded = [.. counts];
        watched = [.. Asked(needs => needs.Path).Select(name => WatchedCount.Of(Named(name), network))];
        plan = bare with
        {
            Network = network,
            Integrands = GatherIntegrands(),
            Watched = [.. watched.SelectMany(count => count.Reactions).Distinct()],
        };
        simulator = ISimulator.For(plan);
    }

    public Detector[] Detectors { get; }

    public string Engine => simulator.Description;

    /// <summary>The values that a trial keeps at each time.</summary>
    public int Recorded => recorded.Length + plan.Integrands.Count;

    /// <summary>In order, with only those in memory that are under way.</summary>
    public IEnumerable<RecordingTrial> Run(IReadOnlyList<Transmission> sent, CancellationToken cancellation) =>
        simulator.RunEach(sent.Select(NewTrial), sent.Count, cancellation);

    /// <summary>Adds what one of its detectors needs of a trial.</summary>
    public Recording Show(Detector detector, RecordingTrial trial, Recording recording)
    {
        Needs needs = detector.Needs;
        int path = Array.FindIndex(watched, count => needs.Path is { } path && count.Name == Named(path).Name);
        return recording with
        {
            Output = needs.Output ? trial.Counts[output] : [],
            Rises = needs.Rises is { } name ? trial.Counts[rises[name]] : [],
            Integrals = trial.Integrals[integrals[detector]],
            Path = path < 0 ? [] : ((PathTrial)trial).Paths[path],
        };
    }

    private RecordingTrial NewTrial(Transmission sent) =>
        watched.Length == 0
            ? new RecordingTrial(sent.Id.ReactionKey, plan, recorded, sent.Arrivals())
            : new PathTrial(sent.Id.ReactionKey, plan, recorded, sent.Arrivals(), watched);

    private List<Formula> GatherIntegrands()
    {
        List<Formula> all = [];
        foreach (Detector detector in Detectors)
        {
            int first = all.Count;
            all.AddRange(detector.Integrands([.. detector.Needs.Integrated.Select(name => Named(name).AsFormula())]));
            integrals[detector] = first..all.Count;
        }

        return all;
    }

    private Observable Named(string name) => Needs.Find(name, receiver);
}
