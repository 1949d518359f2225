using System.Text;
using MolLink.Formats;
using MolLink.Reports.Drawing;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>Writes a report as one HTML file that has no script and loads nothing.</summary>
internal sealed class HtmlReport
{
    /// <summary>A table with more rows than this starts folded.</summary>
    public const int FoldedAbove = 25;

    /// <summary>The most rows of a table that a report shows.</summary>
    public const int MostRows = 500;

    private const int ContentsAbove = 6,
        Digits = 4;

    // Figures are drawn for print, where text is smaller than on a screen.
    private const double FigureZoom = 1.6;

    private readonly StringBuilder page = new();
    private int figures;

    private HtmlReport() { }

    public static void Write(Report report, Stream output)
    {
        var writer = new HtmlReport();
        writer.Add(report);
        output.Write(Encoding.UTF8.GetBytes(writer.page.ToString()));
    }

    private static string Escape(string text) => System.Net.WebUtility.HtmlEncode(text);

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private void Line(string markup) => page.Append(markup).Append('\n');

    private void Add(Report report)
    {
        Line("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">");
        Line("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
        Line($"<title>{Escape(report.Title)}</title>\n<style>\n{StyleSheet()}</style>\n</head>\n<body>");
        Line(
            $"<header><h1>{Escape(report.Title)}</h1>{(report.Subtitle is null ? "" : $"<p>{Escape(report.Subtitle)}</p>")}</header>"
        );
        if (report.Sections.Count > ContentsAbove)
        {
            IEnumerable<string> links = report.Sections.Select(
                (section, i) => Invariant($"<li><a href=\"#section-{i + 1}\">{Escape(section.Heading)}</a></li>")
            );
            Line($"<nav><ol>{string.Concat(links)}</ol></nav>");
        }

        Line("<main>");
        foreach ((int i, Section section) in report.Sections.Index())
        {
            Line(Invariant($"<section id=\"section-{i + 1}\">\n<h2>{Escape(section.Heading)}</h2>"));
            foreach (Block block in section.Blocks)
            {
                Line(Markup(block));
            }

            Line("</section>");
        }

        Line("</main>\n</body>\n</html>");
    }

    private string Markup(Block block) =>
        block switch
        {
            Paragraph paragraph => $"<p>{Escape(paragraph.Text)}</p>",
            Bullets bullets => $"<ul>{string.Concat(bullets.Items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>",
            Warning warning => $"<p class=\"warning\"><strong>Warning.</strong> {Escape(warning.Text)}</p>",
            Preformatted text => $"<pre>\n{Escape(text.Text)}</pre>",
            TableBlock table => Markup(table.Table, table.Caption),
            FigureBlock figure => Markup(figure.Figure, figure.Caption),
            _ => throw new ArgumentException($"Cannot write a {block.GetType().Name}.", nameof(block)),
        };

    private string Markup(Figure figure, string caption)
    {
        using var sheet = new Sheet(figure);
        string svg = SvgSheet.Write(sheet, idPrefix: Invariant($"figure-{++figures}-"));
        return Invariant($"<figure><div role=\"img\" aria-label=\"{Escape(figure.Name)}\" style=\"max-width: ")
            + Invariant($"{sheet.Width * FigureZoom:F0}px\">")
            + $"{svg}</div><figcaption>{Escape(caption)}</figcaption></figure>";
    }

    private static string Markup(Table table, string? caption)
    {
        IReadOnlyList<Cell>[] shown = [.. table.Rows.Take(MostRows)];
        string[] classes =
        [
            .. table.Columns.Select(
                (_, column) => shown.All(row => row[column].Kind != CellKind.Text) ? " class=\"number\"" : ""
            ),
        ];
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{classes[column]}>{Escape(cell)}</{tag}>"))}</tr>\n";

        string body = string.Concat(shown.Select(row => Row("td", row.Select(cell => cell.ToString(Digits)))));
        string grid =
            "<div "
            + $"class=\"scroll\"><table>\n<thead>{Row("th", table.Columns)}</thead>\n<tbody>\n{body}</tbody></table></div>";
        if (table.Rows.Count <= FoldedAbove)
        {
            return caption is null ? grid : $"<p class=\"note\">{Escape(caption)}</p>\n{grid}";
        }

        string rows =
            table.Rows.Count > MostRows
                ? Invariant($"the first {MostRows} of {table.Rows.Count:N0} rows")
                : Invariant($"{table.Rows.Count} rows");
        return $"<details><summary>{Escape(caption ?? table.Name)} ({rows})</summary>\n{grid}</details>";
    }
}
