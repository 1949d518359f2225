using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace MolLink.Tests.Simulation;

/// <summary>Each check fails a correct simulator about once in 100,000 seeds.</summary>
internal static class Statistics
{
    private const double StandardErrors = 4.5,
        Significance = 1e-5,
        LeastExpected = 10;

    public static void AssertMean(double expected, IEnumerable<double> sample)
    {
        var seen = new RunningStatistics(sample);
        Assert.Equal(expected, seen.Mean, StandardErrors * Math.Sqrt(seen.Variance / seen.Count));
    }

    public static void AssertSameMean(IEnumerable<double> first, IEnumerable<double> second)
    {
        RunningStatistics a = new(first),
            b = new(second);
        Assert.Equal(a.Mean, b.Mean, StandardErrors * Math.Sqrt((a.Variance / a.Count) + (b.Variance / b.Count)));
    }

    /// <summary>Pearson's test, with the rare outcomes pooled.</summary>
    public static void AssertDistribution<T>(IReadOnlyDictionary<T, double> chances, IEnumerable<T> sample)
        where T : notnull
    {
        Dictionary<T, int> seen = sample.CountBy(outcome => outcome).ToDictionary();
        Assert.All(seen.Keys, outcome =>
            Assert.True(chances.GetValueOrDefault(outcome) > 0, $"{outcome} cannot happen.")
        );
        int size = seen.Values.Sum();
        List<(double Expected, double Seen)> cells = [];
        foreach ((T outcome, double chance) in chances.OrderBy(pair => pair.Value))
        {
            if (cells.Count == 0 || cells[^1].Expected >= LeastExpected)
            {
                cells.Add((0, 0));
            }

            cells[^1] = (cells[^1].Expected + (chance * size), cells[^1].Seen + seen.GetValueOrDefault(outcome));
        }

        double statistic = cells.Sum(cell => Math.Pow(cell.Seen - cell.Expected, 2) / cell.Expected);
        Assert.True(
            1 - ChiSquared.CDF(cells.Count - 1, statistic) > Significance,
            $"Chi-squared is {statistic} over {cells.Count} cells."
        );
    }

    public static Dictionary<int, double> PoissonChances(double mean) =>
        Enumerable.Range(0, 100).ToDictionary(count => count, count => Poisson.PMF(mean, count));
}
