using MolLink.Detection;
using MolLink.Numerics;
using MolLink.Signals;
using MolLink.Studies;
using MolLink.Tests.Support;
using MolLink.Trials;
using static MolLink.Tests.Detection.Paths;

namespace MolLink.Tests.Detection;

public sealed class ExactStatisticsTests
{
    [Theory]
    [InlineData("paper-front-end.csv", "paper", "decision.until=300s", 800)]
    [InlineData("one-voxel.csv", "one-voxel", "", 150)]
    public void The_detectors_match_the_reference(string file, string scenario, string settings, int trials) =>
        Reference.AssertCourses(
            file,
            FrontEnd(scenario, settings)
                .Simulate(
                    new()
                    {
                        Trials = trials,
                        Traces = trials,
                        Detectors = ["exact", "kappa", "rectified"],
                    },
                    Token
                ),
            "exact",
            "kappa",
            "rectified"
        );

    [Fact]
    public void The_error_rate_matches_the_reference_and_never_falls_below_the_limit()
    {
        ErrorRateResult result = FrontEnd("paper", "decision.until=400s")
            .ErrorRates(new() { Trials = 600 }, cancellation: Token);

        Assert.All(Reference.Values("paper-front-end.csv", "ber:exact"), expected =>
        {
            ErrorRate rate = result["exact"].Single(at => at.Time == expected.Time);
            double allowed =
                Reference.StandardErrors * expected.Sd * Math.Sqrt((1.0 / expected.Trials) + (1.0 / rate.Trials));
            Assert.InRange(rate.Ber, expected.Mean - allowed, rate.IsUpperBound ? 0.01 : expected.Mean + allowed);
        });
        Assert.All(result["exact"].Zip(result["limit"]), pair => Assert.True(pair.First.High >= pair.Second.Ber));
        Assert.True(result["exact"][^1] is { IsUpperBound: true, Ber: > 1e-3 });
        Assert.False(result["exact"][15].IsUpperBound);
    }

    [Theory]
    [InlineData("paper", "decision.until=130s decision.every=130s", 2500)]
    [InlineData(
        "paper",
        "decision.until=4s decision.every=4s design.H_M0=1nM transmitter.voxel=[6,2,3] transmitter.mrna=[2000,6000]",
        600
    )]
    [InlineData("paper", "decision.until=400s decision.every=400s design.H_M0=1e6nM", 800)]
    [InlineData("one-voxel", "decision.until=0.4s decision.every=0.4s receiver.bound_degradation=10/s", 1500)]
    [InlineData("one-voxel", "decision.until=0.4s decision.every=0.4s transmitter.duration=0.25s", 1500)]
    public void Among_trials_where_it_gives_a_chance_that_share_are_right(string scenario, string settings, int trials)
    {
        SimulationResult result = FrontEnd(scenario, settings)
            .Simulate(
                new()
                {
                    Trials = trials,
                    Traces = trials,
                    Detectors = ["exact"],
                },
                Token
            );
        var calls = Enumerable
            .Range(0, 2)
            .SelectMany(symbol =>
                result[symbol, "exact"]
                    .Traces.Select(trace =>
                        (Sure: 1 / (1 + Math.Exp(-Math.Abs(trace[^1]))), IsRight: trace[^1] > 0 == (symbol == 1))
                    )
            )
            .ToArray();

        Assert.True(calls.Count(call => call.Sure is > 0.6 and < 0.97) > trials / 4);
        Assert.All(calls.GroupBy(call => Math.Round(call.Sure * 10)), bin =>
            Assert.Equal(
                bin.Sum(call => call.Sure),
                bin.Count(call => call.IsRight),
                (Reference.StandardErrors * Math.Sqrt(bin.Sum(call => call.Sure * (1 - call.Sure)))) + 1
            )
        );
    }

    [Fact]
    public void J_of_the_symbol_that_was_sent_is_the_mean_of_XK()
    {
        SimulationResult result = FrontEnd("paper", "decision.until=200s decision.every=100s")
            .Simulate(
                new()
                {
                    Trials = 1000,
                    Symbol = 1,
                    Detectors = ["exact"],
                },
                Token
            );

        Assert.All([1, 2], time =>
            Assert.Equal(
                result[1, "XK"].Mean[time],
                result[1, "exact:J1"].Mean[time],
                Reference.StandardErrors * result[1, "XK"].StandardDeviation[time] / Math.Sqrt(1000)
            )
        );
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(2.3)]
    [InlineData(3.0)]
    [InlineData(6.0)]
    public void Its_interval_covers_a_known_error_rate_however_rare(double separation)
    {
        // Between two unit normals that lie 2 d apart, L is normal with mean 2 d² and deviation 2 d, and the error rate
        // is Φ(-d).
        const int Runs = 400,
            Trials = 1000;
        var random = new MolLink.Simulation.RandomStream(new(7, 0));
        double truth = MathNet.Numerics.Distributions.Normal.CDF(0, 1, -separation);
        Detector detector = FrontEnd("one-voxel", "").Detector<Detector>("exact");
        int missed = Enumerable
            .Range(0, Runs)
            .Count(_ =>
            {
                var score = new PosteriorScore(detector, [1], new Alphabet(2));
                for (int trial = 0; trial < Trials; trial++)
                {
                    score.Add(new TrialId(0, trial, 1), [2 * separation * (separation + random.Normal())]);
                }

                return score.At(0, Trials) is var rate && (rate.Low > truth || rate.High < truth);
            });

        Assert.True(BinomialInterval.Lower(missed, Runs, 1e-4) <= 0.05, $"{missed} of {Runs} missed.");
    }
}
