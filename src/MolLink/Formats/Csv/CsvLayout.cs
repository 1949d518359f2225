using System.Text.RegularExpressions;
using MolLink.Units;

namespace MolLink.Formats.Csv;

/// <summary>A column's heading: "time (min)" has the name "time" and the unit "min".</summary>
internal sealed record CsvHeading(string Name, string? Unit);

/// <summary>
/// What the top of a file shows: its separator, its header if it has one, and the line of its first row of numbers.
/// </summary>
internal sealed partial record CsvLayout(char Separator, CsvHeading[]? Header, int FirstLine)
{
    private const int RowsLookedAt = 1000;

    // On a tie the earlier wins: a comma also splits "1,5;2,5" into two numbers.
    private const string Separators = "\t;| ,";

    /// <summary>The header's last line, unless there is none or it is a comment.</summary>
    public int? HeaderLine { get; private init; }

    public static CsvLayout Of(string text, string place) =>
        Find(text, place, new CsvCells(text))
        ?? Find(text, place, new CsvCells(text, takesAnyUnit: true))
        ?? throw new ScenarioException(
            null,
            "there are no rows of two or more numbers, separated by commas, semicolons, tabs or spaces",
            place
        );

    private static CsvLayout? Find(string text, string place, CsvCells cells)
    {
        Row[] Rows(char separator) =>
            [
                .. CsvFrame
                    .Unframed([.. CsvScanner.Rows(text, separator, place).Take(RowsLookedAt)], text)
                    .Select(row => Row.Of(row, text, separator, cells)),
            ];

        Match declared = Declaration().Match(text);
        (char separator, Row[] rows) = (declared.Success ? declared.Groups[1].Value : Separators)
            .Select(separator => (separator, Rows: Rows(separator)))
            .MaxBy(split => split.Rows.Count(row => row.Numbers >= 2));
        if (rows.Length == 0)
        {
            throw new ScenarioException(null, "this file is empty", place);
        }

        // A title may hold two numbers, but then the header follows it.
        Row[] plain = [.. rows.Where(row => !row.IsComment)];
        bool GoesOn(int next) =>
            next == plain.Length || plain[next].Numbers > 0 || plain.Skip(next).All(row => row.Numbers < 2);
        int first = Enumerable.Range(0, plain.Length).FirstOrDefault(i => plain[i].Numbers >= 2 && GoesOn(i + 1), -1);
        if (first < 0)
        {
            return null;
        }

        // A damaged first row must be reported, not skipped as a title.
        int width = plain[first].Cells.Length;
        while (
            first > 0
            && plain[first - 1] is { Numbers: > 0 } above
            && (above.Cells.Length == width || CsvNumber.TryParse(above.Cells[0], out _))
        )
        {
            first--;
        }

        // Between spaces, "0 min" is one cell or a number and a label. The header shows which.
        bool Fits(Row row) => row.Cells.Length == width || row.Cells.Length == plain[first].Words;
        Row[] before = [.. rows.Where(row => row.Line < plain[first].Line && row.Cells.Length >= 2)];
        Row[] top = before.Any(row => !row.IsComment && Fits(row))
            ? [.. before.Where(row => !row.IsComment)]
            : [.. before.Where(row => !row.IsComment || Fits(row))];
        return new CsvLayout(separator, HeaderOf(top), plain[first].Line)
        {
            HeaderLine = top is [.., { IsComment: false } last] ? last.Line : null,
        };
    }

    private static CsvHeading[]? HeaderOf(Row[] top) =>
        top switch
        {
            [.., var names, var units] when names.Cells.Length >= units.Cells.Length && AreUnits(units) =>
            [
                .. names.Cells.Select((name, i) => WithUnit(HeadingOf(name), units.Cells.ElementAtOrDefault(i) ?? "")),
            ],
            [.., var names] => [.. names.Cells.Select(HeadingOf)],
            _ => null,
        };

    private static bool AreUnits(Row row)
    {
        string[] cells = [.. row.Cells.Select(CsvUnit.Bare).Where(cell => cell != "")];
        return cells.Length == 0 || cells.Any(cell => Quantity.TryParse($"1 {cell}", out _, out _));
    }

    private static CsvHeading WithUnit(CsvHeading heading, string cell) =>
        CsvUnit.Bare(cell) is [_, ..] unit ? heading with { Unit = unit } : heading;

    private static CsvHeading HeadingOf(string cell) =>
        cell is [.., ')' or '）' or ']'] && cell.LastIndexOfAny(['(', '（', '[']) is > 0 and var open
            ? new(cell[..open].Trim(), CsvUnit.Bare(cell[open..]))
            : new(cell, null);

    [GeneratedRegex("\\A(?:\\s*```.*\n)?\"?sep=([^\n\"])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();

    private sealed record Row(int Line, string[] Cells, int Words, int Numbers, bool IsComment)
    {
        public static Row Of(CsvRow row, string text, char separator, CsvCells reader)
        {
            List<string> cells = [];
            CsvField[] fields = separator == ' ' ? reader.JoinUnits(row.Fields) : row.Fields;
            foreach (string cell in fields.Select(field => field.In(text).ToString()))
            {
                // Between spaces, "time (min)" is still one heading.
                if (separator == ' ' && cells.Count > 0 && cell is ['(', .., ')'] or ['[', .., ']'])
                {
                    cells[^1] += " " + cell;
                }
                else
                {
                    cells.Add(cell);
                }
            }

            // These spaces only pad a comma, or stand before a unit, as in "5 ms,3".
            bool isPadded =
                separator == ' '
                && cells.Any(cell =>
                    cell is [',', ..] or [.., ',']
                    || (
                        cell.IndexOf(',', StringComparison.Ordinal) is > 0 and var comma
                        && reader.IsKnown(cell[..comma])
                    )
                );
            int numbers = row.IsComment || isPadded ? 0 : NumbersIn(cells, reader);
            int words = cells.Count + row.Fields.Length - fields.Length;
            return new Row(row.Line, [.. cells], words, numbers, row.IsComment);
        }

        private static int NumbersIn(List<string> cells, CsvCells reader)
        {
            int bare = cells.Count(cell => CsvNumber.TryParse(cell, out _));
            int all = cells.Count(cell => reader.IsNumber(cell));

            // In "time, 10 nM, 20 nM" they are names, and in "s, 1e3/s" units.
            bool IsHeading(string cell) =>
                CsvTime.IsTime(HeadingOf(cell)) || CsvUnit.Bare(cell) is "s" or "sec" or "ms" or "min" or "h";
            return all > bare && cells.Any(IsHeading) ? bare : all;
        }
    }
}
