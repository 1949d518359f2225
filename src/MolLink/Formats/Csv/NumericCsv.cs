using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Formats.Csv;

/// <summary>A table of two or more columns of numbers, as people save one. Only the columns that are asked for as numbers need be numbers.</summary>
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
        foreach (CsvRow row in CsvScanner.Rows(text, separator, place).Where(row => row.Line >= layout.FirstLine && !row.IsComment))
        {
            Width = Width > 0 ? Width : Header?.Count ?? row.Fields.Length;
            lines.Add(row.Line);

            // Spaces cannot show which cell is missing.
            if (row.Fields.Length > Width || (separator == ' ' && row.Fields.Length < Width))
            {
                string hint = separator == ',' ? "; with decimal commas, separate cells by semicolons" : separator == ' ' ? "; put quotes round text that has spaces" : "";
                throw new ScenarioException(null, Invariant($"this row has {row.Fields.Length} cells, and the {(Header is null ? "first row" : "header")} has {Width}{hint}"), Invariant($"{place}:{row.Line}"));
            }

            if (cells.Count + Width > Limits.CsvCells)
            {
                throw new ScenarioException(null, Invariant($"this table passes the limit of {Limits.CsvCells:N0} cells"), Invariant($"{place}:{row.Line}"));
            }

            cells.AddRange(row.Fields);
            cells.AddRange(Enumerable.Repeat(default(CsvField), Width - row.Fields.Length));
        }
    }

    /// <summary>What messages call the file.</summary>
    public string Place { get; }

    public IReadOnlyList<CsvHeading>? Header { get; }

    public int Width { get; }

    /// <summary>The line of each row, from 1. There is at least one.</summary>
    public IReadOnlyList<int> Lines => lines;

    public static NumericCsv Load(string path) => new(TextFile.Read(path, Limits.CsvBytes), path);

    public static NumericCsv Parse(string text, string place) => text.Length <= Limits.CsvBytes ? new(TextFile.Normalise(text), place) : throw TextFile.TooLarge(place, Limits.CsvBytes);

    /// <summary>Equal cells share one string.</summary>
    public string[] Texts(int column)
    {
        var known = new Dictionary<string, string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        return [.. lines.Select((_, row) => known.TryGetValue(Cell(row, column), out string? same) ? same
            : known[Cell(row, column)] = Cell(row, column).ToString().Replace("\"\"", "\"", StringComparison.Ordinal))];
    }

    public double[] Numbers(int column)
    {
        double[] values = new double[lines.Count];
        int? doubtful = null;
        for (int row = 0; row < values.Length; row++)
        {
            ReadOnlySpan<char> cell = Cell(row, column);
            if (!CsvNumber.TryParse(cell, out values[row]))
            {
                throw Fault(row, column, cell.IsEmpty ? "this cell is empty; expected a number" : $"{Quoted(row, column)} is not a number; write one such as 1234.5, without a unit or grouped digits");
            }

            if (cell.IndexOfAny('.', ',') is >= 0 and var at)
            {
                firstMark ??= (cell[at], row);
                if (cell[at] != firstMark.Value.Mark)
                {
                    throw Fault(row, column, Invariant($"{Quoted(row, column)} has '{cell[at]}' where line {lines[firstMark.Value.Row]} has '{firstMark.Value.Mark}'; use one decimal mark, and do not group digits"));
                }

                markIsDecimal = markIsDecimal || cell[at] == (separator == ';' ? ',' : '.') || !CsvNumber.MayBeGrouped(cell);
                doubtful ??= row;
            }
        }

        return doubtful is { } first && !markIsDecimal
            ? throw Fault(first, column, $"{Quoted(first, column)} could have a decimal mark or grouped thousands; save it without grouping, or with another number of decimals")
            : values;
    }

    public string Quoted(int row, int column) => $"\"{Spelling.Excerpt(Cell(row, column).ToString())}\"";

    public ScenarioException Fault(int row, int column, string reason) => new(null, $"{NameOf(column)}: {reason}", Invariant($"{Place}:{lines[row]}"));

    public string NameOf(int column) => Invariant($"column {column + 1}{(Header?[column].Name is { Length: > 0 } name ? $" ({Spelling.Excerpt(name)})" : "")}");

    private ReadOnlySpan<char> Cell(int row, int column) => cells[(row * Width) + column].In(text);
}
