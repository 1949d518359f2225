using System.Text.RegularExpressions;
using MolLink.Experiments;
using MolLink.Formats.Text;
using MolLink.Units;
using static System.FormattableString;

namespace MolLink.Formats.Csv;

/// <summary>A column of times, with its unit in its heading.</summary>
internal static partial class CsvTime
{
    public static bool IsTime(CsvHeading heading) => TimeName().IsMatch(heading.Name);

    /// <summary>The seconds in the column's unit.</summary>
    public static double Seconds(NumericCsv csv, int column)
    {
        string? unit = csv.Header?[column] is not { } heading ? null : heading.Unit ?? TimeName().Match(heading.Name).Groups["unit"].Value;
        double? SecondsIn(string name) => Quantity.TryParse($"1 {name}", out Quantity one, out _) && one.Value > 0 ? one.In(Dimension.Seconds) : null;
        return string.IsNullOrEmpty(unit) ? 1 : SecondsIn(unit) ?? SecondsIn(unit.ToLowerInvariant())
            ?? throw new ScenarioException(null, $"{csv.NameOf(column)}: \"{Spelling.Excerpt(unit)}\" is not a unit of time, such as s, ms or min", csv.Place);
    }

    /// <summary>In s.</summary>
    public static double[] Read(NumericCsv csv, int column)
    {
        double seconds = Seconds(csv, column);
        double[] times = csv.Numbers(column);
        for (int row = 0; row < times.Length; row++)
        {
            times[row] = seconds == 1 ? times[row] : OutputTimes.AsTyped(Math.Clamp(times[row] * seconds, -1, 2 * Limits.Seconds));
            if (times[row] is < 0 or > Limits.Seconds)
            {
                throw csv.Fault(row, column, Invariant($"{csv.Quoted(row, column)} is out of range; times run from 0, when the symbol starts, to {Limits.Seconds:0e0} s"));
            }
        }

        return times;
    }

    [GeneratedRegex(@"^(?:(?:elapsed[\s_]*)?(?:times?|t)(?:[\s_/,.]+(?:in[\s_]+)?(?<unit>\w+))?|time(?<unit>s|ms|sec|min)|(?<unit>seconds|milliseconds|minutes|hours))$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeName();
}
