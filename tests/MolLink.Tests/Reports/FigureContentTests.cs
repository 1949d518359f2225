using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using MolLink.Reports;
using MolLink.Reports.Drawing;
using SkiaSharp;

namespace MolLink.Tests.Reports;

public partial class FigureContentTests
{
    private static readonly Axis Unit = new("x") { Min = 0, Max = 10 },
        Decades =
            new("y")
            {
                Log = true,
                Min = 1e-4,
                Max = 1,
            };

    [Fact]
    public void ALogAxisShowsPowersOfTenAndAxesTheirUnits() =>
        Assert.Superset(
            new HashSet<string> { "10⁰", "10⁻¹", "10⁻²", "10⁻³", "10⁻⁴", "10⁻⁵", "Decision time (s)", "upper bound" },
            Texts(SampleFigures.ErrorRates)
        );

    [Fact]
    public void PointsLieAtTheirValuesAndABoundIsATriangleOffTheLine()
    {
        var series = new Series(null, [0, 5, 7.5], [1, 1e-2, 1e-3]) { IsUpperBound = [false, false, true] };
        List<(double X, double Y)[]> paths = Paths(series);
        Assert.Equal(2, paths.Count);
        Assert.Equal([(0, 1), (0.5, 0.5)], paths[0].Select(p => (Math.Round(p.X, 3), Math.Round(p.Y, 3))));

        (double X, double Y)[] corners = [.. paths[1].Distinct().OrderBy(p => p.Y)];
        Assert.Equal(3, corners.Length);
        Assert.Equal(0.75, corners[0].X, 0.001);
        Assert.Equal(0.25, corners.Average(p => p.Y), 0.001);
        Assert.Equal(corners[1].Y, corners[2].Y);
    }

    [Fact]
    public void AStepHoldsItsValueUntilTheNextPoint() =>
        Assert.Equal(
            [(0, 1), (0.5, 1), (0.5, 0.5)],
            Paths(new Series(null, [0, 5], [1, 1e-2]) { Style = SeriesStyle.Step })
                .Single()
                .Select(p => (Math.Round(p.X, 3), Math.Round(p.Y, 3)))
        );

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void NoLineCrossesAValueThatIsNotFinite(double value) =>
        Assert.Equal(
            [2, 2],
            Paths(new Series(null, [1, 2, 3, 4, 5], [0.1, 0.2, value, 0.1, 0.2])).Select(path => path.Length)
        );

