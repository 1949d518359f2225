using System.Globalization;
using MolLink.Detection;
using MolLink.Studies;
using MolLink.Tests.Experiments;
using MolLink.Tests.Support;

namespace MolLink.Tests.Optimizing;

/// <summary>Holds the search on each kind of link to the closed form of a <see cref="LeakyCounter"/>.</summary>
public sealed class AnyLinkTests
{
    private static readonly Dictionary<string, LeakyCounter> Links = new()
    {
        ["levels"] = new(2, 12, 32, 60),
        ["priors"] = new(6, 18) { Priors = [0.85, 0.15] },
        ["interferer"] = new(3, 24) { Interferer = [0, 8] },
        ["background"] = new(2, 40) { Duration = 0.5, Background = 4 },
        ["steady start"] = new(1, 5, 12) { StartsSteady = true, Interferer = [0, 1] },
        ["transmitters, levels"] = new(2, 15, 42) { OtherTransmitter = [4, 19, 36], Priors = [0.2, 0.3, 0.5] },
        ["transmitters, steady background"] = new(1, 9)
        {
            OtherTransmitter = [2, 8],
            Background = 1,
            StartsSteady = true,
        },
        ["transmitters, interferer"] = new(3, 26) { OtherTransmitter = [6, 24], Interferer = [0, 6] },
        ["stream, levels"] = new(2, 22, 60) { Slots = 3, Priors = [0.5, 0.3, 0.2] },
        ["stream, interferer"] = new(2, 30)
        {
            Slots = 3,
            Interferer = [0, 6],
            Background = 2,
        },
        ["stream, steady start"] = new(2, 20) { Slots = 3, StartsSteady = true },
        ["stream, transmitters"] = new(2, 30) { Slots = 3, OtherTransmitter = [5, 24] },
        ["stream, reset"] = new(3, 20) { Slots = 4, IsReset = true },
        ["stream, everything"] = new(2, 30, 80)
        {
            Slots = 3,
            Priors = [0.3, 0.3, 0.4],
            Duration = 1.5,
            Background = 1,
            Interferer = [0, 4],
            OtherTransmitter = [4, 34, 74],
            StartsSteady = true,
            IsReset = true,
        },
    };

    private static readonly string[] Quick = ["levels", "priors", "interferer", "background", "stream, steady start"];

    public static TheoryData<string> Names => [.. Links.Keys];

    public static TheoryData<string> QuickNames => [.. Quick];

