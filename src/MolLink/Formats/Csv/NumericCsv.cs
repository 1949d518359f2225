using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Formats.Csv;

/// <summary>
/// A table of two or more columns of numbers, as people save one. Only the columns that are asked for as numbers need
/// be numbers.
/// </summary>
internal sealed class NumericCsv
{
    private readonly string text;
    private readonly char separator;
    private readonly List<CsvField> cells = [];
    private readonly List<int> lines = [];

    // The first number read that has a decimal mark, and whether any has shown that the mark does not group thousands.
    private (char Mark, int Row)? firstMark;
    private bool markIsDecimal;

    private NumericCsv(string text, string place)
    {
        CsvLayout layout = CsvLayout.Of(text, place);
        (this.text, Place, separator, Header) = (text, place, layout.Separator, layout.Header);
        Notes = CsvNote.Above(text, layout);
        foreach (CsvRow row in RowsOfTable(layout.FirstLine))
        {
            Width = Width > 0 ? Width : Header?.Count ?? row.Fields.Length;
            lines.Add(row.Line);

            // Spaces cannot show which cell is missing.
            if (row.Fields.Length > Width || (separator == ' ' && row.Fields.Length < Width))
            {
                string hint = separator switch
                {
                    ',' => "; with decimal commas, separate cells by semicolons",
                    ' ' => "; put quotes round text that has spaces",
                    _ => "",
                };
                string model = Header is null ? "first row" : "header";
                throw new ScenarioException(
                    null,
                    Invariant($"this row has {row.Fields.Length} cells, and the {model} has {Width}{hint}"),
                    Invariant($"{place}:{row.Line}")
                );
            }

            if (cells.Count + Width > Limits.CsvCells)
            {
                throw new ScenarioException(
                    null,
                    Invariant($"this table passes the limit of {Limits.CsvCells:N0} cells"),
                    Invariant($"{place}:{row.Line}")
                );
            }

            cells.AddRange(row.Fields);
            cells.AddRange(Enumerable.Repeat(default(CsvField), Width - row.Fields.Length));
        }
    }

    /// <summary>What messages call the file.</summary>
    public string Place { get; }

    public IReadOnlyList<CsvHeading>? Header { get; }

    /// <summary>The titles and comments above the first row.</summary>
    public IReadOnlyList<CsvNote> Notes { get; }

    public int Width { get; }

    /// <summary>The line of each row, from 1. There is at least one.</summary>
    public IReadOnlyList<int> Lines => lines;

    public static NumericCsv Load(string path) => new(TextFile.Read(path, Limits.CsvBytes), path);

    public static NumericCsv Parse(string text, string place) =>
        text.Length <= Limits.CsvBytes
            ? new(TextFile.Normalise(text), place)
            : throw TextFile.TooLarge(place, Limits.CsvBytes);

    /// <summary>Equal cells share one string.</summary>
    public string[] Texts(int column)
    {
        var known = new Dictionary<string, string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        return
        [
            .. lines.Select(
                (_, row) =>
                    known.TryGetValue(Cell(row, column), out string? same)
                        ? same
                        : known[Cell(row, column)] = Cell(row, column)
                            .ToString()
                            .Replace("\"\"", "\"", StringComparison.Ordinal)
            ),
        ];
    }

    /// <summary>Of a column that takes no unit. For one that does, see <see cref="CsvColumn"/>.</summary>
    public double[] Numbers(int column)
    {
        (double[] numbers, string[] units) = NumbersAndUnits(column);
        int row = Array.FindIndex(units, unit => unit != "");
        return row < 0 ? numbers : throw Fault(row, column, $"{Quoted(row, column)} is not a number without a unit");
    }

