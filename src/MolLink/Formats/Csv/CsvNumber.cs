using System.Globalization;
using System.Text.RegularExpressions;

namespace MolLink.Formats.Csv;

/// <summary>A finite number with a decimal point or a decimal comma. Digits are never grouped, so "2,5" cannot be 25.</summary>
internal static partial class CsvNumber
{
    private const int Longest = 100;

    public static bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        if (cell.Length > Longest || cell is [] or [.., ','])
        {
            return false;
        }

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        plain.Replace('\u2212', '-');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>Whether its mark could as well group thousands, as in 1,234.</summary>
    public static bool MayBeGrouped(ReadOnlySpan<char> cell) => Grouped().IsMatch(cell);

    [GeneratedRegex("^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Grouped();
}
