using System.Globalization;
using MolLink.Tests.Support;

namespace MolLink.Tests.Optimizing;

public sealed class OptimizeTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string Counter => scratch.Write("counter.toml", StandInTests.Counter);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_receiver_that_could_count_is_brought_to_the_limit_without_touching_the_degradation()
    {
        OptimizeResult result = new Link(ScenarioFile.Parse(StandInTests.Counter)).Optimize(
            new() { At = 6, Generations = 40 },
            null,
            Token
        );

        (ErrorRate found, ErrorRate start, ErrorRate limit) = (
            result.Measurements[0].Optimized[^1],
            result.Measurements[0].Start[^1],
            result.Measurements[0].Limit[^1]
        );
        Assert.Equal(6, found.Time);
        Assert.InRange(limit.Ber, found.Low / 1.25, found.High);
        Assert.InRange(start.Ber, 0.3, 0.5);
        Assert.Equal(["constants.take", "constants.forget"], result.Constants.Select(constant => constant.Key));
        Assert.Equal(0.5, result.Scenario.Receiver.Network!.Constants["decay"].Value);
    }

    [Fact]
    public void The_saved_scenario_meets_the_target_for_each_transmitter_and_keeps_to_its_range()
    {
        Command run = Command.Ok(
            "optimize --target-ber 0.01 --generations 30 --format csv --set optimize.free=[\"take\",\"forget\"] "
                + "--set optimize.ranges.take=[\"0.1/s\",\"2/s\"] "
                + "--set optimize.transmitters=[[\"1.5/s\",\"4/s\"]] --out",
            scratch["out"],
            Counter
        );

        Scenario saved = ScenarioFile.Load(scratch["out/optimized.toml"]);
        Assert.InRange(saved.Receiver.Network!.Constants["take"].Value, 1.5, 2);
        Assert.Equal(ThresholdKind.Molecules, saved.Decision.Threshold.Kind);
        Assert.Equal(("0.1/s", "2/s"), saved.Optimize.Ranges["take"]);
        Dictionary<string, string> worst = Command
            .Ok(
                "ber --trials 50000 --seed 77 --detectors circuit --format csv "
                    + "--set transmitter.release=[\"1.5/s\",\"4/s\"]",
                scratch["out/optimized.toml"]
            )
            .Rows[^1];
        Assert.Equal(run.Rows[0]["time"], worst["time"]);
        Assert.InRange(double.Parse(worst["low"], CultureInfo.InvariantCulture), 0.006, 0.01);
        Assert.Equal(
            ["optimized", "start", "limit", "optimized", "start", "limit"],
            run.Rows.Select(row => row["design"])
        );
        Assert.Subset(
            scratch.Files("out").Keys.ToHashSet(),
            new HashSet<string>
            {
                "sensitivity.svg",
                "ber.png",
                "constants.csv",
                "search.csv",
                "optimize.mat",
                "report.html",
                "resolved.toml",
            }
        );
    }

    [Fact]
    public void One_seed_gives_one_result_on_any_threads()
    {
        string Found(int threads, ulong seed) =>
            ScenarioFile.ToToml(
                new Link(ScenarioFile.Parse(StandInTests.Counter))
                    .Optimize(
                        new()
                        {
                            TargetBer = 0.05,
                            Generations = 6,
                            Trials = 100,
                            Threads = threads,
                            Seed = seed,
                        },
                        null,
                        Token
                    )
                    .Scenario
            );

        Assert.Equal(Found(1, 5), Found(3, 5));
        Assert.NotEqual(Found(1, 5), Found(1, 6));
    }

    [Fact]
    public void Cancelling_keeps_a_design_that_beats_the_papers_and_can_be_built()
    {
        using var stop = new CancellationTokenSource();
        Scenario paper = ScenarioFile.Load("paper");

        OptimizeResult result = new Link(paper).Optimize(
            new()
            {
                At = 280,
                Generations = 100,
                Trials = 500,
            },
            new OnGeneration(3, stop.Cancel),
            stop.Token
        );

        Assert.Equal((StopReason.Cancelled, 3), (result.Stop, result.History.Count));
        Assert.True(result.Measurements[0].Optimized[^1].High < result.Measurements[0].Start[^1].Low);
        AssertBuildable(paper, result.Scenario);
    }

    [Fact]
    public void The_built_in_result_can_be_built_and_reaches_its_target()
    {
        Scenario optimized = ScenarioFile.Load("optimized");
        ErrorRate rate = new Link(optimized).ErrorRates(new() { Trials = 15_000 }, null, Token)["circuit"][^1];

        AssertBuildable(ScenarioFile.Load("paper"), optimized);
        Assert.InRange(rate.Time, 235, 255);
        Assert.InRange(rate.Low, 0, 1e-3);
    }

    [Fact]
    public void A_missed_target_and_a_held_rate_above_its_bound_are_warned_of()
    {
        OptimizeResult result = new Link(
            ScenarioFile.Parse(StandInTests.Counter, "optimize.free=[\"take\"]", "constants.forget=200/s")
        ).Optimize(
            new()
            {
                TargetBer = 1e-3,
                Generations = 2,
                Trials = 500,
            },
            null,
            Token
        );

        Assert.Collection(
            result.Warnings,
            held => Assert.StartsWith("forget = 200 /s is above", held, StringComparison.Ordinal),
            kept => Assert.Contains("nothing better than the starting constants", kept, StringComparison.Ordinal),
            missed => Assert.Contains("was not reached", missed, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("--target-ber 1e-3 --set decision.until=200s", "no receiver can reach an error rate of 1e-3 by 200 s")]
    [InlineData("--target-ber 0.5", "--target-ber: expected an error rate")]
    [InlineData("--target-ber 1e-3 --at 300", "not both")]
    [InlineData("--set optimize.free=[\"g00\"]", "the nearest is g0")]
    [InlineData("--set optimize.free=[\"receiver.degradation\"]", "not a constant that can be searched")]
    [InlineData("--set optimize.free=[]", "no constant is free")]
    [InlineData("--set optimize.ranges.g0=[1,2]", "optimize.ranges.g0: \"1\" does not have the unit of g0")]
    [InlineData("--set optimize.ranges.g0=[\"2/s\",\"1/s\"]", "the lowest value and then the highest")]
    [InlineData("--set optimize.ranges.g0=1/s", "not a list of two")]
    [InlineData("--set optimize.transmitters=[40,100]", "such as [[40, 100]]")]
    [InlineData("--set optimize.transmitters=[[130,200]]", "must be stronger")]
    [InlineData("--set receiver.entry=0", "nothing arrives")]
    [InlineData("--set receiver.back_end=false", "without its back-end has none")]
    public void What_cannot_be_searched_is_refused(string options, string expected) =>
        Assert.Contains(
            expected,
            Command.Refusal($"optimize paper {options} --out", scratch["out"]),
            StringComparison.Ordinal
        );

    [Fact]
    public void The_scenario_that_was_read_is_never_replaced() =>
        Assert.Contains(
            "would replace",
            Command.Refusal("optimize", scratch.Write("optimized.toml", StandInTests.Counter), "--out", scratch.Folder),
            StringComparison.Ordinal
        );

    private static void AssertBuildable(Scenario paper, Scenario result)
    {
        CircuitDesign before = new Link(paper).Design(Token),
            after = new Link(result).Design(Token);
        Assert.All(after.Values, value => Assert.True(
                value.Value
                    <= value.Unit switch
                    {
                        "/s" => 100,
                        "/(nM s)" => 7.5,
                        _ => double.PositiveInfinity,
                    },
                value.Name
            ));
        Assert.All(["X_T", "J_T", "P_tilde_T"], name => Assert.InRange(after[name], 1, before[name]));
        Assert.Equal(paper.Medium, result.Medium);
        Assert.Equal(paper.Receiver, result.Receiver);
        Assert.Equivalent(paper.Transmitter, result.Transmitter, strict: true);
    }

    private sealed class OnGeneration(int generation, Action act) : IProgress<OptimizeProgress>
    {
        public void Report(OptimizeProgress value)
        {
            if (value.Generation == generation)
            {
                act();
            }
        }
    }
}
