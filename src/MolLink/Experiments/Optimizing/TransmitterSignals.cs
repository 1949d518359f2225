using MolLink.Channel;
using MolLink.Detection;

namespace MolLink.Experiments;

/// <summary>The mean arrivals from the scenario's transmitter and from those of <c>optimize.transmitters</c>. All are multiples of one curve.</summary>
internal sealed class TransmitterSignals
{
    private readonly ArrivalRate strongest;
    private readonly double strength;
    private readonly IReadOnlyList<double>[] levels;

    public TransmitterSignals(LinkModel link)
    {
        Scenario scenario = link.Scenario;

        // Measured rates and a background are not in proportion to what the transmitter releases.
        bool followsRelease = link.Channel is not MeasuredRates && link.Channel.Background == 0;
        if (!followsRelease && scenario.Optimize.Transmitters.Count > 0)
        {
            throw new ScenarioException(OptimizeSettings.TransmittersKey, "other transmitters need arrivals in proportion to their release, which measured arrival rates and a background do not give; leave this out");
        }

        IReadOnlyList<double> own = followsRelease ? scenario.Transmitter.Strengths : [.. link.Rates.Select(rate => rate.Present + rate.Arrivals(link.Times[^1]))];
        levels = [own, .. scenario.Optimize.Transmitters];
        if (levels.Length > Limits.OtherTransmitters + 1)
        {
            throw new ScenarioException(OptimizeSettings.TransmittersKey, FormattableString.Invariant($"the limit is {Limits.OtherTransmitters} transmitters"));
        }

        if (levels.Any(pair => pair.Count != 2))
        {
            throw new ScenarioException(OptimizeSettings.TransmittersKey, "expected 2 values for each transmitter, one for each symbol");
        }

        (strongest, strength) = (link.Channel.Rate(own[1] >= own[0] ? 1 : 0), own.Max());
        string? fault = link.Channel.Blockage is { } reason ? $"nothing arrives at the receiver: {reason}"
            : levels.Max(pair => pair[0]) >= levels.Min(pair => pair[1]) ? "a circuit decides symbol 1 above its threshold, so every transmitter's symbol 1 must be stronger than every symbol 0"
            : link.ExpectedArrivals() * levels.Max(pair => pair[1]) / strength > Limits.ArrivalsPerTrial ? FormattableString.Invariant($"a trial would pass the limit of {Limits.ArrivalsPerTrial:0e0} arrivals")
            : null;
        if (fault is not null)
        {
            throw new ScenarioException(levels.Length > 1 ? OptimizeSettings.TransmittersKey : "transmitter", fault);
        }
    }

    public int Transmitters => levels.Length;

    public double Shape(double time) => strongest.Present + strongest.Arrivals(time);

    public (double Mean0, double Mean1)[] Means(double time) => [.. levels.Select(pair => (Shape(time) * pair[0] / strength, Shape(time) * pair[1] / strength))];

    /// <summary>The counting limit of the worst transmitter.</summary>
    public double Limit(double time) => Means(time).Max(pair => CountingLimit.ErrorRate(pair.Mean0, pair.Mean1));

    /// <summary>When the limit, which never rises, reaches an error rate; <paramref name="until"/> if not before.</summary>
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

    public Scenario SentBy(int transmitter, Scenario scenario) => transmitter == 0 ? scenario : scenario with
    {
        Transmitter = scenario.Transmitter is TranslationTransmitter cell ? cell with { Mrna = levels[transmitter] } : (PoissonTransmitter)scenario.Transmitter with { Release = levels[transmitter] },
    };
}
