using System.Globalization;
using MathNet.Numerics.Distributions;
using MolLink.Detection;
using MolLink.Numerics;
using MolLink.Tests.Channel;
using MolLink.Tests.Support;

namespace MolLink.Tests.Experiments;

public class IntervalTests
{
    [Fact]
    public void No_error_in_a_thousand_trials_has_the_known_bounds()
    {
        Assert.Equal(2.991e-3, BinomialInterval.Upper(0, 1000, 0.05), 5e-7);
        Assert.Equal(0, BinomialInterval.Of(0, 1000).Low);
        Assert.Equal(3.682e-3, BinomialInterval.Of(0, 1000).High, 5e-7);
    }

    /// <summary>Exact sums over every outcome, for symbols whose error rates are alike and unlike.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(1000)]
    public void Intervals_cover_at_few_or_no_errors(int each)
    {
        int most = Math.Min(each, 60);
        (double Low, double High)[] intervals =
        [
            .. Enumerable.Range(0, (2 * most) + 1).Select(errors => BinomialInterval.Of(errors, 2 * each)),
        ];
        double[] rates =
        [
            0,
            .. Enumerable.Range(0, 40).Select(step => Math.Min(1, 20.0 / each) * Math.Pow(0.85, step)),
        ];
        double[] Chances(double rate) =>
            [.. Enumerable.Range(0, most + 1).Select(errors => Binomial.PMF(rate, each, errors))];
        foreach (
            (double rate0, double rate1) in rates.SelectMany(rate =>
                new[] { (rate, rate), (0, rate), (rate / 5, rate) }
            )
        )
        {
            double truth = (rate0 + rate1) / 2;
            double[] second = Chances(rate1);
            double covered = Chances(rate0)
                .SelectMany(
                    (chance0, errors0) =>
                        second.Select(
                            (chance1, errors1) =>
                                intervals[errors0 + errors1] is var (low, high) && low <= truth && truth <= high
                                    ? chance0 * chance1
                                    : 0
                        )
                )
                .Sum();
            Assert.True(covered >= 0.95, $"Rates {rate0} and {rate1} are covered {covered} of the time.");
        }
    }

    [Fact]
    [NeedsPython("scipy")]
    public void Intervals_match_SciPy_at_every_size()
    {
        long[] sizes = [2, 20, 20_000, 4_000_000, 90_000_000, 200_000_000, 20_000_000_000, 2_000_000_000_000];
        (long Errors, long Trials)[] cases =
        [
            .. sizes.SelectMany(trials =>
                new[] { 1, 2, 10, 1000, 30_000, 999_999, 1_000_001, trials / 2, trials - 1 }
                    .Where(errors => errors < trials)
                    .Select(errors => (errors, trials))
            ),
        ];
        const string Script = """
            import sys
            from scipy.optimize import brentq
            from scipy.stats import binom
            for case in sys.argv[1:]:
                k, n = map(float, case.split())
                step = 12 * (min(k, n - k) + 1) ** 0.5 / n
                solve = lambda f: brentq(f, max(0, k / n - step), min(1, k / n + step), xtol=1e-300)
                print(solve(lambda p: binom.sf(k - 1, n, p) - 0.025), solve(lambda p: binom.cdf(k, n, p) - 0.025))
            """;
        string[] lines = Python
            .Run("scipy", Script, cases.Select(known => $"{known.Errors} {known.Trials}"))
            .Split('\n');
        Assert.All(cases, (known, i) =>
        {
            double[] expected =
            [
                .. lines[i].Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            ];
            (double low, double high) = BinomialInterval.Of(known.Errors, known.Trials);
            Assert.Equal(expected[0], low, 1e-3 * (expected[1] - expected[0]));
            Assert.Equal(expected[1], high, 1e-3 * (expected[1] - expected[0]));
        });
    }

    [Fact]
    public void Poisson_counts_of_12_and_40_have_the_known_limit()
    {
        Assert.Equal(23.256, CountingLimit.BestThreshold(12, 40), 5e-4);
        Assert.Equal(2.0141e-3, CountingLimit.ErrorRate(40, 12), 5e-8);
        Link link = Runs.QuickLink("transmitter.release=[6/s,20/s] decision.until=2s");
        Assert.Equal(2.0141e-3, link.Ber(new() { Detectors = ["limit"] }).Rates[^1].Ber, 5e-8);
    }

    [Fact]
    public void The_limit_is_half_the_overlap_of_the_two_distributions()
    {
        var random = new Random(1);
        for (int i = 0; i < 200; i++)
        {
            double mean0 = Math.Exp((12 * random.NextDouble()) - 6),
                mean1 = Math.Exp((12 * random.NextDouble()) - 6);
            double overlap = Enumerable
                .Range(0, 1000)
                .Sum(count => Math.Min(Poisson.PMF(mean0, count), Poisson.PMF(mean1, count)));
            Links.AssertClose(overlap / 2, CountingLimit.ErrorRate(mean0, mean1), 1e-9);
        }
    }
}
