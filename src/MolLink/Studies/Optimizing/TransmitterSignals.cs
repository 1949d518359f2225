using MolLink.Channels;
using MolLink.Detection;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>
/// The mean arrivals from the scenario's transmitter and from those of <c>optimize.transmitters</c>. All are multiples
/// of one curve.
/// </summary>
internal sealed class TransmitterSignals
{
    private readonly ArrivalRate strongest;
    private readonly double strength;
    private readonly IReadOnlyList<double>[] levels;

    public TransmitterSignals(LinkModel link)
    {
        Check(link);
        IReadOnlyList<double> own = FollowsRelease(link)
            ? link.Scenario.Transmitter.Strengths
            : [.. link.Rates.Select(rate => rate.Present + rate.Arrivals(link.Times[^1]))];
        levels = [own, .. link.Scenario.Optimize.Transmitters];
        RequireRising(link, levels);
        (strongest, strength) = (link.Channel.Rate(1), own[1]);
        if (link.ExpectedArrivals() * levels.Max(pair => pair[1]) / strength > Limits.ArrivalsPerTrial)
        {
            throw Fault(link, Invariant($"a trial would pass the limit of {Limits.ArrivalsPerTrial:0e0} arrivals"));
        }
    }

    public int Transmitters => levels.Length;

    /// <summary>Refuses whatever can be refused without solving the channel.</summary>
    public static void Check(LinkModel link)
    {
        var others = link.Scenario.Optimize.Transmitters;
        if (others.Count > 0 && !FollowsRelease(link))
        {
            throw Fault(
                link,
                "other transmitters need arrivals in proportion to their release, which measured "
                    + "arrival rates and a background do not give; leave this out"
            );
        }

        if (others.Count > Limits.OtherTransmitters)
        {
            throw Fault(link, Invariant($"the limit is {Limits.OtherTransmitters} transmitters"));
        }

        if (others.Any(pair => pair.Count != 2))
        {
            throw Fault(link, "expected 2 values for each transmitter, one for each symbol");
        }

        if (link.Channel.Blockage is { } reason)
        {
            throw Fault(link, $"nothing arrives at the receiver: {reason}");
        }

        if (FollowsRelease(link))
        {
            RequireRising(link, [link.Scenario.Transmitter.Strengths, .. others]);
        }
    }

    public double Shape(double time) => strongest.Present + strongest.Arrivals(time);

    public (double Mean0, double Mean1)[] Means(double time) =>
        [.. levels.Select(pair => (Shape(time) * pair[0] / strength, Shape(time) * pair[1] / strength))];

    /// <summary>The counting limit of the worst transmitter.</summary>
    public double Limit(double time) => Means(time).Max(pair => CountingLimit.ErrorRate(pair.Mean0, pair.Mean1));

    /// <summary>
    /// When the limit, which never rises, reaches an error rate; <paramref name="until"/> if not before.
    /// </summary>
    public double TimeToLimit(double errorRate, double until)
    {
        (double early, double late) = (0, until);
        for (int halving = 0; halving < 50; halving++)
        {
            double middle = (early + late) / 2;
            (early, late) = Limit(middle) <= errorRate ? (early, middle) : (middle, late);
        }

        return late;
    }

    public Scenario SentBy(int transmitter, Scenario scenario) =>
        transmitter == 0
            ? scenario
            : scenario with
            {
                Transmitter = scenario.Transmitter is TranslationTransmitter cell
                    ? cell with
                    {
                        Mrna = levels[transmitter],
                    }
                    : (PoissonTransmitter)scenario.Transmitter with
                    {
                        Release = levels[transmitter],
                    },
            };

    // Measured rates and a background are not in proportion to what the transmitter releases.
    private static bool FollowsRelease(LinkModel link) =>
        link.Channel is not MeasuredRates && link.Channel.Background == 0;

    private static void RequireRising(LinkModel link, IReadOnlyList<double>[] levels)
    {
        if (levels.Max(pair => pair[0]) >= levels.Min(pair => pair[1]))
        {
            throw Fault(
                link,
                "a circuit decides symbol 1 above its threshold, so every transmitter's symbol 1 must "
                    + "be stronger than every symbol 0"
            );
        }
    }

    private static ScenarioException Fault(LinkModel link, string reason) =>
        new(link.Scenario.Optimize.Transmitters.Count > 0 ? OptimizeSettings.TransmittersKey : "transmitter", reason);
}
