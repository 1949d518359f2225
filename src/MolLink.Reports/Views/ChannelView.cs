using MolLink.Formats;

namespace MolLink.Reports;

internal sealed class ChannelView : IView<IReadOnlyList<ChannelPoint>>
{
    public string Title => "Channel";

    public Table Data(IReadOnlyList<ChannelPoint> result)
    {
        var table = new Table("channel", "symbol", "time", "arrival_rate", "arrivals", "mean_k");
        foreach (ChannelPoint point in result)
        {
            table.Add(point.Symbol, point.Time, point.ArrivalRate, point.Arrivals, point.MeanK);
        }

        return table;
    }

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<IReadOnlyList<ChannelPoint>>> results)
    {
        var shown = Captions.AtMost(Captions.MostCurves / 2, results);
        Chart Of(Axis axis, Func<ChannelPoint, double> value) => new(Captions.Time, axis with { Min = 0 }, [.. shown.SelectMany(swept => swept.Result.GroupBy(point => point.Symbol)
            .Select(points => new Series(swept.Name(Captions.Symbol(points.Key)), [.. points.Select(point => point.Time)], [.. points.Select(value)])))]);

        yield return new FigureBlock(
            new Figure("channel", Of(new Axis("Arrival rate", "molecules/s"), point => point.ArrivalRate), Of(new Axis("Mean K", "molecules"), point => point.MeanK)),
            "(a) The rate at which K reaches the receiver. (b) The mean count of K in a receiver without a circuit." + Captions.Showing(shown.Length, results.Count));
    }
}
