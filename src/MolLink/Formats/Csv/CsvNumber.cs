using System.Globalization;
using System.Text.RegularExpressions;

namespace MolLink.Formats.Csv;

/// <summary>
/// A finite number with a decimal point or a decimal comma. Digits are never grouped, so "2,5" cannot be 25.
/// </summary>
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
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>A number and what follows it, if that could be a unit: "5 ms", "5ms", "5/s" or "5 1/s".</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double value, out ReadOnlySpan<char> unit)
    {
        unit = [];
        if (TryParse(cell, out value))
        {
            return true;
        }

        foreach (ValueMatch number in BeforeUnit().EnumerateMatches(cell.Length > Longest ? [] : cell))
        {
            unit = cell[number.Length..].TrimStart();
            return TryParse(cell[..number.Length], out value);
        }

        return false;
    }

    /// <summary>Whether its mark could as well group thousands, as in 1,234.</summary>
    public static bool MayBeGrouped(ReadOnlySpan<char> cell) => Grouped().IsMatch(cell);

    [GeneratedRegex("^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"\A(?>[-+\u2212]?[0-9.,]+([eE][-+\u2212]?[0-9]+)?)(?=\s*[\p{L}%°/(\[]|\s+1/)")]
    private static partial Regex BeforeUnit();
}
