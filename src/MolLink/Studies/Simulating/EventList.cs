using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Something that happened, and each observable just after it.</summary>
internal readonly record struct ListedEvent(double Time, string Name, double[] Counts);

/// <summary>Every event of one trial, between a first row for its start and a last for its end.</summary>
internal sealed class EventList : Trial
{
    public const string Start = "start",
        Arrival = "arrival",
        Reset = "reset",
        End = "end";

    private static readonly string[] Columns = ["symbol", "time", "reaction"];

    private readonly SimulationPlan plan;
    private readonly Network network;
    private readonly IArrivals? arrivals;
    private readonly (Message Message, Slots Slots)? sent;
    private readonly double[] counts;
    private readonly List<ListedEvent> events = [];

    /// <summary>Runs the trial.</summary>
    public EventList(
        SimulationPlan plan,
        IReadOnlyList<Observable> observables,
        RandomKey key,
        IArrivals? arrivals,
        CancellationToken cancellation,
        (Message Message, Slots Slots)? sent = null
    )
        : base(key)
    {
        this.sent = sent;
        (this.plan, network, Observables, this.arrivals) = (plan, plan.Network, observables, arrivals);
        counts = network.InitialCounts();
        Note(0, Start);
        int[] all = [.. Enumerable.Range(0, network.Reactions.Count)];
        ISimulator simulator = ISimulator.For(plan with { Watched = all });
        (_, HeldBack) = HeldBackReactions.During(() => simulator.RunEach([this], 1, cancellation).Single());
        Note(plan.Times[^1], End);
    }

    public IReadOnlyList<Observable> Observables { get; }

    /// <inheritdoc cref="SimulationResult.HeldBack"/>
    public IReadOnlyList<string> HeldBack { get; }

    public IReadOnlyList<ListedEvent> Events => events;

    public bool IsStream => sent?.Slots.IsStream == true;

    public int Interferers => (sent?.Message.Senders ?? 1) - 1;

    public override int ArrivalInput => arrivals?.Input ?? 0;

    /// <summary>Refuses whatever can be refused without solving the channel.</summary>
    public static Plan Compile(LinkModel link, EventOptions options, params IReadOnlyList<string> detectors)
    {
        options.Check();
        var request = new Request(Study.Events)
        {
            Method = options.Method,
            Symbol = options.Symbol,
            Detectors = detectors,
        };
        var plan = Plan.Compile(link, request);
        link.CheckObservablesBeside(Columns);
        return plan;
    }

    /// <summary>The same trial as has this place in a run of statistics or error rates.</summary>
    public static EventList Of(LinkModel link, EventOptions options, CancellationToken cancellation)
    {
        Plan plan = Compile(link, options);
        int symbol = options.Symbol ?? (link.Slots.IsStream ? 0 : 1);
        Transmission trial = plan.Setup.Source.Send(new TrialId(options.Seed, options.Trial - 1, symbol), cancellation);
        SimulationPlan simulation = plan.Setup.PlanFor(link.Receiver, plan.Timeline.Times);
        return new(
            simulation,
            link.ObservablesBeside(Columns),
            trial.Id.ReactionKey,
            trial.Arrivals(),
            cancellation,
            (trial.Message, link.Slots)
        );
    }

    /// <summary>A sender's symbol at a time. Sender 0 is ours. A model is sent nothing, and gives 0.</summary>
    public int SymbolAt(double time, int sender = 0) =>
        sent is var (message, slots) ? message[sender][slots.At(time)] : 0;

    public override double NextArrival() => arrivals?.Next() ?? double.PositiveInfinity;

    public override void Arrived(double time)
    {
        counts[network.Inputs[ArrivalInput]]++;
        Note(time, Arrival);
    }

    public override void Fired(double time, int reaction)
    {
        foreach (Term change in network.Reactions[reaction].Changes)
        {
            counts[change.Species] += change.Count;
        }

        Note(time, network.Reactions[reaction].Name);
    }

    public override void Assigned(double time, NetworkEvent happening, ReadOnlySpan<double> counts)
    {
        counts.CopyTo(this.counts);
        Note(time, happening.Name);
    }

    public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
    {
        if (plan.Reset?.After[timeIndex] == true && timeIndex < plan.Times.Length - 1)
        {
            plan.Reset.Apply(this.counts);
            Note(plan.Times[timeIndex], Reset);
        }
    }

    private void Note(double time, string name)
    {
        if (events.Count == Limits.ListedEvents)
        {
            throw new ScenarioException(
                IsStream ? "stream.length" : "decision.until",
                Invariant($"the trial passes the limit of {Limits.ListedEvents:N0} listed events at time {time:G4}; ")
                    + "end sooner"
            );
        }

        events.Add(new ListedEvent(time, name, [.. Observables.Select(observable => observable.Of(counts))]));
    }
}
