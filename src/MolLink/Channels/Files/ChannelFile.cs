using MolLink.Formats.Csv;
using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Channels;

/// <summary>
/// Reads rates against time: a column for each symbol, or rows for each as <c>mollink channel</c> writes them.
/// </summary>
internal static class ChannelFile
{
    public const string Key = "channel.file";

    /// <summary>A curve for each symbol, from time 0 to its last row.</summary>
    /// <param name="path">The file.</param>
    /// <param name="fewest">How many curves the channel needs.</param>
    /// <param name="notices">Is told of columns that were skipped or read in doubt.</param>
    public static ArrivalRate[] Load(string path, int fewest = 2, List<string>? notices = null)
    {
        if (!File.Exists(path))
        {
            throw new ScenarioException(Key, $"there is no file \"{path}\"");
        }

        NumericCsv csv = NumericCsv.Load(path);
        if (csv.Lines.Count > Limits.MeasuredRows)
        {
            throw new ScenarioException(
                null,
                Invariant(
                    $"there are {csv.Lines.Count:N0} rows, and the limit for a channel is {Limits.MeasuredRows:N0}"
                ),
                path
            );
        }

        int[] columns = [.. Enumerable.Range(0, csv.Width)],
            rows = [.. Enumerable.Range(0, csv.Lines.Count)];
        int[] Named(string name) =>
            [
                .. columns.Where(column =>
                    csv.Header is { } header
                    && string.Concat(header[column].Name.Where(char.IsLetterOrDigit))
                        .Equals(name, StringComparison.OrdinalIgnoreCase)
                ),
            ];
        int time = TimeColumn(csv, path);
        double[] times = CsvTime.Read(csv, time, out bool isInSeconds);

        // An unnamed column beside named ones is a row number, or follows a trailing separator. One without any number
        // holds remarks.
        bool IsNamed(int column) => csv.Header?[column].Name is not "";
        int[] candidates = [.. columns.Except([time, .. Named("symbol")]).Where(IsNamed)];
        (int[] values, int[] doubtful) = RateColumns.Of(csv, candidates, Named("symbol") is [_] ? 1 : fewest);
        notices?.AddRange(
            doubtful.Select(column =>
                $"{csv.NameOf(column)} of {Key} is skipped as a remark; "
                + "if it holds rates, put their unit in its heading"
            )
        );
        if (Named("symbol") is not [var symbol])
        {
            ArrivalRate CurveOf(int column) =>
                Curve(csv, rows, time, times, Rates(csv, column, isInSeconds, notices), null);
            if (values.Length == 0)
            {
                throw new ScenarioException(null, "there is no column of rates", path);
            }

            return [.. SymbolColumns.Of(csv, values, time, fewest, notices).Select(CurveOf)];
        }

        bool IsTheRate(int column) =>
            RateHeading.Of(csv, column) is { NamesRate: true } heading && !heading.Stem.Any(char.IsDigit);
        if ((values.Length == 1 ? values : [.. columns.Where(IsTheRate)]) is not [var rate])
        {
            throw new ScenarioException(null, "beside symbol and time, expected one column named arrival_rate", path);
        }

        double[] rates = Rates(csv, rate, isInSeconds, notices),
            symbols = csv.Numbers(symbol);

        // Only in our own output is "arrivals" known to be the integral of the rate.
        double[]? arrived = Named("arrivals") is [var total] && Named("meank") is [_] ? csv.Numbers(total) : null;
        List<ArrivalRate> curves = [];
        foreach (IGrouping<double, int> group in rows.GroupBy(row => symbols[row]).OrderBy(group => group.Key))
        {
            if (group.Key != curves.Count)
            {
                throw csv.Fault(
                    group.First(),
                    symbol,
                    Invariant($"expected symbol {curves.Count}, not {csv.Quoted(group.First(), symbol)}; ")
                        + "symbols count from 0, without gaps"
                );
            }

            curves.Add(Curve(csv, [.. group], time, times, rates, arrived));
        }

        return [.. curves];
    }

