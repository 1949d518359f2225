using System.Text.RegularExpressions;

namespace MolLink.Formats.Csv;

/// <summary>Lines that frame a table and are not rows of it.</summary>
internal static partial class CsvFrame
{
    /// <summary>Without fences, the rule |---|---| under a header, and a sentence that introduces a fence.</summary>
    public static IEnumerable<CsvRow> Unframed(CsvRow[] rows, string text)
    {
        bool Introduces(int row) =>
            row + 1 < rows.Length && IsFence(rows[row + 1], text) && rows[row].Fields[^1].In(text) is [.., ':'];
        return rows.Where((row, index) => !IsFence(row, text) && !IsRule(row, text) && !Introduces(index));
    }

    /// <summary>
    /// A fence, or a logger's last words. With a number in a cell of its own it may be a damaged row, or the event
    /// "end", and so is not taken for one.
    /// </summary>
    public static bool Closes(CsvRow row, string text, CsvCells cells)
    {
        bool hasNumber = row.Fields.Any(field => cells.IsNumber(field.In(text)));
        return !hasNumber && (IsFence(row, text) || LastWords().IsMatch(Words(row, text)));
    }

    /// <summary>Markdown's mark before and after a block of code.</summary>
    private static bool IsFence(CsvRow row, string text) =>
        row.Fields[0].In(text) is ['`' or '~', ..] && Fence().IsMatch(Words(row, text));

    /// <summary>Only Markdown's: without its bars, dashes may be a row of missing values.</summary>
    private static bool IsRule(CsvRow row, string text)
    {
        CsvField last = row.Fields[^1];
        ReadOnlySpan<char> line = text.AsSpan(0, last.Start + last.Length);
        line = line[(line.LastIndexOf('\n') + 1)..].TrimStart();
        return line is ['|', ..] && line.Contains('-') && !line.ContainsAnyExcept("-:| ");
    }

    private static string Words(CsvRow row, string text) =>
        string.Join(' ', row.Fields.Select(field => field.In(text).ToString()));

    [GeneratedRegex(@"\A(`{3,}|~{3,})[^`]*\z")]
    private static partial Regex Fence();

    [GeneratedRegex(
        """
            \A[\W_]*
            ((data|file|log|logging|record|recording|measurement|acquisition|run)[\W_]*)?
            (end(ed|e|offile|ofdata|data)?|eof|eod|stop(ped)?|done|finished|completed?)
            (?![\p{L}\p{N}])
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex LastWords();
}
