using ScottPlot;
using SkiaSharp;

namespace MolLink.Reports.Drawing;

internal sealed class HeatMapPainter(HeatMap map) : IPanelPainter
{
    private const float BarGap = 10,
        BarWidth = 9;
    private const int Shades = 128;

    private static readonly ScottPlot.Colormaps.Viridis Colours = new();

    private readonly int across = map.Values.GetLength(0),
        up = map.Values.GetLength(1);

    public float LeftMargin =>
        Sheet.RoomFor([Tick.Major(0, new string('0', (int)Math.Log10(Math.Max(1, up)) + 1))], map.YLabel);

    public float AddTo(Sheet sheet, SKRect area, float edge)
    {
        Scale? scale = map.Scale is null ? null : Scale.Fit(map.Scale, map.Values.Cast<double>(), margin: 0);
        float barRoom = scale is null
            ? 0
            : BarGap + BarWidth + Sheet.RoomFor(Ticks.For(scale, area.Height, false), map.Scale!.Caption) - 12;
        SKSize size = GridSize(area.Width - barRoom, area.Height);
        Box box = sheet.AddBox(SKRect.Create(new SKPoint(area.Left, area.MidY - (size.Height / 2)), size));
        (Tick[] xTicks, Tick[] yTicks) = (Ticks.ForCells(across, size.Width), Ticks.ForCells(up, size.Height));
        box.Frame(xTicks, yTicks, [], grid: false);
        sheet.LabelSide(box, yTicks, map.YLabel);
        float bottom = sheet.LabelBottom(box, xTicks, map.XLabel, area.Width - barRoom);

        if (scale is not null)
        {
            FillCells(box, scale);
            AddColourBar(sheet, scale, SKRect.Create(box.Area.Right + BarGap, area.Top, BarWidth, area.Height));
            bottom = Math.Max(bottom, area.Bottom + 4);
        }

        float cell = Math.Min(size.Width / across, size.Height / up);
        if (cell >= 6)
        {
            IEnumerable<(Coordinates, Coordinates)> walls = Enumerable
                .Range(0, across)
                .Select(i => (new Coordinates((double)i / across, 0), new Coordinates((double)i / across, 1)))
                .Concat(
                    Enumerable
                        .Range(0, up)
                        .Select(j => (new Coordinates(0, (double)j / up), new Coordinates(1, (double)j / up)))
                );
            box.Segments(
                walls,
                Pen.Grey(0) with
                {
                    Colour = scale is null ? new Color(170, 170, 170) : Colors.White.WithAlpha(0.5),
                    Width = 0.5f,
                }
            );
        }

        return Legend.AddTo(
            sheet,
            [.. Mark(box, Math.Clamp(0.35f * cell, 4, 8)), .. ExplainBlanks(scale)],
            area,
            edge,
            bottom
        );
    }

    private IEnumerable<LegendEntry> ExplainBlanks(Scale? scale)
    {
        string[] causes =
        [
            .. map
                .Values.Cast<double>()
                .Where(value => scale?.CanShow(value) == false)
                .Select(value =>
                    value switch
                    {
                        double.NaN => "no value",
                        double.PositiveInfinity or double.NegativeInfinity => "infinite",
                        0 => "zero",
                        _ => "negative",
                    }
                )
                .Distinct(),
        ];
        Coordinates[] square = [new(0.58, 0.1), new(0.92, 0.1), new(0.92, 0.9), new(0.58, 0.9), new(0.58, 0.1)];
        return causes.Length == 0
            ? []
            : [new LegendEntry(string.Join(" or ", causes), key => key.Line(square, Pen.Grey(0)))];
    }

    private static Color Shade(double fraction) =>
        Colours.GetColor(Math.Round(Math.Clamp(fraction, 0, 1) * Shades) / Shades);

    /// <summary>Square cells, unless that would leave a sliver.</summary>
    private SKSize GridSize(float width, float height)
    {
        float cell = Math.Min(width / Math.Max(1, across), height / Math.Max(1, up));
        return new SKSize(Math.Max(cell * across, 24), Math.Max(cell * up, 24));
    }

    // Each cell reaches a little under the next ones, which are drawn later, so that no viewer shows seams.
    private void FillCells(Box box, Scale scale)
    {
        bool Filled(int i, int j) => i < across && j < up && scale.CanShow(map.Values[i, j]);
        for (int j = 0; j < up; j++)
        {
            for (int i = 0; i < across; i++)
            {
                if (Filled(i, j))
                {
                    (double right, double top) = (
                        i + (Filled(i + 1, j) ? 1.5 : 1),
                        j + (Filled(i, j + 1) && Filled(i + 1, j + 1) == Filled(i + 1, j) ? 1.5 : 1)
                    );
                    box.Fill(
                        (double)i / across,
                        right / across,
                        (double)j / up,
                        top / up,
                        Shade(scale.Fraction(map.Values[i, j]))
                    );
                }
            }
        }
    }

    private void AddColourBar(Sheet sheet, Scale scale, SKRect area)
    {
        Box bar = sheet.AddBox(area);
        for (double shade = 0; shade < Shades; shade++)
        {
            bar.Fill(0, 1, shade / Shades, 1, Shade((shade + 0.5) / Shades));
        }

        Tick[] ticks = Ticks.For(scale, area.Height, horizontal: false);
        bar.Frame([], [], ticks, grid: false);
        sheet.LabelSide(bar, ticks, map.Scale!.Caption, right: true);
    }

    /// <summary>
    /// Marks cells on white discs, which stand out from any shade. Marks in the same cell stand side by side.
    /// </summary>
    private List<LegendEntry> Mark(Box box, float size)
    {
        List<string> labels = [.. map.Marks.Select(mark => mark.Label).Distinct()];
        foreach (MarkedCell[] together in map.Marks.GroupBy(mark => (mark.X, mark.Y), (_, marks) => marks.ToArray()))
        {
            Coordinates[] centres =
            [
                .. together.Select(
                    (mark, n) =>
                        new Coordinates((mark.X - 1 + ((n + 0.5) / together.Length)) / across, (mark.Y - 0.5) / up)
                ),
            ];
            box.Markers(centres, Pen.Numbered(0) with { Colour = Colors.White }, 1.8f * size);
            foreach ((MarkedCell mark, Coordinates centre) in together.Zip(centres))
            {
                box.Markers([centre], Pen.Numbered(labels.IndexOf(mark.Label)), size);
            }
        }

        return
        [
            .. labels.Select(
                (label, i) => new LegendEntry(label, key => key.Markers([new(0.75, 0.5)], Pen.Numbered(i), 6.5f))
            ),
        ];
    }
}
