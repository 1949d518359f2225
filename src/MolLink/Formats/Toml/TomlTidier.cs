using System.Globalization;
using System.Text;

namespace MolLink.Formats.Toml;

/// <summary>
/// Turns TOML as people type it into valid TOML with the same line numbers: it straightens curly quotes and odd spaces,
/// and puts quotes round bare values such as <c>300 s</c> or <c>True</c>. It also bounds nesting before a recursive
/// parser sees it.
/// </summary>
internal sealed class TomlTidier(string text, Func<int, string> place)
{
    private const int DeepestNesting = 8;
    private const string DoubleQuotes = "\"“”„‟«»″＂";
    private const string SingleQuotes = "'‘’‚‛′´`";

    private readonly StringBuilder tidy = new();
    private readonly Stack<Bracket> open = new();
    private int at;
    private bool inValue;

    /// <summary>
    /// Where the quote that closes the one at <paramref name="start"/> is on its line; -1 if there is none.
    /// </summary>
    public static int ClosingQuote(string text, int start)
    {
        string family = DoubleQuotes.Contains(text[start], StringComparison.Ordinal) ? DoubleQuotes : SingleQuotes;
        int firstCurly = -1;
        for (int i = start + 1; i < text.Length && text[i] != '\n'; i++)
        {
            if (text[i] == '\\' && text[start] == '"')
            {
                i++;
            }
            else if (family.Contains(text[i], StringComparison.Ordinal))
            {
                // Between straight quotes a curly one is text.
                if (text[start] != family[0] || text[i] == family[0])
                {
                    return i;
                }

                firstCurly = firstCurly < 0 ? i : firstCurly;
            }
        }

        return firstCurly;
    }

    public static bool IsQuote(char c) =>
        DoubleQuotes.Contains(c, StringComparison.Ordinal) || SingleQuotes.Contains(c, StringComparison.Ordinal);

    public string Tidy()
    {
        while (at < text.Length)
        {
            char c = text[at];
            if (c == '#' || IsMarkdownFence())
            {
                at = EndOf("\n");
            }
            else if (IsQuote(c))
            {
                CopyString();
            }
            else if (inValue && !IsBlank(c) && c is not ('[' or ']' or '{' or '}' or ','))
            {
                QuoteBareValue();
            }
            else
            {
                Follow(c);
                tidy.Append(c != '\n' && IsBlank(c) ? ' ' : c);
                at++;
            }
        }

        return open.Count == 0 ? tidy.ToString() : throw Unclosed();
    }

    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    /// <summary>The line above or below a scenario that was copied from a page or a message.</summary>
    private bool IsMarkdownFence() =>
        !inValue && text[at] == '`' && text.AsSpan(at, EndOf("\n") - at).TrimEnd() is "```" or "```toml";

    private void Follow(char c)
    {
        if (c == '{' || (c == '[' && inValue))
        {
            open.Push(new(c, at));
            inValue = c == '[';
            if (open.Count > DeepestNesting)
            {
                throw Fault(at, "brackets are nested too deeply");
            }
        }
        else if (c is ']' or '}' && open.TryPop(out _))
        {
            inValue = true;
        }
        else if (
            c == '='
            || (c == '\n' && open.Count == 0)
            || (c == ',' && open.TryPeek(out var bracket) && bracket.Sign == '{')
        )
        {
            inValue = c == '=';
        }
    }

    private void CopyString()
    {
        char quote = text[at];
        bool straight = quote is '"' or '\'';
        bool multiline = straight && text.AsSpan(at).StartsWith(new string(quote, 3), StringComparison.Ordinal);
        int end = multiline ? EndOfMultiline(quote) : ClosingQuote(text, at);
        if (end < 0)
        {
            throw Fault(at, "a quote is opened and never closed");
        }

        // The space keeps an empty string and the next one from reading as the start of a multi-line string.
        tidy.Append(straight && text[end] == quote ? text[at..(end + 1)] : TomlValue.Quote(text[(at + 1)..end]))
            .Append(' ');
        at = end + 1;
    }

    private int EndOfMultiline(char quote)
    {
        for (int i = at + 3, run = 0; i < text.Length; i++)
        {
            run = text[i] == quote ? run + 1 : 0;
            i += text[i] == '\\' && quote == '"' ? 1 : 0;
            if (run >= 3 && (i + 1 == text.Length || text[i + 1] != quote))
            {
                return i;
            }
        }

        return -1;
    }

    private void QuoteBareValue()
    {
        int end = EndOf(open.Count == 0 ? "#\n" : EndsInside(open.Peek().Sign));
        static string EndsInside(char bracket) => bracket == '[' ? "#\n,]" : "#\n,}";
        string bare = text[at..end].Trim();
        if (open.Count > 0 && bare.Contains('=', StringComparison.Ordinal))
        {
            throw Unclosed();
        }

        // Hexadecimal, octal and binary integers are left to the parser.
        tidy.Append(
            bare is ['0', 'x' or 'o' or 'b', ..] && bare.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
                ? bare
                : TomlValue.Quote(bare)
        );
        at = end;
    }

    private int EndOf(string stops) =>
        text.AsSpan(at).IndexOfAny(stops) is >= 0 and var length ? at + length : text.Length;

    private ScenarioException Unclosed() => Fault(open.Peek().At, $"a {open.Peek().Sign} is opened and never closed");

    private ScenarioException Fault(int offset, string reason) =>
        new(null, reason, place(text.AsSpan(0, offset).Count('\n') + 1));

    private sealed record Bracket(char Sign, int At);
}
