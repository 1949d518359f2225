using System.Globalization;
using System.Text;

namespace MolLink.Units;

/// <summary>
/// Reads a number and then a unit, from left to right. A fault is a <see cref="FormatException"/> whose message is for
/// the user.
/// </summary>
internal sealed class QuantityScanner(string typed)
{
    private const int LargestPower = 9;
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

    private readonly string text = Plain(typed);
    private int at;

    private char Next => Ahead(0);

    /// <summary>The number, kept in decimal so that a change of unit loses nothing.</summary>
    public DecimalNumber ReadNumber()
    {
        bool negative = TakeSign();
        if (Take("10^"))
        {
            return new(negative, "1", ReadExponent());
        }

        string whole = TakeDigits(),
            fraction = Take(".") ? TakeDigits() : "";
        if (Next == ',')
        {
            throw new FormatException(
                "has a comma: write decimals with a point, as in 1.5, and thousands without a separator"
            );
        }

        if (whole.Length + fraction.Length == 0)
        {
            bool notFinite = Take("inf") || Take("nan") || Take("∞");
            throw new FormatException(notFinite ? "is not a finite number" : "does not start with a number");
        }

        int exponent = 0,
            end = at;
        if (Take("e"))
        {
            exponent = ReadExponent();
        }
        else if ((TakeWord("*") || TakeWord("x")) && TakeWord("10^"))
        {
            exponent = ReadExponent();
        }
        else
        {
            at = end;
        }

        return new(negative, whole + fraction, exponent - fraction.Length);
    }

    /// <summary>The rest of the text as a unit.</summary>
    public Unit ReadUnit()
    {
        var unit = ReadProduct();
        return at == text.Length ? unit : throw new FormatException("has a closing bracket without an opening one");
    }

    private Unit ReadProduct()
    {
        var unit = Unit.One;
        bool below = false;
        for (SkipSpaces(); at < text.Length && Next != ')'; SkipSpaces())
        {
            // The 1 of "1/s", which multiplies by nothing.
            int start = at;
            if (!(Take("1") && TakeWord("/")))
            {
                at = start;
            }

            bool slash = at > start || Take("/") || Take("per ");
            below |= slash;
            _ = slash || Take("*") || Take(".");
            var factor = ReadFactor();
            int power = ReadPower();

            // People mean /(nM s) by "/nM s", and L/(mol s) by "L/mol s^-1". Any other meaning would have another
            // dimension.
            unit = unit.Times(factor, slash || (below && power > 0) ? -power : power);
            if (
                Math.Max(unit.Multiplier, unit.Divisor) > 1e15
                || Math.Abs(unit.Decades) > 1000
                || IsAbsurd(unit.Dimension)
            )
            {
                throw new FormatException("has too high a power of a unit");
            }
        }

        return unit;
    }

    private static bool IsAbsurd(Dimension d) =>
        Math.Abs(d.Time) + Math.Abs(d.Length) + Math.Abs(d.Concentration) + Math.Abs(d.Count) > 100;

    private Unit ReadFactor()
    {
        if (TakeWord("("))
        {
            var inner = ReadProduct();
            return Take(")") ? inner : throw new FormatException("has a bracket that is never closed");
        }

        SkipSpaces();
        int start = at;
        while (char.IsLetter(Next) || Next == '%')
        {
            at++;
        }

        string name = text[start..at];
        return name.Length > 0
            ? Unit.Named(name)
                ?? throw new FormatException(
                    $"has the unknown unit \"{name}\" (letter case counts: nM is a concentration, nm a length)"
                )
            : throw new FormatException(
                char.IsAsciiDigit(Next)
                    ? "has a second number: write one, without spaces or separators in it"
                    : "has a unit that cannot be read"
            );
    }

    private int ReadPower()
    {
        bool written = TakeWord("^") || char.IsAsciiDigit(Next) || (Next == '-' && char.IsAsciiDigit(Ahead(1)));
        int power = written ? ReadExponent() : 1;
        if (Next == '.' && char.IsAsciiDigit(Ahead(1)))
        {
            throw new FormatException("has a power that is not a whole number");
        }

        if (Math.Abs(power) > LargestPower)
        {
            throw new FormatException("has too high a power of a unit");
        }

        return power;
    }

    private int ReadExponent()
    {
        bool bracketed = TakeWord("(");
        bool negative = TakeSign();
        string digits = TakeDigits();
        if (digits.Length is 0 or > 6 || (bracketed && !TakeWord(")")))
        {
            throw new FormatException("has an exponent that cannot be read");
        }

        return (negative ? -1 : 1) * int.Parse(digits, CultureInfo.InvariantCulture);
    }

    private bool TakeSign() => !TakeWord("+") && TakeWord("-");

    private string TakeDigits()
    {
        int start = at;
        while (char.IsAsciiDigit(Next) || (Next == '_' && at > start && char.IsAsciiDigit(Ahead(1))))
        {
            at++;
        }

        return text[start..at].Replace("_", "", StringComparison.Ordinal);
    }

    private bool Take(string token)
    {
        bool found = text.AsSpan(at).StartsWith(token, StringComparison.OrdinalIgnoreCase);
        at += found ? token.Length : 0;
        return found;
    }

    /// <summary>Takes a token that may follow spaces; stays put when it is not there.</summary>
    private bool TakeWord(string token)
    {
        int start = at;
        SkipSpaces();
        bool found = Take(token);
        at = found ? at : start;
        return found;
    }

    private void SkipSpaces()
    {
        while (Next == ' ')
        {
            at++;
        }
    }

    private char Ahead(int distance) => at + distance < text.Length ? text[at + distance] : '\0';

    /// <summary>Spells typographic signs, and those of LaTeX and Python, one way.</summary>
    private static string Plain(string typed)
    {
        var plain = new StringBuilder();
        bool raised = false;
        foreach (char c in typed)
        {
            int superscript = Superscripts.IndexOf(c, StringComparison.Ordinal);
            plain.Append(superscript >= 0 && !raised ? "^" : "");
            raised = superscript >= 0;
            plain.Append(
                c switch
                {
                    _ when raised => "0123456789-+"[superscript],
                    'µ' or 'μ' => 'u',
                    '−' or (>= '\u2010' and <= '\u2014') => '-',
                    '×' or '·' or '⋅' or '∙' => '*',
                    '⁄' or '∕' => '/',
                    'ℓ' => 'L',
                    '{' => '(',
                    '}' => ')',
                    >= '！' and <= '～' => (char)(c - '！' + '!'),
                    _ when char.IsWhiteSpace(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format => ' ',
                    _ => c,
                }
            );
        }

        return plain.Replace("**", "^").Replace("^^", "^").ToString().Trim();
    }
}
