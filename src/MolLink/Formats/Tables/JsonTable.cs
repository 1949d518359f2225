using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace MolLink.Formats;

/// <summary>
/// Writes a table as a JSON array with one object a row. JSON has no infinity, so it is the string "Infinity" or
/// "-Infinity", which Python, JavaScript and .NET all convert to a number. An empty cell or NaN is null.
/// </summary>
internal static class JsonTable
{
    public static void Write(Table table, Stream output)
    {
        using var writer = new StreamWriter(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        Write(table, writer);
    }

    public static void Write(Table table, TextWriter output)
    {
        string[] keys = [.. table.Columns.Select(name => Quote(name) + ": ")];
        var line = new StringBuilder();
        output.Write('[');
        for (int row = 0; row < table.Rows.Count; row++)
        {
            line.Clear().Append(row == 0 ? "\n  {" : ",\n  {");
            for (int column = 0; column < keys.Length; column++)
            {
                line.Append(column == 0 ? "" : ", ").Append(keys[column]).Append(Value(table.Rows[row][column]));
            }

            output.Write(line.Append('}'));
        }

        output.Write(table.Rows.Count == 0 ? "]\n" : "\n]\n");
    }

    private static string Value(Cell cell) =>
        cell.Kind == CellKind.Text
            ? Quote(cell.ToString())
            : cell.Number switch
            {
                double.PositiveInfinity => "\"Infinity\"",
                double.NegativeInfinity => "\"-Infinity\"",
                double.NaN => "null",
                _ => cell.ToString(),
            };

    // The relaxed encoder keeps µ and + legible. The round trip through UTF-8 mends half a surrogate pair, which it
    // would refuse.
    private static string Quote(string text) =>
        $"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text), JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
