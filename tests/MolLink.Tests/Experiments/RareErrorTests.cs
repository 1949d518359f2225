using System.Globalization;
using MathNet.Numerics.Distributions;
using MolLink.Numerics;
using MolLink.Studies;
using MolLink.Tests.Support;
using MolLink.Trials;

namespace MolLink.Tests.Experiments;

public sealed class RareErrorTests
{
    // Its output is the number of arrivals.
    private const string Counter = """
        [transmitter]
        kind = "poisson"
        voxel = [1, 1, 1]
        release = ["1.2 /s", "4 /s"]
        [medium]
        voxels = [1, 1, 1]
        voxel_width = "1 um"
        [receiver]
        voxel = [1, 1, 1]
        input = "L"
        output = "L + C"
        [reactions]
        "L -> C" = "1 /s"
        [decision]
        until = "60 s"
        every = "20 s"
        """;

    // The same, in so many forms that its master equation is too large.
    private const string LargeCounter = """
        transmitter = { kind = "poisson", voxel = [1, 1, 1], release = ["0.12 /s", "0.4 /s"] }
        medium = { voxels = [1, 1, 1], voxel_width = "1 um" }
        receiver = { voxel = [1, 1, 1], input = "L", output = "L + A + B + C + D" }
        decision = { until = "600 s", every = "600 s" }
        [reactions]
        "L -> A" = "0.01 /s"
        "L -> B" = "0.01 /s"
        "L -> C" = "0.01 /s"
        "L -> D" = "0.01 /s"
        "A + B -> C + D" = "0.0001 /(molecule s)"
        "C + D -> A + B" = "0.0001 /(molecule s)"
        """;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_receiver_that_only_counts_reaches_the_limit_near_1e_minus_12(bool samples)
    {
        ErrorRateResult result = Rare(ScenarioFile.Parse(Counter), 10_000, samples: samples);

        Assert.InRange(result["limit"][^1].Ber, 5e-13, 2e-12);
        Assert.All(result["circuit"].Zip(result["limit"]).Skip(1), pair =>
            AssertWithinItsErrors(pair.Second.Ber, pair.First)
        );
    }

    [Fact]
    public void Over_many_seeds_the_intervals_cover_a_closed_form_that_the_reactions_noise_enters()
    {
        // C is a Poisson count too: each arrival has become one by time t with a known chance.
        const int Runs = 40;
        Scenario scenario = ScenarioFile.Parse(
            Counter,
            "receiver.output=C",
            "reactions.L -> C=0.05/s",
            "decision.threshold=95 molecules",
            "decision.every=60s"
        );
        double exposure = 60 - ((1 - Math.Exp(-3)) / 0.05),
            truth =
                (
                    MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(96, 1.2 * exposure)
                    + Poisson.CDF(4 * exposure, 95)
                ) / 2;

        ErrorRate[] rates =
        [
            .. Enumerable.Range(1, Runs).Select(seed => Rare(scenario, 10_000, (ulong)seed)["circuit"][^1]),
        ];
        int trusted = rates.Count(rate => !rate.IsUpperBound),
            missed = rates.Count(rate => truth < rate.Low || truth > rate.High);

        Assert.InRange(truth, 1e-10, 1e-8);

        // A bound that is not trusted always covers, so only the others count, and there must be enough of them.
        Assert.InRange(trusted, 0.9 * Runs, Runs);
        Assert.True(BinomialInterval.Lower(missed, trusted, 1e-3) <= 0.05, $"{missed} of {trusted} missed.");
        TestContext.Current.TestOutputHelper!.WriteLine($"{missed} of {trusted} trusted intervals missed.");
        Simulation.Statistics.AssertMean(truth, rates.Where(rate => !rate.IsUpperBound).Select(rate => rate.Ber));
    }

    [Fact]
    public void On_the_papers_circuit_it_matches_the_references_counts()
    {
        IReadOnlyList<ErrorRate> rates = Rare(
            ScenarioFile.Load("paper", "decision.until=700s", "decision.every=50s"),
            4000
        )["circuit"];

        Assert.All(
            Reference.Values("paper-circuit.csv", "ber:circuit").Where(expected => expected.Time is >= 500 and <= 700),
            expected =>
                AssertWithinItsErrors(
                    expected.Mean,
                    rates.Single(rate => rate.Time == expected.Time),
                    Math.Sqrt(Math.Max(expected.Mean, 1.0 / expected.Trials) / expected.Trials)
                )
        );
    }

    [Fact]
    [NeedsTime]
    public void The_papers_late_false_alarms_have_a_trusted_rate_near_1e_minus_9()
    {
        Scenario scenario = ScenarioFile.Load(
            "paper",
            "decision.until=1000s",
            "decision.every=1000s",
            "decision.threshold=14 molecules"
        );
        ErrorRate rate = Rare(scenario, 4000)["circuit"][^1];

        Assert.False(rate.IsUpperBound);
        Assert.InRange(rate.Ber, 5e-10, 3e-9);
        Assert.True(rate.Shares.Values[1] > 10 * rate.Shares.Values[2], "Most errors are to be false alarms.");
    }

