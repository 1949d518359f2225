using MolLink.Channels;
using MolLink.Detection;

namespace MolLink.Studies;

/// <summary>The mean arrivals of every symbol from every transmitter, where all are multiples of one curve.</summary>
internal sealed class MeanCounts
{
    private readonly ArrivalRate strongest;

    private MeanCounts(ArrivalRate strongest, IReadOnlyList<double>[] levels) =>
        (this.strongest, Levels) = (strongest, levels);

    /// <summary>By transmitter and then symbol, in proportion to their arrivals.</summary>
    public IReadOnlyList<double>[] Levels { get; }

    /// <summary>Null unless the number of arrivals holds all that they say of the symbol and the transmitter.</summary>
    /// <param name="links">One for each transmitter.</param>
    public static MeanCounts? Of(LinkModel[] links)
    {
        LinkModel own = links[0];
        if (own.Slots.IsStream || own.Channel.Interferers.Count > 0)
        {
            return null;
        }

        if (!CountingLimit.Suffices([.. links.SelectMany(link => link.Rates)]))
        {
            return null;
        }

        return new MeanCounts(own.Rates[^1], Array.ConvertAll(links, LevelsOf));
    }

    /// <summary>The mean arrivals by a time, of the strongest symbol from the scenario's own transmitter.</summary>
    public double Shape(double time) => strongest.Present + strongest.Arrivals(time);

    /// <summary>By transmitter, and then symbol.</summary>
    public double[][] At(double time)
    {
        (double shape, double unit) = (Shape(time), Levels[0][^1]);
        return Array.ConvertAll(Levels, levels => levels.Select(level => shape * level / unit).ToArray());
    }

    private static IReadOnlyList<double> LevelsOf(LinkModel link)
    {
        if (link.Channel is { FollowsRelease: true, Background: 0 })
        {
            return link.Scenario.Transmitter.Strengths;
        }

        return [.. link.Rates.Select(rate => rate.Present + rate.Arrivals(link.Times[^1]))];
    }
}