    public static TheoryData<string> SlowNames => [.. Links.Keys.Except(Quick)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_unsmoothed_estimate_is_the_error_rate_of_the_worst_transmitter(string name)
    {
        const int Rounds = 16;
        const double K = 0.8;
        LeakyCounter link = Links[name];
        (double[] thresholds, double exact) = link.BestThresholds(K);

        // Away from the best thresholds one transmitter is plainly the worst, so noise does not raise the maximum.
        if (link.OtherTransmitter is not null)
        {
            thresholds[0] -= 2;
            exact = link.WorstErrorRate(K, thresholds);
        }

        double[] counted =
        [
            .. StandInTests
                .RunRounds(ScenarioFile.Parse(link.Toml(K)), link.Time, 1024, Rounds)
                .Select(round => round.Evaluation.Errors(round.Run, blur: 0).At(thresholds)),
        ];

        double error = Math.Sqrt(counted.Sum(rate => Math.Pow(rate - counted.Average(), 2)) / (Rounds - 1) / Rounds);
        Assert.InRange(error, 0, 0.1 * exact);
        Assert.Equal(exact, counted.Average(), 4 * error);
    }

    [Theory]
    [MemberData(nameof(QuickNames))]
    public void The_result_is_as_good_as_the_best_of_a_scan(string name) => AssertAsGoodAsAScan(name);

    [Theory]
    [NeedsTime]
    [MemberData(nameof(SlowNames))]
    public void So_it_is_on_the_other_links(string name) => AssertAsGoodAsAScan(name);

    [Fact]
    public void A_stream_gets_about_the_shortest_period_that_meets_a_target() => AssertMetSoon("stream, reset", 0.04);

    [Theory]
    [NeedsTime]
    [InlineData("levels", 0.06)]
    [InlineData("interferer", 0.04)]
    [InlineData("stream, transmitters", 0.05)]
    public void A_target_is_met_about_as_soon_as_it_can_be(string name, double target) => AssertMetSoon(name, target);

    [Fact]
    public void A_search_too_short_to_find_its_period_still_meets_a_target_that_the_start_meets()
    {
        // These few generations are spent at the limit's period, where only a large k is of use.
        const double Target = 0.02;
        LeakyCounter link = Links["stream, reset"] with { Time = 6 };
        var options = new OptimizeOptions
        {
            TargetBer = Target,
            Generations = 4,
            Trials = 200,
            Threads = 1,
        };

        Scenario found = new Link(ScenarioFile.Parse(link.Toml(k: 0.6))).Optimize(options, null, Runs.Token).Scenario;

        (double k, IReadOnlyList<double> thresholds) = DesignOf(found);
        Assert.InRange((link with { Time = found.Stream!.Period }).WorstErrorRate(k, thresholds), 0, Target);
        Assert.Equal(0.6, k);
    }

    [Fact]
    [NeedsTime]
    public void A_simulated_limit_reaches_a_target_when_its_closed_form_does()
    {
        // Told what the interferer sent, the limit counts against a known mean.
        var link = new LeakyCounter(3, 12) { Interferer = [0, 8], Time = 10 };
        static double Exact(double time) =>
            new[] { 0.0, 8 }.Average(other => CountingLimit.ErrorRate((3 + other) * time, (12 + other) * time));

        double found = LimitTime.Of(StandInTests.TransmittersOf(ScenarioFile.Parse(link.Toml())), 0.01, new());

        // It goes by the interval's lower end. At 200 expected errors, four standard errors are at most 28%.
        Assert.InRange(Exact(found), 0.01 / 1.14, 0.01 * 1.42);
    }

    [Fact]
    public void The_saved_thresholds_of_four_levels_serve_ber()
    {
        using var scratch = new Scratch();
        LeakyCounter link = Links["levels"];
        string file = scratch.Write(
            "link.toml",
            link.Toml().Replace("threshold = \"best\"", "", StringComparison.Ordinal)
        );

        Command search = Command.Ok("optimize --generations 10 --trials 500 --out", scratch["out"], file);

        (double k, IReadOnlyList<double> thresholds) = DesignOf(ScenarioFile.Load(scratch["out/optimized.toml"]));
        Dictionary<string, string> row = Command
            .Ok("ber --trials 5000 --seed 77 --detectors circuit --format csv", scratch["out/optimized.toml"])
            .Rows[^1];
        double Cell(string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
        Assert.Equal(link.WorstErrorRate(k, thresholds), Cell("ber"), Cell("high") - Cell("low"));
        Assert.Contains(
            FormattableString.Invariant($"symbols 1 to 3 above {thresholds[0]}, {thresholds[1]} and {thresholds[2]}"),
            search.Out + search.Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    [NeedsTime]
    public void A_search_on_drawn_trials_carries_on_as_if_unbroken_on_any_threads()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("link.toml", (Links["stream, everything"] with { Time = 3 }).Toml(k: 2));
        string Search(string options, string folder) =>
            Command.Ok($"optimize --trials 50 --format csv {options} --out", scratch[folder], file).Out;

        Search("--generations 2 --threads 1", "broken");

        Assert.Equal(Search("--generations 4 --threads 3", "whole"), Search("--generations 4 --threads 1", "broken"));
        Assert.Equal(scratch.Files("whole")["search.csv"], scratch.Files("broken")["search.csv"]);
    }

    [Theory]
    [InlineData("levels", "--set optimize.transmitters=[[1/s,9/s]]", "expected 4 values for each transmitter")]
    [InlineData("levels", "--set optimize.transmitters=[[1/s,9/s,61/s,70/s]]", "stronger than every symbol 2")]
    [InlineData("priors", "--target-ber 0.2", "always deciding for one symbol has an error rate of 0.15")]
    [InlineData("levels", "--target-ber 1e-6", "by 2 s: the counting limit is then")]
    [InlineData("background", "--target-ber 1e-6 --set medium.background=40/s", "the simulated limit is then at least")]
    [InlineData("stream, reset", "--target-ber 1e-6 --set stream.period=0.2s", "Raise stream.period or the target")]
    public void What_cannot_be_reached_or_read_is_refused(string name, string options, string expected)
    {
        using var scratch = new Scratch();
        string file = scratch.Write("link.toml", Links[name].Toml());

        string said = Command.Refusal($"optimize {options} --out", scratch["out"], file);

        Assert.Contains(expected, said, StringComparison.Ordinal);
    }

    private static void AssertAsGoodAsAScan(string name)
    {
        LeakyCounter link = Links[name];

        OptimizeResult result = Optimize(link, new() { Generations = 30, Trials = 4000 });

        (double k, IReadOnlyList<double> thresholds) = DesignOf(result.Scenario);
        double best = link.BestRate().Error;
        Assert.InRange(link.BestThresholds(LeakyCounter.FirstRate).Error, 2 * best, 1);

        // The search cannot tell error rates within about 20% of each other apart.
        Assert.InRange(link.WorstErrorRate(k, thresholds), 0, 1.2 * best);
        Assert.All(link.Transmitters.Zip(result.Measurements), each =>
        {
            ErrorRate measured = each.Second.Optimized[^1];
            Assert.Equal(link.ErrorRate(k, thresholds, each.First), measured.Ber, 4 * StandardError(measured));
            Assert.InRange(each.Second.Limit[^1].Low, 0, measured.High);
        });
    }

    private static void AssertMetSoon(string name, double target)
    {
        LeakyCounter link = Links[name] with { Time = 6 };

        OptimizeResult result = Optimize(
            link,
            new()
            {
                TargetBer = target,
                Generations = 45,
                Trials = 2000,
            }
        );

        (double k, IReadOnlyList<double> thresholds) = DesignOf(result.Scenario);
        double time = DecisionTime.Of(result.Scenario);
        Assert.InRange((link with { Time = time }).WorstErrorRate(k, thresholds), 0, target);
        Assert.InRange((link with { Time = 0.8 * time }).BestRate().Error, target, 0.5);
        Assert.InRange(result.LimitTime, 0, time);
        Assert.Empty(result.Warnings);
    }

    private static OptimizeResult Optimize(LeakyCounter link, OptimizeOptions options) =>
        new Link(ScenarioFile.Parse(link.Toml())).Optimize(options with { Threads = 1 }, null, Runs.Token);

    private static (double K, IReadOnlyList<double> Thresholds) DesignOf(Scenario found) =>
        (found.Receiver.Network!.Constants["k"].Value, found.Decision.Threshold.Values);

    private static double StandardError(ErrorRate rate) => (rate.High - rate.Low) / (2 * 1.96);
}
