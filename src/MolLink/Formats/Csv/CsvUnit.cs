using System.Text.RegularExpressions;
using MolLink.Units;

namespace MolLink.Formats.Csv;

/// <summary>Units as tables write them, in a heading or after a number.</summary>
internal static partial class CsvUnit
{
    /// <summary>Without brackets. A dash stands for no unit.</summary>
    public static string Bare(string unit)
    {
        string bare = unit.Trim('(', ')', '（', '）', '[', ']', ' ');
        return bare is "-" or "–" ? "" : bare;
    }

    public static bool IsKnown(string unit) => IsCount(unit) || One(unit) is not null;

    public static bool IsCount(string unit) => CountWord().IsMatch(unit);

    /// <summary>The seconds in a unit; null if it is not one of time.</summary>
    public static double? Seconds(string unit) =>
        One(unit)?.In(Dimension.Seconds) ?? One(unit.ToLowerInvariant())?.In(Dimension.Seconds);

    /// <summary>The molecules a second in a unit such as 1/min or 1e3/s; null if it is no rate.</summary>
    public static double? PerSecond(string unit) =>
        new[] { One(unit), Positive(unit), One(Lowered(unit)) }
            .Select(one => one?.In(Dimension.MoleculesPerSecond))
            .FirstOrDefault(rate => rate is not null);

    // In small letters, megahertz would pass for millihertz.
    private static string Lowered(string unit) =>
        unit.Contains("MH", StringComparison.Ordinal) ? unit : unit.ToLowerInvariant();

    private static Quantity? One(string unit) => unit == "" ? null : Positive($"1 {unit}");

    private static Quantity? Positive(string text) =>
        Quantity.TryParse(text, out Quantity quantity, out _) && quantity.Value > 0 ? quantity : null;

    [GeneratedRegex(@"\A(molecules?|counts?|cop(y|ies))\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CountWord();
}