    private static int TimeColumn(NumericCsv csv, string path)
    {
        if (csv.Header is not { } header)
        {
            return 0;
        }

        if (Enumerable.Range(0, csv.Width).Where(column => CsvTime.IsTime(header[column])).ToArray() is [var only])
        {
            return only;
        }

        string names = string.Join(", ", header.Take(12).Select(heading => $"\"{Spelling.Excerpt(heading.Name)}\""));
        throw new ScenarioException(null, $"expected one column named time; the header has {names}", path);
    }

    /// <summary>The unit in brackets, or else the one that ends the name.</summary>
    private static string? UnitOf(NumericCsv csv, int column, List<string>? notices)
    {
        RateHeading heading = RateHeading.Of(csv, column);
        if (csv.Header?[column].Unit is not [_, ..] stated)
        {
            if (heading.PossibleUnit is { } suffix)
            {
                notices?.Add(
                    $"{csv.NameOf(column)} of {Key}: \"{Spelling.Excerpt(suffix)}\" is taken as part of the "
                        + "name, not as a unit; give the unit in brackets, as in \"rate (1/s)\""
                );
            }

            return heading.Unit;
        }

        if (
            heading.Unit is { } ending
            && CsvUnit.PerSecond(ending) is { } size
            && CsvUnit.PerSecond(stated) is { } other
            && size != other
        )
        {
            string reason = $"the name says \"{ending}\", and its unit is \"{Spelling.Excerpt(stated)}\"";
            throw new ScenarioException(null, $"{csv.NameOf(column)}: {reason}; keep one of them", csv.Place);
        }

        return stated;
    }

    private static double[] Rates(NumericCsv csv, int column, bool timeIsInSeconds, List<string>? notices)
    {
        CsvColumn read = CsvColumn.Read(csv, column, CsvMeasure.Rate, UnitOf(csv, column, notices));
        if (!read.HasUnit && !timeIsInSeconds)
        {
            const string Reason = "time is not in seconds, so this needs its unit too, as in \"rate (1/s)\"";
            throw new ScenarioException(null, $"{csv.NameOf(column)}: {Reason}", csv.Place);
        }

        double[] rates = [.. read.Numbers.Zip(read.Sizes, (rate, perSecond) => rate * perSecond)];
        int row = Array.FindIndex(rates, rate => rate is < 0 or > Limits.Rate);
        if (row >= 0)
        {
            throw csv.Fault(
                row,
                column,
                Invariant($"{csv.Quoted(row, column)} is not a rate from 0 to {Limits.Rate:0e0} /s")
            );
        }

        return rates;
    }

    private static ArrivalRate Curve(
        NumericCsv csv,
        int[] rows,
        int time,
        double[] times,
        double[] rates,
        double[]? arrived
    )
    {
        List<RatePiece> pieces = times[rows[0]] > 0 ? [new(0, times[rows[0]], 0, 0, 0, 0)] : [];
        foreach ((int from, int to) in rows.Zip(rows.Skip(1)))
        {
            if (times[to] < times[from])
            {
                throw csv.Fault(
                    to,
                    time,
                    $"{csv.Quoted(to, time)} is earlier than {csv.Quoted(from, time)} "
                        + Invariant($"on line {csv.Lines[from]}; ")
                        + "each symbol's rows must be in order of time, and from one point of a sweep"
                );
            }

            // Two rows at one time are a jump.
            if (times[to] > times[from])
            {
                pieces.Add(Between(times[from], times[to], rates[from], rates[to], arrived?[to] - arrived?[from]));
            }
        }

        if (!(times[rows[^1]] > times[rows[0]]))
        {
            throw csv.Fault(rows[0], time, "a rate needs rows at two times or more");
        }

        return new([.. pieces], 0);
    }

    // A line; or, where the area is known, the parabola that has it. One that would dip below 0 gives way to the line,
    // scaled.
    private static RatePiece Between(double start, double end, double first, double last, double? area)
    {
        var line = new RatePiece(start, end, first, first + ((last - first) / 3), last - ((last - first) / 3), last);
        double bulge = area is { } known ? 2 * (Math.Max(0, known) - line.Area) / line.Length : 0;
        RatePiece parabola = line with { B1 = line.B1 + bulge, B2 = line.B2 + bulge };
        return parabola.Floor >= 0 ? parabola : line.Times(Math.Max(0, area ?? 0) / line.Area);
    }
}
