using System.Xml.Linq;
using MolLink.Channels;
using static System.FormattableString;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>A single symbol from each sender, which a parameter of the model chooses.</summary>
/// <param name="channel">What arrives.</param>
/// <param name="symbol">Ours.</param>
/// <param name="until">When the channel's rates end.</param>
internal sealed class SymbolInput(LinkChannel channel, int symbol, double until) : ExportedInput
{
    /// <summary>In place of an interferer's symbol: its mean rate, since SBML cannot draw one.</summary>
    public const int Mean = -1;

    public override IEnumerable<(string Id, int Value)> Choices =>
        [(SbmlIds.Symbol, symbol), .. Interferers.Select(sender => (LinkIds.InterfererSymbol(sender), Mean))];

    public override IEnumerable<XElement> Functions => [RateText.CubicDefinition()];

    public override IEnumerable<string> Notes
    {
        get
        {
            string range = channel.Symbols == 2 ? "0 or 1" : Invariant($"from 0 to {channel.Symbols - 1}");
            yield return $"The parameter {SbmlIds.Symbol} chooses what is sent, {range}.";
            if (Interferers.Any())
            {
                yield return $"Each interferer has a parameter for its symbol, such as {LinkIds.InterfererSymbol(1)}. "
                    + Invariant($"At {Mean} it sends at the mean of its symbols' rates, ")
                    + "without the variance that drawing one at random would add.";
            }

            yield return Invariant($"{SbmlIds.ArrivalRate} follows the channel until {until} s, ")
                + "and keeps its last value after that.";
        }
    }

    /// <summary>Their numbers as senders.</summary>
    private IEnumerable<int> Interferers => Enumerable.Range(1, channel.Interferers.Count);

    public override XElement Rate(string unit) =>
        Join("plus", [OwnRate(unit), .. Interferers.Select(sender => InterfererRate(sender, unit))]);

    private static XElement BySymbol(string id, IEnumerable<XElement> values, XElement otherwise) =>
        Piecewise(values.Select((value, symbol) => (value, Apply("eq", Id(id), Number(symbol)))), otherwise);

    /// <summary>The shape in time that a sender's symbols share: the arrivals for one release a second.</summary>
    private static ArrivalRate Shape(double[] releases, Func<int, ArrivalRate> rateOf)
    {
        double most = releases.Max();
        return rateOf(Array.IndexOf(releases, most)).Times(most > 0 ? 1 / most : 0);
    }

    private double[] Releases(int sender, int symbols) =>
        [.. Enumerable.Range(0, symbols).Select(each => channel.Release(sender, each))];

    private XElement OwnRate(string unit)
    {
        if (channel is MeasuredRates || channel.Background > 0)
        {
            // The symbols share no shape.
            IEnumerable<XElement> rates = Enumerable
                .Range(0, channel.Symbols)
                .Select(channel.Rate)
                .Select(RateText.Listed);
            return Apply("times", Number(1, unit), BySymbol(SbmlIds.Symbol, rates, Number(0)));
        }

        double[] releases = Releases(0, channel.Symbols);
        XElement release = BySymbol(SbmlIds.Symbol, releases.Select(rate => Number(rate, unit)), Number(0, unit));
        return Apply("times", release, RateText.Listed(Shape(releases, channel.Rate)));
    }

    private XElement InterfererRate(int sender, string unit)
    {
        IInterferer interferer = channel.Interferers[sender - 1];
        double[] releases = Releases(sender, interferer.Symbols);
        ArrivalRate shape = Shape(releases, interferer.Rate);
        XElement release = BySymbol(
            LinkIds.InterfererSymbol(sender),
            releases.Select(rate => Number(rate, unit)),
            Number(releases.Average(), unit)
        );
        return Apply("times", release, RateText.Searched(CoarseRate.Of(shape), shape.Present));
    }
}
