using MolLink.Formats;
using MolLink.Formats.Text;

namespace MolLink.Cli;

/// <summary>A table in aligned columns, without rules or colour, so that it pastes into an email.</summary>
internal static class TextTable
{
    private const int Digits = 6;

    public static void Write(Table table, TextWriter output)
    {
        foreach (string line in Lines(table.Columns, table.Rows))
        {
            output.WriteLine(line);
        }
    }

    public static IEnumerable<string> Lines(IReadOnlyList<string> columns, IReadOnlyList<IReadOnlyList<Cell>> rows)
    {
        string[][] lines =
        [
            [.. columns.Select(Printable.Line)],
            .. rows.Select(row => row.Select(cell => Printable.Line(cell.ToString(Digits))).ToArray()),
        ];
        int[] widths = [.. columns.Select((_, column) => lines.Max(line => line[column].Length))];
        bool[] isWords = [.. columns.Select((_, column) => rows.Any(row => IsWord(row[column])))];
        string Padded(string text, int column) =>
            isWords[column] ? text.PadRight(widths[column]) : text.PadLeft(widths[column]);
        return lines.Select(line => string.Join("  ", line.Select(Padded)).TrimEnd());
    }

    private static bool IsWord(Cell cell) =>
        cell.Kind == CellKind.Text && cell.ToString() is [var first, ..] && char.IsLetter(first);
}
