using System.Globalization;

namespace MolLink.Tests.Support;

/// <summary>One statistic from the independent program. <paramref name="Symbol"/> is null for an error rate.</summary>
internal sealed record ReferenceValue(int? Symbol, double Time, string Quantity, double Mean, double Sd, long Trials);

/// <summary>The tables of tests/reference.</summary>
internal static class Reference
{
    /// <summary>A correct program strays this far about once in 150,000 comparisons.</summary>
    public const double StandardErrors = 4.5;

    public static string PathOf(string file) => Path.Combine(Outside.Repository, "tests", "reference", file);

    /// <summary>Each row by the names in the header. A cell that is not a number reads as NaN.</summary>
    public static IReadOnlyList<Dictionary<string, double>> Numbers(string file) =>
        [.. Rows(file).Select(row => row.ToDictionary(cell => cell.Key, cell => Number(cell.Value)))];

    /// <summary>
    /// The rows of a table of statistics that hold one of these quantities, each of which must be there.
    /// </summary>
    public static IReadOnlyList<ReferenceValue> Values(string file, params string[] quantities)
    {
        ReferenceValue[] values =
        [
            .. Rows(file)
                .Where(row => quantities.Contains(row["quantity"]))
                .Select(row => new ReferenceValue(
                    row["symbol"] == "both" ? null : (int)Number(row["symbol"]),
                    Number(row["time"]),
                    row["quantity"],
                    Number(row["mean"]),
                    Number(row["sd"]),
                    (long)Number(row["trials"])
                )),
        ];
        Assert.Equal(quantities.Order(), values.Select(value => value.Quantity).Distinct().Order());
        return values;
    }

    /// <summary>Holds the means and standard deviations of a run to a table.</summary>
    public static void AssertCourses(string file, SimulationResult result, params string[] quantities) =>
        Assert.All(Values(file, quantities), expected =>
        {
            TimeCourse course = result[expected.Symbol!.Value, expected.Quantity];
            int time = result.Times.ToList().IndexOf(expected.Time);
            AssertSameCounts(
                (expected.Mean, expected.Sd, expected.Trials),
                (course.Mean[time], course.StandardDeviation[time], result.Trials),
                Kurtosis(course, time)
            );
        });

    /// <summary>Two samples of one quantity must agree in mean and, unless it is mostly 0, in spread.</summary>
    public static void AssertSameCounts(
        (double Mean, double Sd, long Trials) a,
        (double Mean, double Sd, long Trials) b,
        double kurtosis = 5
    )
    {
        double pooled = Math.Sqrt(((a.Sd * a.Sd * a.Trials) + (b.Sd * b.Sd * b.Trials)) / (a.Trials + b.Trials));
        double error = pooled * Math.Sqrt((1.0 / a.Trials) + (1.0 / b.Trials));

        // A count that is seen in a trial or two is far from normal: allow for its steps.
        Assert.Equal(a.Mean, b.Mean, (StandardErrors * error) + (2.0 / Math.Min(a.Trials, b.Trials)));
        if (Math.Abs(a.Mean) > 2 * a.Sd)
        {
            // The standard error of a standard deviation is sd sqrt((kurtosis - 1) / 4n).
            Assert.Equal(a.Sd, b.Sd, StandardErrors * error * Math.Sqrt((kurtosis - 1) / 4));
        }
    }

    /// <summary>
    /// Fisher's exact test that a run's errors and the table's come from one rate, which holds at few errors too.
    /// </summary>
    public static void AssertErrorRate(ReferenceValue expected, ErrorRate actual)
    {
        int theirs = (int)Math.Round(expected.Mean * expected.Trials),
            errors = theirs + (int)actual.Errors,
            trials = (int)(expected.Trials + actual.Trials);
        double[] chances =
        [
            .. Enumerable
                .Range(0, errors + 1)
                .Select(ours =>
                    Math.Exp(
                        Choose(errors, ours)
                            + Choose(trials - errors, (int)actual.Trials - ours)
                            - Choose(trials, (int)actual.Trials)
                    )
                ),
        ];
        double tail = Math.Min(chances[..((int)actual.Errors + 1)].Sum(), chances[(int)actual.Errors..].Sum());
        Assert.True(
            tail > 3.4e-6,
            $"At {actual.Time} s, {actual.Errors} errors in {actual.Trials} do not fit {theirs} in {expected.Trials}."
        );

        static double Choose(int n, int k) => MathNet.Numerics.SpecialFunctions.BinomialLn(n, k);
    }

    /// <summary>
    /// Measured where the run kept its trials, as it must for a quantity that is a constant but for rare jumps. Counts
    /// stay below 5.
    /// </summary>
    private static double Kurtosis(TimeCourse course, int time) =>
        course.Traces.Count == 0 || course.StandardDeviation[time] == 0
            ? 5
            : course.Traces.Average(trace =>
                Math.Pow((trace[time] - course.Mean[time]) / course.StandardDeviation[time], 4)
            );

    private static double Number(string cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static IEnumerable<Dictionary<string, string>> Rows(string file)
    {
        string[][] lines = [.. File.ReadLines(PathOf(file)).Select(line => line.Split(','))];
        Assert.True(lines.Length > 1, $"{file} has no rows.");
        return lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
    }
}
