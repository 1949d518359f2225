using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Paper;
using MolLink.Receivers;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// What follows from a scenario before any trial: its channel, its circuit and its decision times. Each is worked out
/// when first needed.
/// </summary>
internal sealed class LinkModel
{
    private readonly ChannelCache cache;
    private readonly Lazy<LinkChannel> channel;
    private readonly Lazy<ArrivalLaw> law;
    private readonly Lazy<IReceiver> receiver;
    private readonly Lazy<EnzymaticReceiver> frontEndAlone;
    private readonly DesignRule? rule;

    public LinkModel(Scenario scenario, CancellationToken cancellation)
        : this(scenario, new ChannelCache(), cancellation) { }

    public LinkModel(Scenario scenario, ChannelCache cache, CancellationToken cancellation)
    {
        (Scenario, this.cache, Cancellation) = (scenario, cache, cancellation);
        channel = new(() => ChannelCatalog.Open(scenario, cache, cancellation));
        law = new(() => ArrivalLaw.Of(Channel, Slots, Alphabets));
        frontEndAlone = new(() => new(Rule.FrontEnd, null));
        rule = scenario.Receiver.Network is null ? new DesignRule(scenario, symbol => Channel.Level(symbol)) : null;
        Times = OutputTimes.Of(scenario.Decision.Until, scenario.Decision.Every);
        receiver = new(() =>
            rule is null
                ? new UserReceiver(scenario)
                : new EnzymaticReceiver(Rule.FrontEnd, scenario.Receiver.BackEnd ? Rule.BackEnd : null)
        );
    }

    public Scenario Scenario { get; }

    /// <summary>What stops the channel's solver.</summary>
    public CancellationToken Cancellation { get; }

    public LinkChannel Channel => channel.Value;

    /// <exception cref="ScenarioException">The receiver is the user's own.</exception>
    public DesignRule Rule =>
        rule
        ?? throw new ScenarioException(
            "receiver",
            "this needs the paper's circuit, and the scenario has a receiver of its own"
        );

    /// <summary>The decision times of a single symbol.</summary>
    public double[] Times { get; }

    public Slots Slots => field ??= Slots.Of(Scenario);

    public Alphabet Alphabet => field ??= Alphabet.Of(Scenario.Transmitter);

    /// <summary>By sender, ours first.</summary>
    public Alphabet[] Alphabets =>
        field ??= [Alphabet, .. Channel.Interferers.Select(other => new Alphabet(other.Symbols))];

    public MessageSource Messages => field ??= new(Slots, Alphabets, Scenario.Stream?.Symbols);

    /// <summary>The first use solves the channel.</summary>
    public ArrivalLaw Law => law.Value;

    /// <summary>λ_s(t) for each symbol, with the background and without interferers.</summary>
    public ArrivalRate[] Rates => [.. Enumerable.Range(0, Channel.Symbols).Select(Channel.Rate)];

    public IReceiver Receiver => receiver.Value;

    /// <summary>
    /// The log-likelihood ratio that one molecule of output stands for; 1 for a user's receiver that gives none.
    /// </summary>
    public double OutputScale => Scenario.Receiver.Network is { } own ? own.OutputScale ?? 1 : Rule.OutputScale;

    /// <summary>What a recorded trace of the receiver holds. It needs no solved channel.</summary>
    public TraceLayout TraceLayout =>
        rule is null
            ? new NetworkTraceLayout(Receiver.Network, Receiver.Output!)
            : new EnzymaticTraceLayout(rule, Scenario.Receiver.BackEnd);

    /// <summary>What <c>exact</c> and <c>poisson</c> are defined for.</summary>
    public EnzymaticReceiver FrontEndAlone => frontEndAlone.Value;

    /// <summary>Whether the receiver is known without solving the channel for its levels.</summary>
    public bool IsDesignedWithoutChannel => rule is null || Scenario.Design.Levels is not null;

    /// <summary>Another scenario, which shares whatever has been solved of the channel for this one.</summary>
    public LinkModel With(Scenario scenario, CancellationToken cancellation) => new(scenario, cache, cancellation);

    /// <summary>
    /// The receiver's observables, which must not share a name with what stands beside them in a result.
    /// </summary>
    public IReadOnlyList<Observable> ObservablesBeside(params IEnumerable<string> taken)
    {
        if (Receiver.Observables.Select(observable => observable.Name).Intersect(taken).FirstOrDefault() is { } clash)
        {
            throw new ScenarioException(
                NetworkKeys.Sum(clash),
                $"the results use the name \"{clash}\" for something else; list what to report under "
                    + "[report], with another name for this"
            );
        }

        return Receiver.Observables;
    }

    /// <summary>Refuses what <see cref="ObservablesBeside"/> does, unless that would solve the channel.</summary>
    public void CheckObservablesBeside(params IEnumerable<string> taken)
    {
        if (IsDesignedWithoutChannel)
        {
            ObservablesBeside(taken);
        }
    }

    /// <inheritdoc cref="ArrivalLaw.MostArrivals"/>
    public double ExpectedArrivals() => Law.MostArrivals();
}
