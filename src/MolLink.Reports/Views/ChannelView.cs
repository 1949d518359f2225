using MolLink.Formats;
using MolLink.Studies;

namespace MolLink.Reports;

/// <summary>What arrives, and the link that it arrives over.</summary>
internal sealed record LinkArrivals(LinkModel Link, IReadOnlyList<ChannelPoint> Points);

internal sealed class ChannelView : IView<LinkArrivals>
{
    public string Title => "Channel";

    public Table Data(LinkArrivals result)
    {
        var table = new Table("channel", "symbol", "time", "arrival_rate", "arrivals", "mean_k");
        foreach (ChannelPoint point in result.Points)
        {
            table.Add(point.Symbol, point.Time, point.ArrivalRate, point.Arrivals, point.MeanK);
        }

        return table;
    }

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<LinkArrivals>> results)
    {
        var shown = Captions.AtMost(Captions.MostCurves / 2, results);
        Chart Of(Axis axis, Func<ChannelPoint, double> value) =>
            new(
                Captions.Time,
                axis with
                {
                    Min = 0,
                },
                [
                    .. shown.SelectMany(swept =>
                        swept
                            .Result.Points.GroupBy(point => point.Symbol)
                            .Select(points => new Series(
                                swept.Name(Captions.Symbol(points.Key)),
                                [.. points.Select(point => point.Time)],
                                [.. points.Select(value)]
                            ))
                    ),
                ]
            );

        yield return new FigureBlock(
            new Figure(
                "channel",
                Of(new Axis("Arrival rate", "molecules/s"), point => point.ArrivalRate),
                Of(new Axis("Mean K", "molecules"), point => point.MeanK)
            ),
            "(a) The rate at which K reaches the receiver. (b) The mean count of K in a receiver without a circuit."
                + Captions.Showing(shown.Length, results.Count)
        );
        foreach (FigureBlock block in MediumMap.Of(results[0].Result.Link, results[0].Label))
        {
            yield return block;
        }
    }
}
