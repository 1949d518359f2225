using System.Text.RegularExpressions;

namespace MolLink.Formats.Csv;

/// <summary>Lines that frame a table and are not rows of it.</summary>
internal static partial class CsvFrame
{
    /// <summary>Markdown's mark before and after a block of code.</summary>
    public static bool IsFence(CsvRow row, string text) =>
        row.Fields[0].In(text) is ['`' or '~', ..] && Fence().IsMatch(Words(row, text));

    /// <summary>
    /// A fence, or a logger's last words. With a number in a cell of its own it may be a damaged row, or the event
    /// "end", and so is not taken for one.
    /// </summary>
    public static bool Closes(CsvRow row, string text, CsvCells cells)
    {
        bool hasNumber = row.Fields.Any(field => cells.IsNumber(field.In(text)));
        return !hasNumber && (IsFence(row, text) || LastWords().IsMatch(Words(row, text)));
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
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex LastWords();
}