    /// <summary>Each cell's number, and what follows it; that is empty if nothing does.</summary>
    public (double[] Numbers, string[] Units) NumbersAndUnits(int column)
    {
        double[] values = new double[lines.Count];
        string[] units = new string[lines.Count];
        var bare = new Dictionary<string, string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        int? doubtful = null;
        for (int row = 0; row < values.Length; row++)
        {
            ReadOnlySpan<char> cell = Cell(row, column);
            if (!CsvNumber.TryParse(cell, out values[row], out ReadOnlySpan<char> unit))
            {
                throw Fault(
                    row,
                    column,
                    cell.IsEmpty
                        ? "this cell is empty; expected a number"
                        : $"{Quoted(row, column)} is not a number; write one such as 1234.5, without grouped digits"
                );
            }

            units[row] = bare.TryGetValue(unit, out string? same) ? same : bare[unit] = UnitOf(unit.ToString());
            cell = cell[..^unit.Length].TrimEnd();
            if (cell.IndexOfAny('.', ',') is >= 0 and var at)
            {
                firstMark ??= (cell[at], row);
                if (cell[at] != firstMark.Value.Mark)
                {
                    throw Fault(
                        row,
                        column,
                        $"{Quoted(row, column)} has '{cell[at]}' "
                            + Invariant($"where line {lines[firstMark.Value.Row]} has '{firstMark.Value.Mark}'; ")
                            + "use one decimal mark, and do not group digits"
                    );
                }

                markIsDecimal =
                    markIsDecimal || cell[at] == (separator == ';' ? ',' : '.') || !CsvNumber.MayBeGrouped(cell);
                doubtful ??= row;
            }
        }

        if (doubtful is { } first && !markIsDecimal)
        {
            throw Fault(
                first,
                column,
                $"{Quoted(first, column)} could have a decimal mark or grouped thousands; "
                    + "save it without grouping, or with another number of decimals"
            );
        }

        return (values, units);
    }

    public string Quoted(int row, int column) => $"\"{Spelling.Excerpt(Cell(row, column).ToString())}\"";

    public ScenarioException Fault(int row, int column, string reason) =>
        new(null, $"{NameOf(column)}: {reason}", Invariant($"{Place}:{lines[row]}"));

    public string NameOf(int column) =>
        Invariant(
            $"column {column + 1}{(Header?[column].Name is { Length: > 0 } name ? $" ({Spelling.Excerpt(name)})" : "")}"
        );

    // Brackets with nothing in them are damage, and so must not read as no unit.
    private static string UnitOf(string written) => CsvUnit.Bare(written) is { Length: > 0 } unit ? unit : written;

    /// <summary>From the first line of numbers to the end of the file, or to a line that closes the table.</summary>
    private IEnumerable<CsvRow> RowsOfTable(int firstLine)
    {
        var reader = new CsvCells(text);
        CsvRow? closing = null;
        foreach (CsvRow scanned in CsvScanner.Rows(text, separator, Place))
        {
            if (scanned.Line < firstLine || scanned.IsComment)
            {
                continue;
            }

            // A header may give the units a column of their own.
            bool mayHaveUnits = separator == ' ' && scanned.Fields.Length != (Header?.Count ?? 0);
            CsvRow row = mayHaveUnits ? scanned with { Fields = reader.JoinUnits(scanned.Fields) } : scanned;
            if (closing is { } end)
            {
                RefuseIfNumbers(row, end, reader);
            }
            else if (row.Line > firstLine && CsvFrame.Closes(row, text, reader))
            {
                closing = row;
            }
            else
            {
                yield return row;
            }
        }
    }

    /// <summary>Remarks may follow a table. More rows must not be left out in silence.</summary>
    private void RefuseIfNumbers(CsvRow row, CsvRow closing, CsvCells reader)
    {
        bool[] isNumber = [.. row.Fields.Select(field => reader.IsNumber(field.In(text)))];
        int numbers = isNumber.Count(number => number);
        bool isSentence = separator == ' ' && isNumber.Length > Width && 2 * numbers < isNumber.Length;
        if (!isSentence && (isNumber[0] || numbers >= 2))
        {
            string mark = Spelling.Excerpt(closing.Fields[0].In(text).ToString());
            string reason = Invariant($"\"{mark}\" on line {closing.Line} ends the table, and more numbers follow");
            throw new ScenarioException(null, $"{reason}; keep one table in a file", Invariant($"{Place}:{row.Line}"));
        }
    }

    private ReadOnlySpan<char> Cell(int row, int column) => cells[(row * Width) + column].In(text);
}