    [Fact]
    [NeedsTime]
    public void The_papers_late_false_alarms_match_a_count_of_two_million_trials()
    {
        // From: ber paper-reactions --trials 1e6, with these settings and transmitter.mrna=[20,20].
        const double Counted = 58,
            Trials = 2e6;
        Scenario scenario = ScenarioFile.Load(
            "paper-reactions",
            "decision.until=1000s",
            "decision.every=1000s",
            "decision.threshold=5 molecules"
        );
        ErrorRate rate = Rare(scenario, 2000)["circuit"][^1];

        AssertWithinItsErrors(Counted / Trials / 2, rate, Math.Sqrt(Counted) / Trials / 2);
    }

    [Fact]
    public void A_time_limit_that_ends_the_tuning_gives_the_bound_of_plain_trials()
    {
        var options = new ErrorRateOptions
        {
            Rare = true,
            TimeLimit = TimeSpan.FromTicks(1),
            AlwaysSamples = true,
        };
        var trials = new ScoredTrials(
            ErrorRateRun.Compile(new LinkModel(ScenarioFile.Parse(Counter), Token), options),
            options
        );
        trials.PrepareSamplers(TimeSpan.Zero, Token);
        ErrorRate rate = trials.Run(new TrialRange(0, 200), Token)[0].At(3, 400);

        Assert.True(trials.TuningWasCutShort);
        Assert.True(rate is { IsUpperBound: true, Ber: > 1e-3 and < 0.02 });
    }

    [Fact]
    public void For_exact_it_matches_the_references_posterior_error_and_goes_on_below_it()
    {
        ErrorRateResult result = Rare(
            ScenarioFile.Load("paper", "receiver.back_end=false", "decision.until=450s", "decision.every=50s"),
            150
        );

        Assert.All(Reference.Values("paper-front-end.csv", "ber:exact"), expected =>
            AssertWithinItsErrors(
                expected.Mean,
                result["exact"].Single(rate => rate.Time == expected.Time),
                expected.Sd / Math.Sqrt(expected.Trials)
            )
        );
        Assert.True(
            result["exact"][^1] is { IsUpperBound: false, High: < 1e-5 } last && last.Low > result["limit"][^1].Ber
        );
    }

    [Theory]
    [InlineData("circuit")]
    [InlineData("exact")]
    public void With_on_off_keying_it_is_never_below_the_limit(string detector)
    {
        Scenario scenario =
            detector == "circuit"
                ? ScenarioFile.Parse(
                    Counter,
                    "transmitter.release=[\"0/s\",\"0.4/s\"]",
                    "decision.threshold=0 molecules"
                )
                : ScenarioFile.Load(
                    "paper",
                    "receiver.back_end=false",
                    "transmitter.mrna=[0,120]",
                    "decision.until=250s",
                    "decision.every=250s"
                );
        ErrorRateResult result = Rare(scenario, 2000);
        (ErrorRate rate, double limit) = (result[detector][^1], result["limit"][^1].Ber);

        Assert.False(rate.IsUpperBound);
        AssertWithinItsErrors(detector == "circuit" ? limit : Math.Max(limit, rate.Ber), rate);
        Assert.InRange(rate.Ber, 0, 1e-6);
    }

    [Fact]
    public void Too_few_weights_are_called_untrustworthy_and_give_a_true_bound()
    {
        using var scratch = new Scratch();
        Command run = Command.Ok("ber --rare --trials 8 --format csv", scratch.Write("large.toml", LargeCounter));
        Dictionary<string, string> row = run.Rows.Last(row => row["detector"] == "circuit");

        Assert.Contains("cannot be trusted", run.Error, StringComparison.Ordinal);
        Assert.Equal(("bound", "0", row["high"]), (row["status"], row["low"], row["ber"]));
        Assert.InRange(double.Parse(row["ber"], CultureInfo.InvariantCulture), 1e-12, 1);
    }

    [Theory]
    [InlineData(Counter, "exact")]
    [InlineData(LargeCounter, "trusted")]
    public void One_seed_gives_the_same_bytes_on_any_threads_and_the_resolved_scenario_repeats_it(
        string toml,
        string status
    )
    {
        using var scratch = new Scratch();
        string file = scratch.Write("counter.toml", toml);
        Command first = Command.Ok("ber --rare --trials 500 --threads 1 --format csv", file, "--out", scratch["run"]);

        Assert.Equal(status, first.Rows.Last(row => row["detector"] == "circuit")["status"]);
        Assert.Equal(first.Out, Command.Ok("ber --threads 7 --format csv", scratch["run/resolved.toml"]).Out);
    }

    [Theory]
    [InlineData("--errors 10", "give trials or a time limit")]
    [InlineData("--method rdme", "rdme")]
    public void What_it_cannot_do_is_refused(string options, string message) =>
        Assert.Contains(message, Command.Refusal($"ber paper --rare {options}"), StringComparison.Ordinal);

    private static ErrorRateResult Rare(Scenario scenario, int trials, ulong seed = 1, bool samples = true) =>
        new Link(scenario).ErrorRates(
            new()
            {
                Rare = true,
                Trials = trials,
                Seed = seed,
                AlwaysSamples = samples,
            },
            cancellation: Token
        );

    private static void AssertWithinItsErrors(double expected, ErrorRate rate, double errorOfExpected = 0)
    {
        Assert.False(rate.IsUpperBound);
        Assert.Equal(
            expected,
            rate.Ber,
            Reference.StandardErrors * double.Hypot((rate.High - rate.Low) / 3.92, errorOfExpected)
        );
    }
}
