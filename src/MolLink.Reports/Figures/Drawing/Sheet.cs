using ScottPlot;
using SkiaSharp;

namespace MolLink.Reports.Drawing;

/// <summary>
/// Lays out one panel. Its axes go in a rectangle that the sheet aligns with those of its neighbours.
/// </summary>
internal interface IPanelPainter
{
    /// <summary>The room that the vertical axis needs for its labels.</summary>
    float LeftMargin { get; }

    /// <summary>
    /// Adds the panel to a sheet, with its legend no further left than <paramref name="edge"/>; returns its lowest
    /// point.
    /// </summary>
    float AddTo(Sheet sheet, SKRect area, float edge);
}

/// <summary>
/// A figure laid out in units of 1/96 inch: 3.5 inches wide for one column of panels, 7 inches for two or three.
/// </summary>
internal sealed class Sheet : IDisposable
{
    public const float AxesHeight = 176;

    private const float Gap = 8,
        RightMargin = 16,
        TickGap = 7;

    private readonly List<Box> boxes = [];

    public Sheet(Figure figure)
    {
        int columns = Math.Clamp(figure.Columns, 1, Math.Max(1, figure.Panels.Count));
        float pitch = columns <= 2 ? 336 : 224;
        IPanelPainter[] painters = [.. figure.Panels.Select(Painter)];
        float top = Gap / 2;
        foreach (int[] row in Enumerable.Range(0, painters.Length).Chunk(columns))
        {
            float Left(int i) =>
                MathF.Ceiling(
                    (i % columns * pitch) + painters.Where((_, j) => j % columns == i % columns).Max(p => p.LeftMargin)
                );
            float Right(int i) => ((i % columns) + 1) * pitch - RightMargin;
            List<string>[] titles =
            [
                .. row.Select(i => Lettering.Wrap(Title(figure, i), Lettering.Normal, Right(i) - Left(i))),
            ];
            float axesTop = MathF.Ceiling(top + (titles.Max(lines => lines.Count) * Lettering.LineHeight) + Gap);
            foreach ((int i, List<string> lines) in row.Zip(titles))
            {
                Labels.AddRange(
                    lines.Select(
                        (line, n) =>
                            new Label(
                                line,
                                Left(i),
                                axesTop - Gap - ((lines.Count - 1 - n) * Lettering.LineHeight),
                                SKTextAlign.Left
                            )
                    )
                );
                var area = new SKRect(Left(i), axesTop, Right(i), axesTop + AxesHeight);
                top = Math.Max(top, painters[i].AddTo(this, area, (i % columns * pitch) + Gap) + Gap);
            }
        }

        (Width, Height) = ((int)(columns * pitch), (int)Math.Ceiling(top));
    }

    public int Width { get; }

    public int Height { get; }

    public List<Label> Labels { get; } = [];

    public IReadOnlyList<Box> Boxes => boxes;

    /// <summary>The room beside a vertical axis that its ticks and its label take.</summary>
    public static float RoomFor(Tick[] ticks, string label) =>
        TickGap
        + Widest(ticks)
        + Gap
        + (Lettering.Wrap(label, Lettering.Normal, AxesHeight).Count * Lettering.LineHeight);

    public Box AddBox(SKRect area)
    {
        boxes.Add(new Box(area));
        return boxes[^1];
    }

    /// <summary>Labels the bottom of a box, and returns the lowest point of the text.</summary>
    public float LabelBottom(Box box, Tick[] ticks, string label, float width)
    {
        float baseline = box.Area.Bottom + 16;
        foreach (Tick tick in ticks.Where(tick => tick.Label.Length > 0))
        {
            // A wide label at the end of the axis moves left rather than off the page.
            float furthest = box.Area.Right + RightMargin - 1 - (Lettering.Width(tick.Label, Lettering.Small) / 2);
            Labels.Add(
                new Label(
                    tick.Label,
                    Math.Min(furthest, box.Area.Left + ((float)tick.Position * box.Area.Width)),
                    baseline,
                    SKTextAlign.Center,
                    Lettering.Small
                )
            );
        }

        foreach (string line in Lettering.Wrap(label, Lettering.Normal, width))
        {
            baseline += Lettering.LineHeight + 2;
            Labels.Add(new Label(line, box.Area.MidX, baseline, SKTextAlign.Center));
        }

        return baseline + 3;
    }

    public void LabelSide(Box box, Tick[] ticks, string label, bool right = false)
    {
        float x = right ? box.Area.Right + TickGap : box.Area.Left - TickGap;
        Labels.AddRange(
            ticks
                .Where(tick => tick.Label.Length > 0)
                .Select(tick => new Label(
                    tick.Label,
                    x,
                    box.Area.Bottom - ((float)tick.Position * box.Area.Height) + 3.6f,
                    right ? SKTextAlign.Left : SKTextAlign.Right,
                    Lettering.Small
                ))
        );
        List<string> lines = Lettering.Wrap(label, Lettering.Normal, AxesHeight);
        float first = right
            ? x + Widest(ticks) + Lettering.LineHeight + 1
            : x - Widest(ticks) - Gap - ((lines.Count - 1) * Lettering.LineHeight);
        Labels.AddRange(
            lines.Select(
                (line, n) =>
                    new Label(
                        line,
                        first + (n * Lettering.LineHeight),
                        box.Area.MidY,
                        SKTextAlign.Center,
                        Rotated: true
                    )
            )
        );
    }

    /// <summary>Draws everything but the text.</summary>
    public void DrawShapes(SKCanvas canvas)
    {
        using var paper = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, Width, Height, paper);
        boxes.ForEach(box => box.Draw(canvas));
    }

    public void Draw(SKCanvas canvas)
    {
        DrawShapes(canvas);
        Labels.ForEach(label => Lettering.Draw(canvas, label));
    }

    public void Dispose() => boxes.ForEach(box => box.Dispose());

    private static float Widest(Tick[] ticks) =>
        ticks.Select(tick => Lettering.Width(tick.Label, Lettering.Small)).DefaultIfEmpty().Max();

    private static string? Title(Figure figure, int i) =>
        figure.Panels.Count is > 1 and <= 26 ? $"({(char)('a' + i)}) {figure.Panels[i].Title}" : figure.Panels[i].Title;

    private static IPanelPainter Painter(Panel panel) =>
        panel switch
        {
            Chart chart => new ChartPainter(chart),
            HeatMap map => new HeatMapPainter(map),
            _ => throw new ArgumentException($"Cannot draw a {panel.GetType().Name}.", nameof(panel)),
        };
}