    [Theory]
    [InlineData("no series", "No data")]
    [InlineData("no points", "a (no data)")]
    [InlineData("all NaN", "a (no data)")]
    [InlineData("zeros, log", "No value above zero")]
    [InlineData("zeros, log", "a (off scale)")]
    [InlineData("infinities", "a (2 off scale)")]
    [InlineData("zero on a log x", "a (1 off scale)")]
    [InlineData("one point", "a")]
    [InlineData("only bounds", "a")]
    [InlineData("zeros", "a")]
    [InlineData("map of zeros, log", "zero")]
    [InlineData("map with holes", "no value or infinite or zero")]
    public void APanelSaysWhatItCannotShow(string panel, string text) =>
        Assert.Contains(text, Texts(AwkwardFigures.Panels[panel]));

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(40)]
    public void TheLegendIsWholeOnThePageAndClearOfEveryPanel(int count)
    {
        var chart = new Chart(
            Unit,
            Decades,
            [.. Enumerable.Range(0, count).Select(n => new Series($"series {n}", [1, 2], [0.1, 0.2]))]
        );
        using var sheet = new Sheet(new Figure("many", chart, chart, chart));
        SKRect[] panels =
        [
            .. sheet.Boxes.Select(box => (SKRect)box.Area).Where(area => area.Height == Sheet.AxesHeight),
        ];
        SKRect[] entries =
        [
            .. sheet
                .Labels.Where(label => label.Text.StartsWith("series", StringComparison.Ordinal))
                .Select(label =>
                    SKRect.Create(label.X, label.Y - label.Size, Lettering.Width(label.Text, label.Size), label.Size)
                ),
        ];
        Assert.Equal((3, 3 * count), (panels.Length, entries.Length));
        Assert.All(entries, entry => Assert.True(SKRect.Create(sheet.Width, sheet.Height).Contains(entry)));
        Assert.All(entries, entry => Assert.Single(panels.Concat(entries), entry.IntersectsWith));
    }

    [Fact]
    public void TwentyOneSeriesDifferInColourOrDashes()
    {
        Pen[] pens = [.. Enumerable.Range(0, 21).Select(place => Pen.For(new Series("", [], []), place))];
        string[] okabeIto = ["#000000", "#E69F00", "#56B4E9", "#009E73", "#F0E442", "#0072B2", "#D55E00", "#CC79A7"];
        Assert.All(pens, pen => Assert.Contains(pen.Colour.ToHex(), okabeIto));
        Assert.Distinct(pens.Select(pen => $"{pen.Colour.ToHex()} {string.Join(' ', pen.Dash.Intervals)}"));
    }

    [Fact]
    public void LinearTicksStandAtTheNumbersTheyShow() =>
        Gen.Select(Gen.Double[-1000, 1000], Gen.Double[0.01, 1000])
            .Array[200]
            .Sample(ranges => Assert.All(ranges, range =>
                    {
                        (double low, double span) = range;
                        ScottPlot.Tick[] ticks = Ticks.For(
                            new Scale(low, low + span, Log: false),
                            270,
                            horizontal: true
                        );
                        Assert.InRange(ticks.Length, 2, 8);
                        Assert.All(ticks, tick =>
                            Assert.Equal(
                                low + (tick.Position * span),
                                double.Parse(tick.Label.Replace('−', '-'), CultureInfo.InvariantCulture),
                                1e-6 * span
                            )
                        );
                    }), seed: "0000000000001", iter: 1);

    [Fact]
    public void AHeatMapHasItsFirstCellAtTheBottomLeft()
    {
        using var sheet = new Sheet(
            new Figure(
                "map",
                new HeatMap(
                    "x",
                    "y",
                    new[,]
                    {
                        { 0, double.NaN },
                        { 1.0, 0 },
                    },
                    new Axis("n")
                )
            )
        );
        using var bitmap = new SKBitmap(sheet.Width, sheet.Height);
        using var canvas = new SKCanvas(bitmap);
        sheet.Draw(canvas);
        SKRectI area = sheet.Boxes[0].Area;
        SKColor Cell(int x, int y) =>
            bitmap.GetPixel(
                area.Left + (area.Width * ((2 * x) - 1) / 4),
                area.Bottom - (area.Height * ((2 * y) - 1) / 4)
            );

        // Viridis runs from dark purple to yellow.
        Assert.True(Cell(1, 1) is { Red: < 80, Green: < 10, Blue: > 70 });
        Assert.True(Cell(2, 1) is { Red: > 240, Green: > 220, Blue: < 50 });
        Assert.Equal((SKColors.White, Cell(1, 1)), (Cell(1, 2), Cell(2, 2)));
    }

    private static HashSet<string> Texts(Panel panel)
    {
        using var sheet = new Sheet(new Figure("figure", panel));
        return [.. sheet.Labels.Select(label => label.Text)];
    }

    /// <summary>The corners of each line that the SVG has for a series, as fractions of the axes.</summary>
    private static List<(double X, double Y)[]> Paths(Series series)
    {
        const double Margin = 8;
        var chart = new Chart(Unit, Decades, series);
        using var sheet = new Sheet(new Figure("figure", chart));
        SKRectI area = sheet.Boxes[0].Area;
        static double Number(Group group) => double.Parse(group.Value, CultureInfo.InvariantCulture) - Margin;
        return
        [
            .. FigureFileTests
                .Svg(chart)
                .Descendants()
                .Where(shape => (string?)shape.Attribute("stroke") == "#0072B2")
                .Select(shape =>
                    Corner()
                        .Matches(shape.Attribute("d")!.Value)
                        .Select(m => (Number(m.Groups[1]) / area.Width, 1 - (Number(m.Groups[2]) / area.Height)))
                        .ToArray()
                ),
        ];
    }

    [GeneratedRegex(@"[ML]([-\d.]+) ([-\d.]+)")]
    private static partial Regex Corner();
}
