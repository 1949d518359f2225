using ScottPlot;
using SkiaSharp;

namespace MolLink.Reports.Drawing;

internal sealed class ChartPainter : IPanelPainter
{
    // A curve that falls to 1e-30 would squash the rest, so it leaves through the bottom instead.
    private const double MostDecades = 10;

    private static readonly Coordinates KeyCentre = new(0.5, 0.5);

    private readonly Chart chart;
    private readonly Scale x,
        y;
    private readonly Tick[] yTicks;

    public ChartPainter(Chart chart)
    {
        foreach (Series series in chart.Series)
        {
            int?[] lengths =
            [
                series.Y.Count,
                series.Band?.Low.Count,
                series.Band?.High.Count,
                series.IsUpperBound?.Count,
            ];
            if (lengths.Any(length => length is not null && length != series.X.Count))
            {
                throw new ArgumentException($"The lists of series '{series.Label}' differ in length.", nameof(chart));
            }
        }

        this.chart = chart;
        bool marksAtEnds = chart.Series.Any(s =>
            SeriesPainter.HasMarkers(s) || s.Style == SeriesStyle.Stems || s.X.Count == 1 || HasBounds(s)
        );
        x = Scale.Fit(chart.X, chart.Series.SelectMany(series => series.X), marksAtEnds ? 0.03 : 0);
        y = FitY();
        yTicks = Ticks.For(y, Sheet.AxesHeight, horizontal: false);
    }

    public float LeftMargin => Sheet.RoomFor(yTicks, chart.Y.Caption);

    public float AddTo(Sheet sheet, SKRect area, float edge)
    {
        Box box = sheet.AddBox(area);
        Tick[] xTicks = chart.X.Names is { } names
            ? [.. names.Select((name, i) => Tick.Major(x.Fraction(i + 1), name))]
            : Ticks.For(x, area.Width, horizontal: true);
        box.Frame(xTicks, yTicks, [], grid: true);

        Pen[] pens = [.. chart.Series.Select(Pen.For)];
        List<SeriesPainter> painters =
        [
            .. chart.Series.Select((series, i) => new SeriesPainter(box, series, pens[i], x, y)),
        ];
        List<LegendEntry> legend =
        [
            .. chart.Series.Select(
                (series, i) => new LegendEntry(painters[i].LegendText(), key => DrawKey(key, series, pens[i]))
            ),
        ];
        painters.ForEach(painter => painter.DrawBand());
        foreach ((int i, ReferenceLine line) in chart.ReferenceLines.Index())
        {
            Pen pen = Pen.Grey(dash: i + 1);
            DrawLevel(box, y.Fraction(line.Y), pen);
            legend.Add(new LegendEntry(line.Label ?? "", key => DrawLevel(key, 0.5, pen)));
        }

        painters
            .Where((_, i) => chart.Series[i].Faint)
            .Concat(painters.Where((_, i) => !chart.Series[i].Faint))
            .ToList()
            .ForEach(p => p.DrawData());
        SeriesPainter[] bounded = [.. painters.Where((_, i) => HasBounds(chart.Series[i]))];
        foreach ((int turn, SeriesPainter painter) in bounded.Index())
        {
            painter.DrawBounds(turn, bounded.Length);
        }

        if (bounded.Length > 0)
        {
            legend.Add(
                new LegendEntry(chart.UpperBoundLabel, key =>
                    key.Markers([KeyCentre], SeriesPainter.BoundPen(Pen.Grey(0)))
                )
            );
        }

        if (
            !chart.Series.Any(series =>
                series.X.Zip(series.Y).Any(point => x.CanShow(point.First) && y.CanShow(point.Second))
            )
        )
        {
            string note =
                y.Log && chart.Series.Any(series => series.Y.Any(value => value <= 0))
                    ? "No value above zero"
                    : "No data";
            sheet.Labels.Add(new Label(note, area.MidX, area.MidY - 4, SKTextAlign.Center));
        }

        sheet.LabelSide(box, yTicks, chart.Y.Caption);
        float bottom = sheet.LabelBottom(box, xTicks, chart.X.Caption, area.Width);
        return Legend.AddTo(sheet, legend.FindAll(entry => !string.IsNullOrWhiteSpace(entry.Text)), area, edge, bottom);
    }

    private static bool HasBounds(Series series) => series.IsUpperBound?.Contains(true) == true;

    private static void DrawLevel(Box box, double height, Pen pen)
    {
        if (height is >= 0 and <= 1)
        {
            box.Line([new(0, height), new(1, height)], pen);
        }
    }

    private static void DrawKey(Box key, Series series, Pen pen)
    {
        if (series.Style == SeriesStyle.Stems || (series.Style == SeriesStyle.Points && series.Band is not null))
        {
            key.Line([new(0.5, 0), new(0.5, 1)], pen with { Width = 0.8f });
        }

        if (series.Style is not (SeriesStyle.Points or SeriesStyle.Stems))
        {
            if (series.Band is not null)
            {
                key.Fill(0, 1, 0.1, 0.9, SeriesPainter.BandColour(pen));
            }

            DrawLevel(key, 0.5, pen);
        }

        if (SeriesPainter.HasMarkers(series) || series.X.Count == 1)
        {
            key.Markers([KeyCentre], pen);
        }
    }

    private Scale FitY()
    {
        IEnumerable<double> Shown(Series series, IReadOnlyList<double>? values) =>
            values?.Where((_, i) => x.Fraction(series.X[i]) is >= -1e-9 and <= 1 + 1e-9) ?? [];
        IEnumerable<double> values = chart
            .Series.SelectMany(s =>
                Shown(s, s.Y)
                    .Concat(Shown(s, s.Band?.High))
                    .Concat(Shown(s, chart.Y.Log ? null : s.Band?.Low))
                    .Concat(s.Style == SeriesStyle.Stems ? [0] : [])
            )
            .Concat(chart.ReferenceLines.Select(line => line.Y));
        Scale scale = Scale.Fit(chart.Y, values, margin: 0.04);
        if (!scale.Log)
        {
            return scale;
        }

        // Whole decades, with every upper bound in view.
        Scale tight = Scale.Fit(chart.Y, values, margin: 0);
        double lowestBound = chart
            .Series.SelectMany(s => s.Y.Where((value, i) => value > 0 && s.IsUpperBound?[i] == true))
            .DefaultIfEmpty(double.MaxValue)
            .Min();
        double high = chart.Y.Max > 0 ? tight.High : Math.Ceiling(tight.High);
        double low = Math.Floor(Math.Min(Math.Max(tight.Low, high - MostDecades), Math.Log10(lowestBound) - 0.2));
        return new Scale(chart.Y.Min > 0 ? tight.Low : low, high, Log: true);
    }
}
