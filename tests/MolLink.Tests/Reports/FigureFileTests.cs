using System.Buffers.Binary;
using System.Text;
using System.Xml.Linq;
using MolLink.Reports;
using MolLink.Reports.Drawing;
using MolLink.Tests.Support;
using SkiaSharp;

namespace MolLink.Tests.Reports;

public class FigureFileTests
{
    [Fact]
    public void TheSameFigureGivesTheSameBytesInAnyCulture() =>
        Assert.All(Enum.GetValues<FigureFormat>(), format =>
            Assert.Equal(
                Bytes(SampleFigures.Grid, format),
                Written.BytesInGermany(output => FigureWriter.Write(SampleFigures.Grid, format, output))
            )
        );

    [Fact]
    public void PngIsOneColumnWideAt300Dpi()
    {
        byte[] png = Bytes(new Figure("ber", SampleFigures.ErrorRates), FigureFormat.Png);
        using var bitmap = SKBitmap.Decode(png);
        Assert.Equal(3.5 * 300, bitmap.Width);
        Assert.Equal(
            300,
            0.0254 * BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf("pHYs"u8) + 4)),
            0.01
        );

        // Only the label of the vertical axis reaches this far left.
        Assert.Contains(bitmap.Pixels.Index(), pixel =>
            pixel.Index % bitmap.Width < 50 && pixel.Item == SKColors.Black
        );
    }

    [Fact]
    public void PdfIsVectorsWithItsFontAndNoDate()
    {
        string pdf = Encoding.Latin1.GetString(Bytes(SampleFigures.Grid, FigureFormat.Pdf));
        Assert.StartsWith("%PDF-", pdf);
        Assert.Contains("/FontFile2", pdf);
        Assert.Contains("Inter-Regular", pdf);
        Assert.All(["/CreationDate", "/ModDate", "/Subtype /Image"], key => Assert.DoesNotContain(key, pdf));
    }

    [Fact]
    public void TheFontHasGreekLettersAndSigns()
    {
        using var font = new SKFont(InterFont.Regular);
        Assert.DoesNotContain((ushort)0, font.GetGlyphs("αβγδεκλμµνρστΔΣ−×±≤≥∞…₀₁äé"));
    }

    [Fact]
    public void UsersTextStaysTextInSvg()
    {
        var chart = new Chart(new Axis("a & b"), new Axis("bell\a"), new Series("</text><b>", [1, 2], [1, 2]))
        {
            Title = "=1+1",
        };
        XElement svg = Svg(chart);
        Assert.Superset(
            new HashSet<string> { "a & b", "bell", "</text><b>", "=1+1" },
            Named(svg, "text").Select(text => text.Value).ToHashSet()
        );
        Assert.Empty(Named(svg, "b"));
    }

    [Fact]
    public void ScriptsAreSmallerAndOffTheBaseline()
    {
        XElement svg = Svg(new Chart(new Axis($"H{Lettering.Subscript("M0")}"), new Axis("Rate", "s⁻¹")));
        (double Down, double Size) Script(string text) =>
            Named(svg, "tspan")
                .Where(span => span.Value == text)
                .Select(span => ((double)span.Attribute("dy")!, (double)span.Attribute("font-size")!))
                .Single();
        Assert.True(Script("M0") is (> 0, < Lettering.Small));
        Assert.True(Script("−1") is (< 0, < Lettering.Small));
    }

    [Fact]
    public void EachBandIsDrawnOnce() =>
        Assert.Equal(
            3 + 3,
            Svg(SampleFigures.ErrorRates)
                .Descendants()
                .Count(shape => (double?)shape.Attribute("fill-opacity") is > 0 and < 1)
        );

    [Fact]
    public void AwkwardDataMakeValidFiles()
    {
        var figure = new Figure("awkward", [.. AwkwardFigures.Panels.Values]);
        Assert.All([FigureFormat.Png, FigureFormat.Pdf], format => Assert.NotEmpty(Bytes(figure, format)));
        Assert.All(AwkwardFigures.Panels.Values, panel =>
            Assert.DoesNotContain(Svg(panel).Descendants().Attributes(), a =>
                a.Value.Contains("nan", StringComparison.OrdinalIgnoreCase)
                || a.Value.Contains("inf", StringComparison.OrdinalIgnoreCase)
            )
        );
    }

    [Fact]
    public void AMillionStepsMakeASmallFile()
    {
        double[] times = [.. Enumerable.Range(0, 1_000_000).Select(i => (double)i)];
        var trace = new Series("trace", times, [.. times.Select(t => t % 7)]) { Style = SeriesStyle.Step };
        Assert.InRange(
            Bytes(new Figure("long", new Chart(new Axis("t"), new Axis("n"), trace)), FigureFormat.Svg).Length,
            10_000,
            200_000
        );
    }

    internal static XElement Svg(Panel panel) =>
        XElement.Parse(Encoding.UTF8.GetString(Bytes(new Figure("figure", panel), FigureFormat.Svg)));

    private static byte[] Bytes(Figure figure, FigureFormat format) =>
        Written.Bytes(output => FigureWriter.Write(figure, format, output));

    private static IEnumerable<XElement> Named(XElement svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);
}
