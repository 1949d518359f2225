using System.Text.RegularExpressions;
using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Formats.Csv;

/// <summary>A column of times, in any unit of time.</summary>
internal static partial class CsvTime
{
    public static bool IsTime(CsvHeading heading) =>
        TimeName().IsMatch(heading.Name) && !UnitColumns.IsHeadingOfUnits(heading);

    /// <summary>In s.</summary>
    public static double[] Read(NumericCsv csv, int column) => Read(csv, column, out _);

    /// <summary>In s, and whether the file has them so.</summary>
    public static double[] Read(NumericCsv csv, int column, out bool isInSeconds)
    {
        CsvHeading? heading = csv.Header?[column];
        string? unit = heading is null ? null : heading.Unit ?? TimeName().Match(heading.Name).Groups["unit"].Value;
        (double[] times, double[] sizes, _) = CsvColumn.Read(csv, column, CsvMeasure.Time, unit);
        isInSeconds = sizes.All(seconds => seconds == 1);
        for (int row = 0; row < times.Length; row++)
        {
            double seconds = sizes[row];
            times[row] =
                seconds == 1
                    ? times[row]
                    : OutputTimes.AsTyped(Math.Clamp(times[row] * seconds, -1, 2 * Limits.Seconds));
            if (times[row] is < 0 or > Limits.Seconds)
            {
                throw csv.Fault(
                    row,
                    column,
                    $"{csv.Quoted(row, column)} is out of range; "
                        + Invariant($"times run from 0, when the symbol starts, to {Limits.Seconds:0e0} s")
                );
            }
        }

        return times;
    }

    [GeneratedRegex(
        @"^(?:(?:elapsed[\s_]*)?(?:times?|t)(?:[\s_/,.]+(?:in[\s_]+)?(?<unit>\w+))?"
            + "|time(?<unit>s|ms|sec|min)|(?<unit>seconds|milliseconds|minutes|hours))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimeName();
}
