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
        End = "end";

    private static readonly string[] Columns = ["symbol", "time", "reaction"];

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
        (network, Observables, this.arrivals, counts) = (
            plan.Network,
            observables,
            arrivals,
            plan.Network.InitialCounts()
        );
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

    /// <summary>Refuses whatever can be refused without solving the channel.</summary>
    public static void Check(LinkModel link, int symbol)
    {
        StreamChecks.Refuse(link.Scenario, "the list of events");
        link.Checked(symbol);
        link.CheckObservablesBeside(Columns);
        link.Channel.CheckRates();
    }

    /// <summary>The same trial as has this place in a run of statistics or error rates.</summary>
    public static EventList Of(LinkModel link, TrialId id, ChannelMethod method, CancellationToken cancellation)
    {
        Check(link, id.Symbol);
        var source = new ArrivalSource(link, method);
        var plan = new SimulationPlan(link.Receiver.Network, link.Times) { ExpectedArrivals = source.Expected };
        return new EventList(
            plan,
            link.ObservablesBeside(Columns),
            id.ReactionKey,
            source.For(id, null, cancellation)(),
            cancellation
        );
    }

    public override double NextArrival() => arrivals?.Next() ?? double.PositiveInfinity;

    public override void Arrived(double time)
    {
        counts[network.Input!.Value]++;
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

    public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals) { }

    private void Note(double time, string name)
    {
        if (events.Count == Limits.ListedEvents)
        {
            throw new ScenarioException(
                "decision.until",
                Invariant(
                    $"the trial passes the limit of {Limits.ListedEvents:N0} listed events at time {time:G4}; end sooner"
                )
            );
        }

        events.Add(new ListedEvent(time, name, [.. Observables.Select(observable => observable.Of(counts))]));
    }
}
