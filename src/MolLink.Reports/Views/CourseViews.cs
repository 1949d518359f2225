using MolLink.Formats;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>Tables and figures of time courses, for links and models alike.</summary>
internal static class CourseViews
{
    private const int MostTracesDrawn = 10,
        MostPanels = 12;

    public static Table Data(SimulationResult result)
    {
        int traces = result.Courses.Select(course => course.Traces.Count).FirstOrDefault();
        var table = new Table(
            "simulate",
            [
                "symbol",
                "time",
                "quantity",
                "mean",
                "sd",
                .. Enumerable.Range(1, traces).Select(trace => Invariant($"trace{trace}")),
            ]
        );
        foreach ((int symbol, int time, TimeCourse[] courses) in Rows(result))
        {
            foreach (TimeCourse course in courses)
            {
                table.Add([
                    symbol,
                    result.Times[time],
                    course.Quantity,
                    course.Mean[time],
                    course.StandardDeviation[time],
                    .. course.Traces.Select(trace => (Cell)trace[time]),
                ]);
            }
        }

        return table;
    }

    public static Table Readable(SimulationResult result, Axis clock, bool withSymbol)
    {
        if (result.Courses.Any(course => course.Traces.Count > 0))
        {
            return Data(result);
        }

        int skipped = withSymbol ? 0 : 1;
        string[] leading = ["symbol", $"time ({clock.Unit})"];
        var table = new Table(
            "simulate",
            Table.Distinct([.. leading[skipped..], .. result.Courses.Select(course => course.Quantity).Distinct()])
        );
        foreach ((int symbol, int time, TimeCourse[] courses) in Rows(result))
        {
            Cell[] row =
            [
                symbol,
                result.Times[time],
                .. courses.Select(course =>
                    (Cell)(
                        ((Cell)course.Mean[time]).ToString(4)
                        + (
                            DeterministicRun.IsSolution(result)
                                ? ""
                                : $" ± {((Cell)course.StandardDeviation[time]).ToString(2)}"
                        )
                    )
                ),
            ];
            table.Add(row.AsSpan(skipped));
        }

        return table;
    }

    /// <param name="result">Of trials or of the rate equations.</param>
    /// <param name="subject">Such as " of symbol 1".</param>
    public static string Summary(SimulationResult result, string subject) =>
        DeterministicRun.IsSolution(result)
            ? $"The solution of the rate equations{subject}."
            : "Mean ± standard deviation over "
                + $"{Captions.Trials(result.Trials)}{subject}{(result.Stop == StopReason.Cancelled ? "; the run was interrupted" : "")}.";

    /// <summary>A panel for each quantity that is given an axis.</summary>
    public static IEnumerable<FigureBlock> Figures(
        IReadOnlyList<Swept<SimulationResult>> results,
        int mostPoints,
        Axis clock,
        Func<string, Axis?> axisOf,
        Func<Swept<SimulationResult>, TimeCourse, string?> nameOf
    )
    {
        var shown = Captions.AtMost(mostPoints, results);
        string[] quantities =
        [
            .. shown
                .SelectMany(swept => swept.Result.Courses)
                .Select(course => course.Quantity)
                .Distinct()
                .Where(quantity => axisOf(quantity) is not null),
        ];
        bool isSolution = DeterministicRun.IsSolution(shown[0].Result);
        Chart ChartOf(string quantity)
        {
            var curves = shown.SelectMany(swept =>
                swept
                    .Result.Courses.Where(course => course.Quantity == quantity)
                    .Select(course => (swept, swept.Result.Times, course))
            );
            return new Chart(
                clock,
                axisOf(quantity)!,
                [
                    .. curves.SelectMany(
                        (curve, colour) =>
                        {
                            (Swept<SimulationResult> swept, IReadOnlyList<double> times, TimeCourse course) = curve;
                            var band = new Band(
                                [.. course.Mean.Zip(course.StandardDeviation, (mean, sd) => mean - sd)],
                                [.. course.Mean.Zip(course.StandardDeviation, (mean, sd) => mean + sd)]
                            );
                            return course
                                .Traces.Take(MostTracesDrawn)
                                .Select(trace => new Series(null, times, trace)
                                {
                                    Colour = colour,
                                    Dash = 0,
                                    Faint = true,
                                })
                                .Append(
                                    new Series(nameOf(swept, course), times, course.Mean)
                                    {
                                        Colour = colour,
                                        Band = isSolution ? null : band,
                                    }
                                );
                        }
                    ),
                ]
            );
        }

        if (quantities.Length > 0)
        {
            string what = isSolution
                ? "The solution of the rate equations."
                : "Means over trials; a band spans one standard deviation each way.";
            string traces = shown[0].Result.Courses.Any(course => course.Traces.Count > 0)
                ? " Thin lines are single trials."
                : "";
            string cut =
                quantities.Length > MostPanels
                    ? Invariant($" The figure shows the first {MostPanels} quantities.")
                    : "";
            yield return new FigureBlock(
                new Figure("simulate", [.. quantities.Take(MostPanels).Select(ChartOf)]),
                $"{what}{traces}{cut}{Captions.Showing(shown.Length, results.Count)}"
            );
        }
    }

    private static IEnumerable<(int Symbol, int Time, TimeCourse[] Courses)> Rows(SimulationResult result) =>
        result
            .Courses.GroupBy(course => course.Symbol, (symbol, courses) => (Symbol: symbol, Courses: courses.ToArray()))
            .SelectMany(group =>
                Enumerable.Range(0, result.Times.Count).Select(time => (group.Symbol, time, group.Courses))
            );
}
