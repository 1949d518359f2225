using MolLink.Channels;
using MolLink.Chemistry;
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
    private readonly double[] counts;
    private readonly List<ListedEvent> events = [];

    /// <summary>Runs the trial.</summary>
    public EventList(
        SimulationPlan plan,
        IReadOnlyList<Observable> observables,
        RandomKey key,
        IArrivals? arrivals,
        CancellationToken cancellation
    )
        : base(key)
    {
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

    /// <summary>Our symbol at a time. A model is sent nothing, and gives 0.</summary>
    public Func<double, int> SymbolAt { get; private init; } = _ => 0;

    public bool IsStream { get; private init; }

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
        Transmission sent = plan.Setup.Source.Send(new TrialId(options.Seed, options.Trial - 1, symbol), cancellation);
        SimulationPlan simulation = plan.Setup.PlanFor(link.Receiver, plan.Timeline.Times);
        return new EventList(
            simulation,
            link.ObservablesBeside(Columns),
            sent.Id.ReactionKey,
            sent.Arrivals(),
            cancellation
        )
        {
            IsStream = link.Slots.IsStream,
            SymbolAt = time => sent.Message.Own[link.Slots.At(time)],
        };
    }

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
                "decision.until",
                Invariant($"the trial passes the limit of {Limits.ListedEvents:N0} listed events at time {time:G4}; ")
                    + "end sooner"
            );
        }

        events.Add(new ListedEvent(time, name, [.. Observables.Select(observable => observable.Of(counts))]));
    }
}
