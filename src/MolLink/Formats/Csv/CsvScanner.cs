namespace MolLink.Formats.Csv;

/// <summary>Where a cell is in the text, without its quotes and the spaces round it.</summary>
internal readonly record struct CsvField(int Start, int Length)
{
    public ReadOnlySpan<char> In(string text) => text.AsSpan(Start, Length);
}

/// <summary>A row that is not blank, without the empty cells at its end.</summary>
internal readonly record struct CsvRow(int Line, CsvField[] Fields, bool IsComment);

/// <summary>Splits text into rows. The separator ' ' stands for any run of spaces and tabs.</summary>
/// <remarks>
/// Sep is not used: it takes one separator from the first line, and splits neither at runs of spaces nor below a title.
/// </remarks>
internal static class CsvScanner
{
    // A quote that is not closed so soon is an ordinary character, such as an inch mark.
    private const int LongestQuoted = 2000;

    public static IEnumerable<CsvRow> Rows(string text, char separator, string place)
    {
        List<CsvField> fields = [];
        for (int at = 0, line = 1; at < text.Length; )
        {
            int start = at;
            bool isComment = SkipCommentMark(text, separator, ref at);
            fields.Clear();
            do
            {
                if (fields.Count >= Limits.CsvColumns)
                {
                    throw new ScenarioException(
                        null,
                        FormattableString.Invariant($"this row passes the limit of {Limits.CsvColumns:N0} columns"),
                        FormattableString.Invariant($"{place}:{line}")
                    );
                }

                fields.Add(Next(text, separator, ref at));
            } while (at++ < text.Length && text[at - 1] != '\n');

            if (fields.FindLastIndex(field => field.Length > 0) is >= 0 and var last)
            {
                yield return new CsvRow(line, [.. fields.Take(last + 1)], isComment);
            }

            line += text.AsSpan(start, Math.Min(at, text.Length) - start).Count('\n');
        }
    }

    private static bool SkipCommentMark(string text, char separator, ref int at)
    {
        SkipSpaces(text, separator, ref at);
        ReadOnlySpan<char> rest = text.AsSpan(at);

        // "#N/A" is a spreadsheet's failed cell, and a lone "#" heads a column of row numbers.
        int mark = rest switch
        {
            ['/', '/', ..] => 2,
            ['#', var next, ..] when (next == separator && separator != ' ') || IsFailedCell(rest) => 0,
            ['#' or '%', ..] => 1,
            _ => 0,
        };
        at += mark;
        return mark > 0;
    }

    private static bool IsFailedCell(ReadOnlySpan<char> text) =>
        text.StartsWith("#N/A")
        || text.StartsWith("#DIV/0!")
        || text.StartsWith("#VALUE!")
        || text.StartsWith("#REF!")
        || text.StartsWith("#NUM!")
        || text.StartsWith("#NAME?");

    /// <summary>Leaves <paramref name="at"/> on the separator or line end after the cell.</summary>
    private static CsvField Next(string text, char separator, ref int at)
    {
        SkipSpaces(text, separator, ref at);
        int start = at;
        if (ClosingQuote(text, at) is { } close)
        {
            at = close + 1;
            SkipSpaces(text, separator, ref at);
            at = separator == ' ' && at > close + 1 ? close + 1 : at;
            if (at == text.Length || Ends(text[at], separator))
            {
                return Trimmed(text, start + 1, close);
            }
        }

        for (at = start; at < text.Length && !Ends(text[at], separator); )
        {
            at++;
        }

        return Trimmed(text, start, at);
    }

    private static int? ClosingQuote(string text, int open)
    {
        for (int at = open + 1; at < text.Length && text[open] == '"' && at - open < LongestQuoted; at++)
        {
            if (text[at] == '"' && (++at == text.Length || text[at] != '"'))
            {
                return at - 1;
            }
        }

        return null;
    }

    private static bool Ends(char next, char separator) =>
        next == '\n' || next == separator || (separator == ' ' && next == '\t');

    private static void SkipSpaces(string text, char separator, ref int at)
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && separator != '\t')))
        {
            at++;
        }
    }

    private static CsvField Trimmed(string text, int start, int end)
    {
        ReadOnlySpan<char> rest = text.AsSpan(start, end - start).TrimStart();
        return new CsvField(end - rest.Length, rest.TrimEnd().Length);
    }
}
