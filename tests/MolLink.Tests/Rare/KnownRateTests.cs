using System.Globalization;
using MolLink.Numerics;
using MolLink.Tests.Support;

namespace MolLink.Tests.Rare;

/// <summary>Rates from 1e-8 to 1e-10, against the formulas of <see cref="PoissonLinks"/>.</summary>
public sealed class KnownRateTests
{
    private const int Trials = 4000;

    /// <summary>The manual's figures are from more.</summary>
    private static readonly int Seeds = int.Parse(
        Environment.GetEnvironmentVariable("MOLLINK_TEST_SEEDS") ?? "1",
        CultureInfo.InvariantCulture
    );

    [Theory]
    [InlineData("levels")]
    [InlineData("interferers")]
    [InlineData("steady start")]
    public void The_master_equation_gives_both_rates_and_the_confusion(string name)
    {
        KnownLink known = PoissonLinks.Named(name);
        ErrorRate rate = Rare(known, seed: 1, trials: 100, samples: false);

        Assert.True(rate is { IsSolved: true, IsUpperBound: false });
        Assert.Equal(known.Ber, rate.Ber, 1e-6 * known.Ber);
        Assert.Equal(known.Ser, rate.Ser, 1e-6 * known.Ser);
        foreach ((int sent, double[] row) in (known.Confusion ?? []).Index())
        {
            Assert.All(row.Index(), cell =>
                Assert.Equal(cell.Item, rate.Confusion(sent, cell.Index), 1e-20 + (1e-6 * cell.Item))
            );
        }
    }

    [Theory]
    [InlineData("limit with a background")]
    [InlineData("limit with interferers")]
    [InlineData("limit of levels in a stream")]
    [InlineData("stream with a reset")]
    public void A_sampled_rate_is_trusted_and_right(string name) => AssertCovered(name, Seeds);

    [Theory]
    [NeedsTime]
    [InlineData("levels", 1)]
    [InlineData("steady start", 1)]
    [InlineData("stream of given symbols", 1)]
    [InlineData("stream that remembers", 1)]
    [InlineData("stream that loses its enzyme", 1)]
    [InlineData("interferers", 2)]
    [InlineData("stream read by its rise", 2)]
    [InlineData("limit with a background", 3)]
    [InlineData("limit of levels in a stream", 3)]
    public void Trusted_intervals_cover_the_truth(string name, int seeds) =>
        AssertCovered(name, Math.Max(seeds, Seeds));

    [Fact]
    public void The_best_thresholds_of_a_counter_give_the_limit_of_levels()
    {
        Scenario scenario = PoissonLinks.Parse(
            "receiver.output=L + C",
            "transmitter.release=[0.1/s,4/s,14/s]",
            "transmitter.priors=[0.1,0.2,0.7]",
            "decision.threshold=best"
        );
        ErrorRateResult result = new Link(scenario).ErrorRates(
            new() { Rare = true, Trials = 100 },
            cancellation: TestContext.Current.CancellationToken
        );

        Assert.InRange(result["limit"][^1].Ber, 1e-10, 1e-7);
        Assert.All(result["limit"].Zip(result["circuit"]), pair =>
            Assert.Equal(pair.First.Ber, pair.Second.Ber, 1e-6 * pair.First.Ber)
        );
    }

    [Fact]
    public void A_stream_too_long_to_tune_is_refused_for_the_detectors_that_are_tuned()
    {
        var link = new Link(PoissonLinks.Parse("stream.period=10s", "stream.length=257"));
        ErrorRateResult Run(string detector) =>
            link.ErrorRates(
                new()
                {
                    Rare = true,
                    Trials = 2,
                    Detectors = [detector],
                },
                cancellation: TestContext.Current.CancellationToken
            );
        ScenarioException refusal = Assert.Throws<ScenarioException>(() => Run("circuit"));

        Assert.Equal("stream.length", refusal.Key);
        Assert.Contains("send shorter streams", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(2, Run("limit").Trials);
    }

    private static void AssertCovered(string name, int seeds)
    {
        KnownLink known = PoissonLinks.Named(name);
        ErrorRate[] rates = [.. Enumerable.Range(1, seeds).Select(seed => Rare(known, seed, Trials, samples: true))];
        ErrorRate[] trusted = [.. rates.Where(rate => !rate.IsUpperBound)];
        int missed = rates.Count(rate => known.Ber < rate.Low || known.Ber > rate.High);
        double worst = trusted.Select(rate => Math.Abs((rate.Ber / known.Ber) - 1)).DefaultIfEmpty().Max();
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{name}: {trusted.Length} of {seeds} trusted, {missed} missed, and the worst is {worst:P0} off."
        );

        Assert.InRange(known.Ber, 1e-11, 1e-7);
        Assert.InRange(trusted.Length, 0.8 * seeds, seeds);
        Assert.True(missed == 0 || BinomialInterval.Lower(missed, trusted.Length, 1e-3) <= 0.05);
        foreach (ErrorRate rate in trusted)
        {
            Assert.Equal(known.Detector != "limit", rate.WasSearched);
            Assert.Equal(known.Ber, rate.Ber, Reference.StandardErrors * (rate.High - rate.Low) / 3.92);
            Assert.Equal(known.Ser, rate.Ser, Reference.StandardErrors * (rate.SerHigh - rate.SerLow) / 3.92);
            AssertConfusion(known, rate);
        }
    }

    /// <summary>No cell's part in the symbol error rate is less sure than the whole.</summary>
    private static void AssertConfusion(KnownLink known, ErrorRate rate)
    {
        double tolerance = Reference.StandardErrors * (rate.SerHigh - rate.SerLow) / 3.92;
        foreach ((int sent, double[] row) in (known.Confusion ?? []).Index())
        {
            double prior = known.Scenario.Transmitter.Priors?[sent] ?? 1.0 / row.Length;
            Assert.All(row.Index(), cell =>
                Assert.Equal(cell.Item, rate.Confusion(sent, cell.Index), tolerance / prior)
            );
        }
    }

    private static ErrorRate Rare(KnownLink known, int seed, int trials, bool samples) =>
        new Link(known.Scenario).ErrorRates(
            new()
            {
                Rare = true,
                Trials = trials,
                Seed = (ulong)seed,
                AlwaysSamples = samples,
                Detectors = [known.Detector],
            },
            cancellation: TestContext.Current.CancellationToken
        )[known.Detector][^1];
}
