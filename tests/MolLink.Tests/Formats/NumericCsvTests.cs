using System.Globalization;
using MolLink.Formats.Csv;
using MolLink.Tests.Support;

namespace MolLink.Tests.Formats;

public class NumericCsvTests
{
    [Theory]
    [InlineData("a,b\n0,1\n2.5,-3\n4,1e3\n")]
    [InlineData("a;b\r\n0;1\r\n2,5;-3\r\n4;1E+03")]
    [InlineData("sep=;\na;b;;\n0;1;;\n;;;\n2,5;−3;;\n4;1000;;\n")]
    [InlineData("Run 3 of 5, Monday\nGain,2\n\n\"a\",\"b\"\n\"0\",\"1\"\n\"2,5\",\"-3\"\n\"4\",\"1000\"\n")]
    [InlineData("Run 3 of 5\n  a (s)   b\n  0   1\n  2,5 \t -3  \n  4   1000\n")]
    [InlineData("# made by savetxt\n# a b\n0.0e+00 1.0e+00\n2.5e+00 -3.0e+00\n# a note\n4.0e+00 1.0e+03\n")]
    [InlineData("a\tb\tnote\ns\t\t\n0\t1\t5\" pipe\n2,5\t-3\n4\t1000\t\"two\nlines\"\n")]
    [InlineData("a , b\n0 , 1\n2.5 , -3\n4 , 1000\n")]
    public void Each_form_gives_the_same_table(string text)
    {
        NumericCsv csv = NumericCsv.Parse(text, "f");

        Assert.Equal(["a", "b"], csv.Header!.Take(2).Select(heading => heading.Name));
        Assert.Equal([0, 2.5, 4], csv.Numbers(0));
        Assert.Equal([1, -3, 1000], csv.Numbers(1));
    }

    [Theory]
    [InlineData("", "f: this file is empty")]
    [InlineData("a,b\n", "f: there are no rows")]
    [InlineData("a,b\n0,1\n2,5,3\n", "f:3: this row has 3 cells, and the header has 2")]
    [InlineData("a,b\n0,x\n1,2\n3,4\n", "f:2: column 2 (b): \"x\" is not a number")]
    [InlineData("a,b\n0,1\n1,2\n#N/A,4\n", "f:4: column 1 (a): \"#N/A\" is not a number")]
    [InlineData("a,b\n0,1\n1,2\n\n3,NaN\n", "f:5: column 2 (b): \"NaN\" is not a number")]
    [InlineData("a,b\n0,1\n1,2\n3", "f:4: column 2 (b): this cell is empty")]
    [InlineData("a;b\n0,5;1\n1.234;2\n", "f:3: column 1 (a): \"1.234\" has '.' where line 2 has ','")]
    [InlineData(
        "a,b\n999,1\n\"1,234\",2\n",
        "f:3: column 1 (a): \"1,234\" could have a decimal mark or grouped thousands"
    )]
    public void A_fault_is_named_with_its_place(string text, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<ScenarioException>(() => ReadAll(text)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_row_past_the_limit_of_columns_is_refused() =>
        Assert.Contains(
            "limit of 10,000 columns",
            Assert.Throws<ScenarioException>(() => ReadAll(new string(',', Limits.CsvColumns))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Any_table_in_any_form_reads_back()
    {
        var random = new Random(1);
        for (int round = 0; round < 2000; round++)
        {
            string separator = random.GetItems([",", ";", "\t", "  ", ", ", "; ", "|"], 1)[0];
            bool comma = random.Next(2) == 0,
                quoted = random.Next(3) == 0 || (comma && separator[0] == ',');
            int width = random.Next(2, 5);
            double[][] rows =
            [
                .. Enumerable
                    .Range(0, random.Next(1, 6))
                    .Select(_ => Enumerable.Range(0, width).Select(_ => random.Next(-400, 400) / 4.0).ToArray()),
            ];
            string Line(IEnumerable<string> cells) =>
                string.Join(separator, cells.Select(cell => quoted ? $"\"{cell}\"" : cell))
                + (random.Next(4) == 0 ? separator : "")
                + (random.Next(4) == 0 ? "\n\n" : "\n");
            string text =
                (random.Next(2) == 0 ? Line(Enumerable.Repeat("name", width)) : "")
                + string.Concat(
                    rows.Select(row =>
                        Line(
                            row.Select(value =>
                                value.ToString(CultureInfo.InvariantCulture).Replace('.', comma ? ',' : '.')
                            )
                        )
                    )
                );

            Assert.True(
                Enumerable
                    .Range(0, width)
                    .SelectMany(column => rows.Select(row => row[column]))
                    .SequenceEqual(ReadAll(text)),
                text
            );
        }
    }

    [Fact]
    public void Any_text_gives_a_trace_or_a_fault_with_its_place()
    {
        var random = new Random(2);
        string[] parts =
        [
            "0",
            "1",
            "2",
            "1,0\n",
            "2,1\n",
            ",",
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\n",
            "\"",
            ".",
            "-",
            "e999",
            "#",
            "(",
            ")",
            "time",
            "X*",
            "K",
            "event",
            "start",
            "sep=",
            "(ms)",
            "µ",
            "\r",
        ];
        int read = 0;
        for (int round = 0; round < 20_000; round++)
        {
            string text =
                (round % 2 == 0 ? "time,X*\n0,0\n" : "") + string.Concat(random.GetItems(parts, random.Next(14)));
            static bool IsFinite(RecordedTrace trace) => trace.Times.Concat(trace.Active()).All(double.IsFinite);
            if (Record.Exception(() => read += IsFinite(TraceFile.Parse(text)) ? 1 : -1_000_000) is { } fault)
            {
                Assert.True(fault is ScenarioException { Place: not null }, $"{text}: {fault}");
            }
        }

        Assert.InRange(read, 500, 19_500);
    }

    private static double[] ReadAll(string text)
    {
        NumericCsv csv = NumericCsv.Parse(text, "f");
        return [.. Enumerable.Range(0, csv.Width).SelectMany(csv.Numbers)];
    }
}
