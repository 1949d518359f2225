using ScottPlot;

namespace MolLink.Reports.Drawing;

/// <summary>Draws one series in a box.</summary>
internal sealed class SeriesPainter(Box box, Series series, Pen pen, Scale x, Scale y)
{
    public static Pen BoundPen(Pen pen) => pen with { Marker = MarkerShape.OpenTriangleDown };

    public static Color BandColour(Pen pen) => pen.Colour.WithAlpha(0.25);

    public static bool HasMarkers(Series series) => series.Style is SeriesStyle.Points or SeriesStyle.LineAndPoints;

    /// <summary>The series' entry in the legend, which owns up to points that leave no mark on the axes.</summary>
    public string LegendText()
    {
        int[] points = [.. Enumerable.Range(0, series.X.Count).Where(i => !IsGap(i))];

        // A line is seen to leave the axes; a marker just goes missing.
        bool Missing(int i) => !Polyline.IsVisible(At(i, series.Y[i])) && (HasMarkers(series) || !IsEstimate(i));
        int missing = points.Count(Missing);
        if (string.IsNullOrWhiteSpace(series.Label))
        {
            return "";
        }

        if (points.Length == 0)
        {
            return $"{series.Label} (no data)";
        }

        if (!points.Any(i => Polyline.IsVisible(At(i, series.Y[i]))) && series.Style != SeriesStyle.Stems)
        {
            return $"{series.Label} (off scale)";
        }

        return missing > 0 ? FormattableString.Invariant($"{series.Label} ({missing} off scale)") : series.Label;
    }

    public void DrawBand()
    {
        if (series.Band is not { } band)
        {
            return;
        }

        foreach (List<int> run in Runs(i => IsEstimate(i) && !double.IsNaN(band.Low[i]) && !double.IsNaN(band.High[i])))
        {
            if (run.Count == 1 || series.Style is SeriesStyle.Points or SeriesStyle.Stems)
            {
                Uprights(run.Select(i => (At(i, band.Low[i]), At(i, band.High[i]))));
                continue;
            }

            IEnumerable<Coordinates> outline = Path(run, band.Low).Concat(Enumerable.Reverse(Path(run, band.High)));
            box.Fill(
                [
                    .. outline.Select(point => new Coordinates(
                        Math.Clamp(point.X, -50, 50),
                        Math.Clamp(point.Y, -50, 50)
                    )),
                ],
                BandColour(pen)
            );
        }
    }

    public void DrawData()
    {
        List<List<int>> runs = [.. Runs(IsEstimate)];
        if (series.Style == SeriesStyle.Stems)
        {
            Uprights(runs.SelectMany(run => run).Select(i => (At(i, 0), At(i, series.Y[i]))));
            return;
        }

        if (series.Style != SeriesStyle.Points)
        {
            runs.SelectMany(run => Polyline.Clip(Path(run, series.Y))).ToList().ForEach(piece => box.Line(piece, pen));
        }

        // A point with no neighbour makes no line, so it needs a marker to be seen.
        IEnumerable<int> marked = runs.Where(run => HasMarkers(series) || run.Count == 1).SelectMany(run => run);
        box.Markers(marked.Select(i => At(i, series.Y[i])).Where(Polyline.IsVisible).DistinctBy(Dot), pen);
    }

    /// <summary>
    /// Marks upper bounds. Where they crowd, series take turns along the axis, so that equal bounds do not hide each
    /// other.
    /// </summary>
    public void DrawBounds(int turn, int turns)
    {
        const double Slot = 9;
        Coordinates[] bounds =
        [
            .. Enumerable
                .Range(0, series.X.Count)
                .Where(IsBound)
                .Select(i => At(i, series.Y[i]))
                .Where(Polyline.IsVisible),
        ];
        int SlotOf(Coordinates point) => (int)(point.X * box.Area.Width / Slot);
        double OffCentre(Coordinates point) => Math.Abs((point.X * box.Area.Width / Slot) - SlotOf(point) - 0.5);
        bool crowded =
            bounds.Length > 1
            && (bounds.Max(p => p.X) - bounds.Min(p => p.X)) * box.Area.Width < Slot * (bounds.Length - 1);
        Coordinates[] spaced = crowded
            ? [.. bounds.GroupBy(SlotOf).Where(slot => slot.Key % turns == turn).Select(slot => slot.MinBy(OffCentre))]
            : bounds;
        box.Markers(spaced.Length > 0 ? spaced : bounds.Take(1), BoundPen(pen));
    }

    // Shapes closer than this cannot be told apart in print.
    private static (int, int) Dot(Coordinates point) => ((int)(point.X * 600), (int)(point.Y * 400));

    private bool IsBound(int i) => series.IsUpperBound?[i] == true;

    private bool IsEstimate(int i) => !IsBound(i) && double.IsFinite(series.Y[i]) && x.CanShow(series.X[i]);

    private bool IsGap(int i) => double.IsNaN(series.X[i]) || double.IsNaN(series.Y[i]);

    private Coordinates At(int i, double value) => new(x.Fraction(series.X[i]), y.Fraction(value));

    private void Uprights(IEnumerable<(Coordinates From, Coordinates To)> lines) =>
        box.Segments(
            lines
                .Select(line => (From: Polyline.Clamp(line.From), To: Polyline.Clamp(line.To)))
                .DistinctBy(line => (Dot(line.From), Dot(line.To))),
            pen with
            {
                Width = Math.Min(pen.Width, 0.8f),
                Dash = series.Style == SeriesStyle.Stems ? pen.Dash : LinePattern.Solid,
            }
        );

    private List<Coordinates> Path(List<int> run, IReadOnlyList<double> values)
    {
        Coordinates[] points = [.. run.Select(i => At(i, values[i]))];
        return Polyline.Thin(series.Style == SeriesStyle.Step ? Polyline.Steps(points) : points);
    }

    private IEnumerable<List<int>> Runs(Func<int, bool> belongs)
    {
        List<int> run = [];
        for (int i = 0; i <= series.X.Count; i++)
        {
            if (i < series.X.Count && belongs(i))
            {
                run.Add(i);
            }
            else if (run.Count > 0)
            {
                yield return run;
                run = [];
            }
        }
    }
}
