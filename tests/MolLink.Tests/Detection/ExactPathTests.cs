using MolLink.Detection;
using MolLink.Paper;
using MolLink.Tests.Support;
using static MolLink.Tests.Detection.Paths;

namespace MolLink.Tests.Detection;

public sealed class ExactPathTests
{
    private const int FirstInDoublePrecision = 2;

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(1, 0, 0.6)]
    public void It_matches_a_filter_over_the_whole_lattice_path_by_path(
        int symbol,
        int trial,
        double boundDegradation = 0
    )
    {
        Link link = FrontEnd(
            "one-voxel",
            "transmitter.release=[\"0.5/s\",\"1.6/s\"] medium.voxels=[3,1,1] receiver.voxel=[3,1,1] "
                + "medium.diffusion=2um^2/s medium.escape=0.1 receiver.entry=0.8 receiver.degradation=2/s "
                + FormattableString.Invariant($"receiver.bound_degradation={boundDegradation}/s ")
                + "circuit.X_T=3 "
                + FormattableString.Invariant($"circuit.a0={LatticeFilter.Binding * 0.602214076}/nM/s ")
                + "circuit.d0=1.5/s circuit.g0=2/s circuit.g_minus=1/s "
                + "decision.until=15s decision.every=3s"
        );
        Recording seen = link.Path(symbol, trial);
        LatticeFilter[] filters = [new(0.5, boundDegradation), new(1.6, boundDegradation)];
        List<double[]> expected = [];
        int next = 0;
        foreach (double time in seen.Times)
        {
            for (; next < seen.Path.Count && seen.Path[next].Time <= time; next++)
            {
                Array.ForEach(filters, filter => filter.AdvanceTo(seen.Path[next].Time));
                Array.ForEach(filters, filter => filter.Observe(seen.Path[next].IsUp));
            }

            Array.ForEach(filters, filter => filter.AdvanceTo(time));
            expected.Add([filters[1].LogLikelihood - filters[0].LogLikelihood, filters[0].MeanXK, filters[1].MeanXK]);
        }

        ExactDetector exact = link.Detector<ExactDetector>("exact");
        double[][] usual = exact.Series(seen, Token),
            careful = exact.SeriesAt(FirstInDoublePrecision, seen, Token);

        Assert.True(symbol == 0 || seen.Path.Count > 1);
        for (int course = 0; course < 3; course++)
        {
            AssertClose(expected.Select(at => at[course]), usual[course], 1e-3);
            AssertClose(expected.Select(at => at[course]), careful[course], 1e-5);
        }
    }

    [Theory]
    [InlineData("paper", "decision.until=300s")]
    [InlineData("paper", "decision.until=40s medium.start=steady")]
    [InlineData("paper", "decision.until=0.1s decision.every=0.02s medium.start=steady design.H_M0=1nM")]
    [InlineData("paper", "decision.until=200s design.H_M0=1e6nM medium.start=steady")]
    [InlineData("paper", "decision.until=200s transmitter.mrna=[1,120] transmitter.duration=50s")]
    [InlineData("one-voxel", "decision.until=2s transmitter.duration=1.3s")]
    public void A_window_that_drops_1e_60_gives_the_same_ratio(string scenario, string settings)
    {
        Link link = FrontEnd(scenario, settings);
        ExactDetector exact = link.Detector<ExactDetector>("exact");

        Assert.All([0, 1], symbol =>
        {
            Recording seen = link.Path(symbol, 0);
            AssertClose(exact.SeriesAt(FirstInDoublePrecision, seen, Token)[0], exact.Series(seen, Token)[0], 2e-3);
        });
    }

    [Theory]
    [InlineData(4)]
    [InlineData(31)]
    [InlineData(37)]
    public void A_long_pull_against_one_symbol_does_not_lose_its_tail(int trial)
    {
        // Of the first 40 trials, these depend most on the edge that is tightened.
        Link link = FrontEnd("paper", "");
        ExactDetector exact = link.Detector<ExactDetector>("exact");
        Recording seen = link.Path(1, trial);

        AssertClose(exact.SeriesAt(FirstInDoublePrecision, seen, Token)[0], exact.Series(seen, Token)[0], 1e-3);
    }

    [Theory]
    [InlineData(
        79,
        "transmitter.release=[15.0682/s,117.9615/s] receiver.degradation=0.9925/s "
            + "design.levels=[15.182,118.8529] design.H_M0=2076.953nM design.gamma=111.646 circuit.X_T=31 "
            + "circuit.g0=3.7516/s circuit.d0=1.2917/s transmitter.duration=15s"
    )]
    [InlineData(
        402,
        "transmitter.release=[4.0234/s,20.8563/s] receiver.degradation=0.4036/s "
            + "design.levels=[9.969,51.6757] design.H_M0=1590.5958nM design.gamma=51.0072 circuit.X_T=107 "
            + "circuit.g0=2.1059/s circuit.d0=1.5005/s medium.start=steady"
    )]
    [InlineData(
        299,
        "transmitter.release=[3.4276/s,17.905/s] receiver.degradation=0.7862/s "
            + "design.levels=[4.36,22.7741] design.H_M0=1707.3247nM design.gamma=5.03 circuit.X_T=102 "
            + "circuit.g0=12.3372/s circuit.d0=4.5554/s"
    )]
    public void A_quick_pull_against_one_symbol_does_not_lose_its_tail_in_XK(int trial, string settings)
    {
        // Of 500 random front-ends, these depend most on the edges in XK and K: 1e-6 there moves L by up to 0.04.
        Link link = FrontEnd("one-voxel", $"{settings} decision.until=60s decision.every=2s");
        ExactDetector exact = link.Detector<ExactDetector>("exact");
        Recording seen = link.Path(1, trial);

        AssertClose(exact.SeriesAt(FirstInDoublePrecision, seen, Token)[0], exact.Series(seen, Token)[0], 1e-3);
    }

    [Fact]
    public void A_path_that_needs_the_far_tail_is_filtered_again_in_a_wider_window()
    {
        // Under symbol 1 the receiver starts with about 40 K, and this trial has almost none.
        Link link = FrontEnd("paper", "decision.until=1s decision.every=1s medium.start=steady design.H_M0=1nM");
        ExactDetector exact = link.Detector<ExactDetector>("exact");
        Recording seen = link.Path(0, 0);
        double truth = exact.SeriesAt(FirstInDoublePrecision, seen, Token)[0][^1];

        Assert.NotEqual(truth, exact.SeriesAt(0, seen, Token)[0][^1], 0.1);
        Assert.Equal(truth, exact.Series(seen, Token)[0][^1], 2e-3);
    }

    [Fact]
    public void Ratios_in_the_thousands_do_not_overflow()
    {
        SimulationResult result = FrontEnd("one-voxel", "decision.until=600s decision.every=300s")
            .Simulate(new() { Trials = 1, Detectors = ["exact", "kappa"] }, Token);

        // Here the closed form is close to exact: the reference has them 7% apart.
        Assert.All([0, 1], symbol =>
            Assert.InRange(result[symbol, "exact"].Mean[^1] / result[symbol, "kappa"].Mean[^1], 0.85, 1.15)
        );
        Assert.All([0, 1], symbol => Assert.InRange(Math.Abs(result[symbol, "exact"].Mean[^1]), 2000, 10_000));
    }

    [Fact]
    public void With_thousands_of_K_and_weak_binding_it_agrees_with_counting_activations()
    {
        // K is then almost constant, and X* jumps up as a Poisson process whose rate the corrected κ gives.
        Link link = FrontEnd(
            "one-voxel",
            "transmitter.release=[\"120/s\",\"400/s\"] receiver.degradation=0.1/s medium.start=steady "
                + "design.H_M0=1e6nM decision.until=20s decision.every=20s"
        );
        SimulationResult result = link.Simulate(
            new()
            {
                Trials = 2,
                Traces = 2,
                Detectors = ["exact", "kappa"],
            },
            Token
        );

        Assert.InRange(result[1, "K"].Mean[^1], 3500, 4500);
        Assert.All([0, 1], symbol =>
            AssertClose(
                result[symbol, "kappa"].Traces.Select(trace => trace[^1]),
                result[symbol, "exact"].Traces.Select(trace => trace[^1]),
                0.5
            )
        );
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("poisson")]
    public void A_silent_symbol_gives_an_infinite_ratio_and_never_NaN(string detector)
    {
        Link link = FrontEnd("paper", "transmitter.mrna=[0,120] decision.until=200s decision.every=50s");
        SimulationResult result = link.Simulate(new() { Trials = 4, Detectors = [detector] }, Token);

        Assert.Equal(double.PositiveInfinity, result[1, detector].Mean[^1]);
        Assert.InRange(result[0, detector].Mean[^1], -100, -5);
        Assert.DoesNotContain(
            result.Courses.SelectMany(course => course.Mean.Concat(course.StandardDeviation)),
            double.IsNaN
        );
    }

    [Fact]
    public void Its_bytes_do_not_depend_on_the_vector_width()
    {
        const string Run =
            "simulate paper --set decision.until=200s --trials 3 --detectors exact,poisson,kappa,rectified "
            + "--format csv";
        string here = Command.Ok(Run).Out;

        Assert.All(["DOTNET_EnableAVX512", "DOTNET_EnableAVX2"], flag =>
            Assert.Equal(here, Command.Finish(Command.Start(Run, [], (flag, "0"))).Succeeded().Out)
        );
    }
}
