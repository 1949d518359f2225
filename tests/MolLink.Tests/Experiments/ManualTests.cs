using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using MolLink.Formats.Toml;
using MolLink.Numerics;
using MolLink.Tests.Support;

namespace MolLink.Tests.Experiments;

/// <summary>Holds the manual to the code.</summary>
public partial class ManualTests
{
    [Fact]
    public void The_librarys_example_prints_the_papers_error_rates()
    {
        using var printed = new StringWriter();
        Example(printed);
        double[][] rows =
        [
            .. printed
                .ToString()
                .Split('\n')
                .Where(line => line.StartsWith("circuit", StringComparison.Ordinal))
                .Select(line =>
                    line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        .Skip(1)
                        .Select(cell => double.Parse(cell, CultureInfo.CurrentCulture))
                        .ToArray()
                ),
        ];
        Assert.Equal(91, rows.Length);
        Assert.All(Reference.Values("paper-circuit.csv", "ber:circuit"), expected =>
        {
            double[] row = rows.Single(row => row[0] == expected.Time);
            Reference.AssertErrorRate(
                expected,
                new ErrorRate("circuit", row[0], RateEstimate.Exactly(row[1]), default)
                {
                    Trials = 20_000,
                    Errors = (long)Math.Round(row[1] * 20_000),
                }
            );
        });
    }

    [Fact]
    public void The_example_that_runs_is_the_one_in_the_manual()
    {
        string[] shown =
        [
            .. Page("library.md").SkipWhile(line => line != "```csharp").Skip(1).TakeWhile(line => line != "```"),
        ];
        IEnumerable<string> run = File.ReadLines(
                Path.Combine(Outside.Repository, "tests", "MolLink.Tests", "Experiments", ThisFile())
            )
            .SkipWhile(line => !line.StartsWith("    private static void Example(", StringComparison.Ordinal))
            .Skip(2)
            .TakeWhile(line => line != "    }")
            .Select(line => line[Math.Min(8, line.Length)..]);
        Assert.Equal(["using MolLink;", "", .. run], shown);
        Assert.InRange(shown.Length, 3, 10);
    }

    [Fact]
    public void The_manual_states_every_limit_at_its_value()
    {
        Dictionary<string, double> limits = typeof(Limits)
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .ToDictionary(
                field => field.Name,
                field => Convert.ToDouble(field.GetValue(null), CultureInfo.InvariantCulture)
            );
        limits[nameof(ScenarioDocument.LargestFile)] = ScenarioDocument.LargestFile;
        limits[nameof(Sweep.MostPoints)] = Sweep.MostPoints;
        Dictionary<string, double> stated = Page("limits.md")
            .Select(line => LimitRow().Match(line))
            .Where(row => row.Success)
            .ToDictionary(
                row => row.Groups["name"].Value,
                row => double.Parse(row.Groups["value"].Value, CultureInfo.InvariantCulture)
            );
        Assert.Equal(limits.OrderBy(limit => limit.Key), stated.OrderBy(limit => limit.Key));
    }

    private static void Example(TextWriter Console)
    {
        var link = new Link(ScenarioFile.Load("paper"));
        ErrorRateResult result = link.ErrorRates(new ErrorRateOptions { Trials = 10_000, Seed = 1 });

        Console.WriteLine("detector   time          ber          low         high");
        foreach (ErrorRate row in result.Rates)
        {
            Console.WriteLine($"{row.Detector, -8} {row.Time, 6} {row.Ber, 12:G5} {row.Low, 12:G5} {row.High, 12:G5}");
        }
    }

    private static string[] Page(string name) => File.ReadAllLines(Path.Combine(Outside.Repository, "docs", name));

    private static string ThisFile([CallerFilePath] string path = "") => Path.GetFileName(path);

    [GeneratedRegex(@"^\|[^|]+\| (?<value>[\d,e]+)[^|]*<!-- (?<name>\w+) --> \|")]
    private static partial Regex LimitRow();
}
