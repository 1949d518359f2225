using MolLink.Channels;
using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>
/// The transmitters that a circuit must serve: the scenario's, and those of <c>optimize.transmitters</c>. It gives
/// their trials for any decision time. Threads may share one.
/// </summary>
internal sealed class TransmitterSet
{
    private readonly Plan[] plans;

    /// <summary>Solves the channel.</summary>
    /// <param name="plan">Of the scenario's transmitter, at the latest decision time or the longest period.</param>
    public TransmitterSet(Plan plan)
    {
        LinkModel link = plan.Link;
        Check(link);
        CheckArrivals(link);
        Count = 1 + link.Scenario.Optimize.Transmitters.Count;
        LinkModel LinkOf(int other) => link.With(SentBy(other, link.Scenario), link.Cancellation);
        plans = [plan, .. Enumerable.Range(1, Count - 1).Select(other => Solved(LinkOf(other)))];
        Counts = MeanCounts.Of(Array.ConvertAll(plans, each => each.Link));
        if (Counts is not null)
        {
            RequireRising(link, Counts.Levels);
        }
    }

    public int Count { get; }

    /// <summary>Of the scenario's transmitter.</summary>
    public LinkModel Link => plans[0].Link;

    /// <summary>Null unless the count of arrivals suffices.</summary>
    public MeanCounts? Counts { get; }

    /// <summary>Refuses the values that can be refused without solving the channel.</summary>
    public static void Check(LinkModel link)
    {
        IReadOnlyList<IReadOnlyList<double>> others = link.Scenario.Optimize.Transmitters;
        if (others.Count > Limits.OtherTransmitters)
        {
            throw Fault(link, Invariant($"the limit is {Limits.OtherTransmitters} transmitters"));
        }

        int symbols = link.Alphabet.Count;
        if (others.Any(levels => levels.Count != symbols))
        {
            throw Fault(link, Invariant($"expected {symbols} values for each transmitter, one for each symbol"));
        }

        if (link.Channel.Blockage is { } reason)
        {
            throw Fault(link, $"nothing arrives at the receiver: {reason}");
        }

        if (link.Channel.FollowsRelease)
        {
            RequireRising(link, [link.Scenario.Transmitter.Strengths, .. others]);
        }
    }

    /// <summary>The scenario with another of its transmitters in the place of its own, which is number 0.</summary>
    public static Scenario SentBy(int transmitter, Scenario scenario)
    {
        if (transmitter == 0)
        {
            return scenario;
        }

        IReadOnlyList<double> levels = scenario.Optimize.Transmitters[transmitter - 1];
        if (scenario.Transmitter is TranslationTransmitter cell)
        {
            return scenario with { Transmitter = cell with { Mrna = levels } };
        }

        return scenario with
        {
            Transmitter = (PoissonTransmitter)scenario.Transmitter with { Release = levels },
        };
    }

    /// <summary>The mean arrivals of our strongest symbol, by a time after its slot began.</summary>
    public double Arrived(double time)
    {
        Pulse pulse = Link.Law.PulseOf(0, 0);
        return pulse.Present(pulse.Symbols - 1) + pulse.Arrivals(pulse.Symbols - 1, time);
    }

    /// <param name="time">The decision time, or a stream's period.</param>
    /// <param name="decisions">About how many for each transmitter.</param>
    /// <param name="seed">The user's.</param>
    /// <param name="round">Chooses the random numbers.</param>
    /// <param name="cancellation">Throws.</param>
    public EvaluationTrials Trials(double time, int decisions, ulong seed, int round, CancellationToken cancellation)
    {
        if (Counts is not null)
        {
            return new Strata(Counts, time, decisions).Trials(plans[0], seed, round);
        }

        if (!Link.Slots.IsStream)
        {
            return DrawnTrials.Of(plans, Slots.One(time), decisions, seed, round, cancellation);
        }

        // Another period has other pulses. What is solved of the channel is shared.
        Plan AtPeriod(Plan plan) => Solved(Link.With(DecisionTime.Set(plan.Link.Scenario, time), cancellation));
        Plan[] streams = time == Link.Slots.Period ? plans : Array.ConvertAll(plans, AtPeriod);
        return DrawnTrials.Of(streams, streams[0].Link.Slots, decisions, seed, round, cancellation);
    }

    private static Plan Solved(LinkModel link)
    {
        var plan = Plan.Compile(link, new Request(Study.Optimize));
        _ = plan.Setup;
        return plan;
    }

    private static void CheckArrivals(LinkModel link)
    {
        double most = link.ExpectedArrivals();
        double own = link.Scenario.Transmitter.Strengths[^1];
        if (link.Scenario.Optimize.Transmitters.Any(levels => most * levels[^1] / own > Limits.ArrivalsPerTrial))
        {
            throw Fault(link, Invariant($"a trial would pass the limit of {Limits.ArrivalsPerTrial:0e0} arrivals"));
        }
    }

    private static void RequireRising(LinkModel link, IReadOnlyList<double>[] levels)
    {
        for (int symbol = 1; symbol < link.Alphabet.Count; symbol++)
        {
            if (levels.Max(each => each[symbol - 1]) >= levels.Min(each => each[symbol]))
            {
                throw Fault(
                    link,
                    Invariant($"a circuit decides symbol {symbol} above its threshold, so every transmitter's ")
                        + Invariant($"symbol {symbol} must be stronger than every symbol {symbol - 1}")
                );
            }
        }
    }

    private static ScenarioException Fault(LinkModel link, string reason) =>
        new(link.Scenario.Optimize.Transmitters.Count > 0 ? OptimizeSettings.TransmittersKey : "transmitter", reason);
}
