using MolLink.Channel;
using MolLink.Receivers;
using static System.FormattableString;

namespace MolLink.Experiments;

/// <summary>What follows from a scenario before any trial: its channel, its circuit and its decision times. Each is worked out when first needed.</summary>
internal sealed class LinkModel
{
    private readonly Lazy<EnzymaticReceiver> receiver;

    public LinkModel(Scenario scenario, CancellationToken cancellation)
    {
        (Scenario, Cancellation) = (scenario, cancellation);
        Channel = new LatticeChannel(scenario, cancellation);
        Rule = new DesignRule(scenario, Channel.Level);
        Times = OutputTimes.Of(scenario.Decision.Until, scenario.Decision.Every);
        receiver = new(() => new EnzymaticReceiver(Rule.FrontEnd, scenario.Receiver.BackEnd ? Rule.BackEnd : null));
    }

    public Scenario Scenario { get; }

    /// <summary>What stops the channel's solver.</summary>
    public CancellationToken Cancellation { get; }

    public LatticeChannel Channel { get; }

    public DesignRule Rule { get; }

    public double[] Times { get; }

    public EnzymaticReceiver Receiver => receiver.Value;

    /// <summary>What <c>exact</c> and <c>poisson</c> are defined for.</summary>
    public EnzymaticReceiver FrontEndAlone => Scenario.Receiver.BackEnd ? new EnzymaticReceiver(Rule.FrontEnd, null) : Receiver;

    /// <summary>The mean number of arrivals in a trial of the strongest symbol.</summary>
    public double ExpectedArrivals()
    {
        double most = Enumerable.Range(0, Channel.Symbols).Select(Channel.Rate).Max(rate => rate.Present + rate.Arrivals(Times[^1]));
        return most <= Limits.ArrivalsPerTrial ? most : throw new ScenarioException(
            "decision.until", Invariant($"a trial would have {most:0.0e0} arrivals, and the limit is {Limits.ArrivalsPerTrial:0e0}; end sooner, or release less"));
    }
}
