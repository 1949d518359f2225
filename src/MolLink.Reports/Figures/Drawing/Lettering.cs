using System.Text;
using System.Text.RegularExpressions;
using SkiaSharp;

namespace MolLink.Reports.Drawing;

/// <summary>One line of text; <paramref name="Y"/> is its baseline. A rotated line reads upwards.</summary>
internal sealed record Label(
    string Text,
    float X,
    float Y,
    SKTextAlign Align,
    float Size = Lettering.Normal,
    bool Rotated = false
);

/// <summary>Text in one size, raised above the baseline by <paramref name="Rise"/>.</summary>
internal readonly record struct TextRun(string Text, float Size, float Rise);

/// <summary>Measures, wraps and draws the text of figures. Sizes are in 1/96 inch.</summary>
internal static partial class Lettering
{
    /// <summary>8 points.</summary>
    public const float Normal = 10.67f;

    /// <summary>7.5 points.</summary>
    public const float Small = 10f;

    public const float LineHeight = 13f;

    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻",
        Level = "0123456789−";

    /// <summary>An integer as an exponent, such as ⁻⁴.</summary>
    public static string Superscript(int exponent) =>
        string.Concat(
            exponent
                .ToString(System.Globalization.CultureInfo.InvariantCulture)
                .Select(c => c == '-' ? '⁻' : Raised[c - '0'])
        );

    /// <summary>
    /// Marks part of a figure's label as a subscript, with private-use characters that no typed name contains.
    /// </summary>
    public static string Subscript(string text) => $"\uE000{text}\uE001";

    /// <summary>
    /// Exponents are set in small ordinary digits, since many fonts lack some of the superscript ones.
    /// </summary>
    public static IEnumerable<TextRun> Runs(string text, float size) =>
        Scripts()
            .Split(Printable(text))
            .Where(part => part.Length > 0)
            .Select(part =>
                part switch
                {
                    ['\uE000', .. var inner, '\uE001'] => new TextRun(inner, 0.75f * size, -0.2f * size),
                    _ when Raised.Contains(part[0]) => new TextRun(
                        string.Concat(part.Select(c => Level[Raised.IndexOf(c)])),
                        0.75f * size,
                        0.4f * size
                    ),
                    _ => new TextRun(part, size, 0),
                }
            );

    public static float Width(string text, float size) => Runs(text, size).Sum(Width);

    /// <summary>
    /// Breaks text into at most three lines of a width, at spaces where it can; what is left becomes an ellipsis.
    /// </summary>
    public static List<string> Wrap(string? text, float size, float width)
    {
        const int MaxLines = 3;
        List<string> lines = [];
        string rest = Printable(text ?? "").Trim();
        while (rest.Length > 0 && lines.Count < MaxLines)
        {
            int fits = 1;
            while (fits < rest.Length && Width(rest[..(fits + 1)], size) <= width)
            {
                fits++;
            }

            int cut = fits < rest.Length && rest.LastIndexOf(' ', fits) is > 0 and int space ? space : fits;
            lines.Add(rest[..cut]);
            rest = rest[cut..].TrimStart();
        }

        if (rest.Length > 0)
        {
            lines[^1] = lines[^1][..^1] + "…";
        }

        return lines;
    }

    public static void Draw(SKCanvas canvas, Label label)
    {
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.Translate(label.X, label.Y);
        canvas.RotateDegrees(label.Rotated ? -90 : 0);
        float x =
            -Width(label.Text, label.Size)
            * label.Align switch
            {
                SKTextAlign.Center => 0.5f,
                SKTextAlign.Right => 1,
                _ => 0,
            };
        foreach (TextRun run in Runs(label.Text, label.Size))
        {
            using SKFont font = Font(run.Size);
            canvas.DrawText(run.Text, x, -run.Rise, font, ink);
            x += Width(run);
        }
    }

    /// <summary>The text with a space for each control character, which neither a font nor XML can hold.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString())
        );

    private static float Width(TextRun run)
    {
        using SKFont font = Font(run.Size);
        return font.MeasureText(run.Text);
    }

    // Unhinted, so that text has the same width at every resolution.
    private static SKFont Font(float size) =>
        new(InterFont.Regular, size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };

    [GeneratedRegex($"([{Raised}]+|\uE000[^\uE001]*\uE001)")]
    private static partial Regex Scripts();
}
