using System.Text.RegularExpressions;
using MolLink.Formats;
using MolLink.Reports;
using MolLink.Tests.Support;

namespace MolLink.Tests.Reports;

public partial class HtmlReportTests
{
    private static readonly FigureBlock Curves = new(new Figure("ber", SampleFigures.ErrorRates), "Error rates");

    [Fact]
    public void UsersTextStaysText()
    {
        const string Text = "\"><b>=1+1";
        var table = new Table(Text, Text);
        table.Add(Text);
        var chart = new Chart(new Axis(Text), new Axis(Text), new Series(Text, [1], [1]));
        Block[] blocks =
        [
            new Paragraph(Text),
            new Bullets(Text),
            new Warning(Text),
            new Preformatted(Text),
            new TableBlock(table, Text),
            new TableBlock(Table.Concat(Enumerable.Repeat(table, 30))),
            new FigureBlock(new Figure(Text, chart), Text),
        ];
        string page = Html(new Report(Text, [.. blocks.Select(block => new Section(Text, block))]) { Subtitle = Text });
        Assert.DoesNotContain("<b>", page);
        Assert.Contains("<td>&quot;&gt;&lt;b&gt;=1+1</td>", page);
        Assert.Contains("aria-label=\"&quot;&gt;&lt;b&gt;=1+1\"", page);
    }

    [Fact]
    public void ThePageRefersOnlyToItsOwnParts()
    {
        string page = Html(new Report("Report", [.. Enumerable.Repeat(new Section("Curves", Curves), 7)]));
        string[] ids = [.. Id().Matches(page).Select(match => "#" + match.Groups[1].Value)];
        Assert.Distinct(ids);
        Assert.NotEmpty(Reference().Matches(page));
        Assert.All(Reference().Matches(page), match => Assert.Contains(match.Groups[1].Value, ids));
        Assert.All(["<script", "<link", "@import"], loader => Assert.DoesNotContain(loader, page));
    }

    [Fact]
    public void ALongTableSaysThatItIsCut()
    {
        string page = Html(new Report("Report", new Section("Rows", Thirds(1200))));
        Assert.Contains("the first 500 of 1,200 rows", page);
        Assert.Equal(500, page.AsSpan().Count("<td"));
        Assert.Contains(">0.3333<", page);
    }

    [Fact]
    public void GermanNumberFormatsChangeNoByte()
    {
        void Write(Stream output) =>
            HtmlReport.Write(new Report("Report", new Section("All", Curves, Thirds(1200))), output);
        Assert.Equal(Written.Bytes(Write), Written.BytesInGermany(Write));
    }

    private static TableBlock Thirds(int rows)
    {
        var table = new Table("thirds", "x");
        for (int row = 0; row < rows; row++)
        {
            table.Add(row / 3.0);
        }

        return new TableBlock(table);
    }

    private static string Html(Report report) => Written.Text(output => HtmlReport.Write(report, output));

    [GeneratedRegex(" id=\"([^\"]*)")]
    private static partial Regex Id();

    [GeneratedRegex("(?:href=\"|src=\"|url\\()([^\")]*)")]
    private static partial Regex Reference();
}
