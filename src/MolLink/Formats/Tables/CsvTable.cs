using System.Buffers;
using System.Globalization;
using System.Text;

namespace MolLink.Formats;

/// <summary>Writes a table as comma-separated UTF-8 with LF line ends.</summary>
internal static class CsvTable
{
    // Spreadsheets in some locales also split at semicolons and tabs.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Write(Table table, Stream output)
    {
        using var writer = new StreamWriter(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        Write(table, writer);
    }

    public static void Write(Table table, TextWriter output)
    {
        var line = new StringBuilder();
        foreach (IReadOnlyList<Cell> row in table.Rows.Prepend([.. table.Columns.Select(name => (Cell)name)]))
        {
            line.Clear();
            for (int column = 0; column < row.Count; column++)
            {
                string field = row[column].ToString();
                line.Append(column == 0 ? "" : ",").Append(row[column].Kind == CellKind.Text ? Escape(field) : field);
            }

            // Readers drop a blank line, which would lose a row of one empty cell.
            output.Write(line.Append(line.Length == 0 ? "\"\"\n" : "\n"));
        }
    }

    private static string Escape(string text)
    {
        if (LooksLikeFormula(text))
        {
            text = "'" + text;
        }

        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !(
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
        );
}
