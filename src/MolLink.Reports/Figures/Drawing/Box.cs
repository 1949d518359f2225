using ScottPlot;
using SkiaSharp;

namespace MolLink.Reports.Drawing;

/// <summary>
/// A rectangle of a figure that ScottPlot draws, with coordinates from 0 to 1 on both axes and no text.
/// </summary>
internal sealed class Box : IDisposable
{
    private const float MarkerSize = 4.6f;

    // Room around the rectangle for its ticks.
    private const int Margin = 8;

    private readonly Plot plot = new();

    public Box(SKRect area)
    {
        Area = SKRectI.Round(area);
        plot.RenderManager.ClearCanvasBeforeEachRender = false;

        // ScottPlot would draw a new plot twice, which darkens bands and doubles a vector file.
        plot.RenderManager.RenderFinished += (_, _) => plot.RenderManager.RenderActions.Clear();
        plot.FigureBackground.Color = plot.DataBackground.Color = Colors.Transparent;
        plot.Layout.Fixed(new PixelPadding(Margin));
        plot.HideGrid();
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            axis.Range.Set(0, 1);
            axis.IsVisible = false;
        }
    }

    public SKRectI Area { get; }

    /// <summary>Draws a frame with ticks, and if asked a pale grid at the major ones.</summary>
    public void Frame(Tick[] bottom, Tick[] left, Tick[] right, bool grid)
    {
        (IAxis, Tick[])[] sides =
        [
            (plot.Axes.Bottom, bottom),
            (plot.Axes.Left, left),
            (plot.Axes.Right, right),
            (plot.Axes.Top, []),
        ];
        foreach ((IAxis axis, Tick[] ticks) in sides)
        {
            axis.IsVisible = true;
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual([
                .. ticks.Select(tick => new Tick(Math.Clamp(tick.Position, 0, 1), "", tick.IsMajor)),
            ]);
            (axis.FrameLineStyle.Width, axis.FrameLineStyle.Hairline, axis.FrameLineStyle.AntiAlias) = (
                0.7f,
                false,
                true
            );
            axis.MajorTickStyle = new TickMarkStyle
            {
                Length = 4,
                Width = 0.7f,
                Color = Colors.Black,
                AntiAlias = true,
            };
            axis.MinorTickStyle = new TickMarkStyle
            {
                Length = 2.2f,
                Width = 0.5f,
                Color = Colors.Black,
                AntiAlias = true,
            };
        }

        plot.Grid.IsVisible = grid;
        foreach (GridStyle style in (GridStyle[])[plot.Grid.XAxisStyle, plot.Grid.YAxisStyle])
        {
            style.MajorLineStyle = new LineStyle
            {
                Width = 0.5f,
                Color = new Color(228, 228, 228),
                AntiAlias = true,
            };
        }
    }

    public void Line(IEnumerable<Coordinates> points, Pen pen)
    {
        var line = plot.Add.ScatterLine(points.ToArray(), pen.Colour);
        (line.LineWidth, line.LinePattern, line.LineStyle.StrokeCap) = (pen.Width, pen.Dash, SKStrokeCap.Butt);
        line.LineStyle.StrokeJoin = SKStrokeJoin.Round;
        plot.Add.Plottable(new EndOfDashes());
    }

    /// <summary>Separate straight lines, as one path.</summary>
    public void Segments(IEnumerable<(Coordinates From, Coordinates To)> segments, Pen pen) =>
        Line(
            segments.SelectMany(IEnumerable<Coordinates> (segment) => [segment.From, segment.To, Coordinates.NaN]),
            pen
        );

    public void Markers(IEnumerable<Coordinates> points, Pen pen, float size = MarkerSize)
    {
        bool slim =
            pen.Marker
            is not (
                MarkerShape.FilledCircle
                or MarkerShape.OpenCircle
                or MarkerShape.FilledSquare
                or MarkerShape.OpenSquare
            );
        plot.Add.Markers(points.ToArray(), pen.Marker, slim ? 1.3f * size : size, pen.Colour).MarkerStyle.LineWidth =
            0.9f;
    }

    public void Fill(Coordinates[] outline, Color colour)
    {
        var polygon = plot.Add.Polygon(outline);
        (polygon.FillColor, polygon.LineWidth) = (colour, 0);
    }

    public void Fill(double left, double right, double bottom, double top, Color colour) =>
        Fill([new(left, bottom), new(right, bottom), new(right, top), new(left, top)], colour);

    /// <summary>Draws the box; this can be done once.</summary>
    public void Draw(SKCanvas canvas)
    {
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.Translate(Area.Left - Margin, Area.Top - Margin);
        plot.Render(canvas, Area.Width + (2 * Margin), Area.Height + (2 * Margin));
    }

    public void Dispose() => plot.Dispose();

    /// <summary>
    /// ScottPlot leaves a line's dashes in its paint, and Skia's SVG writer complains of them on stderr at the next
    /// marker.
    /// </summary>
    private sealed class EndOfDashes : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => rp.Paint.SKPathEffect = null!;
    }
}
