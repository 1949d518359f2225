using System.Text;
using MolLink.Reports.Drawing;
using SkiaSharp;

namespace MolLink.Reports;

/// <summary>Writes a figure at its printed size. The same figure always gives the same bytes.</summary>
internal static class FigureWriter
{
    private const float UnitsPerInch = 96,
        DotsPerInch = 300,
        PointsPerInch = 72;

    // Skia records no resolution. This is PNG's pHYs chunk for 11,811 dots a metre, with its checksum.
    private static ReadOnlySpan<byte> ResolutionChunk =>
        [
            0,
            0,
            0,
            9,
            (byte)'p',
            (byte)'H',
            (byte)'Y',
            (byte)'s',
            0,
            0,
            0x2E,
            0x23,
            0,
            0,
            0x2E,
            0x23,
            1,
            0x78,
            0xA5,
            0x3F,
            0x76,
        ];

    public static void Write(Figure figure, FigureFormat format, Stream output)
    {
        using var sheet = new Sheet(figure);
        switch (format)
        {
            case FigureFormat.Png:
                WritePng(sheet, output);
                break;
            case FigureFormat.Pdf:
                WritePdf(sheet, output);
                break;
            default:
                output.Write(Encoding.UTF8.GetBytes(SvgSheet.Write(sheet, idPrefix: "clip")));
                break;
        }
    }

    private static void WritePng(Sheet sheet, Stream output)
    {
        const float Zoom = DotsPerInch / UnitsPerInch;
        const int SignatureAndHeader = 33;
        using var surface = SKSurface.Create(
            new SKImageInfo(
                (int)(sheet.Width * Zoom),
                (int)(sheet.Height * Zoom),
                SKColorType.Rgba8888,
                SKAlphaType.Opaque
            )
        );
        surface.Canvas.Scale(Zoom);
        sheet.Draw(surface.Canvas);

        // By default every filter is tried on every row, which takes longer than all else that is saved.
        using SKPixmap pixels = surface.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 4))!;
        output.Write(png.Span[..SignatureAndHeader]);
        output.Write(ResolutionChunk);
        output.Write(png.Span[SignatureAndHeader..]);
    }

    private static void WritePdf(Sheet sheet, Stream output)
    {
        // Skia writes to memory, since an error of the caller's stream could not pass through native code.
        const float Zoom = PointsPerInch / UnitsPerInch;
        using var memory = new SKDynamicMemoryWStream();
        using (var document = SKDocument.CreatePdf(memory))
        {
            SKCanvas page = document.BeginPage(sheet.Width * Zoom, MathF.Ceiling(sheet.Height * Zoom));
            page.Scale(Zoom);
            sheet.Draw(page);
            document.Close();
        }

        using SKData pdf = memory.DetachAsData();
        output.Write(pdf.Span);
    }
}
