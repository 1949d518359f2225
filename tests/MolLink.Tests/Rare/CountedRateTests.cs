using MolLink.Tests.Experiments;
using MolLink.Tests.Support;

namespace MolLink.Tests.Rare;

/// <summary>Where no formula is known, sampling is held to plain counting, at rates that counting can reach.</summary>
public sealed class CountedRateTests
{
    private const string Levels = "transmitter.release=[4/s,20/s,50/s] transmitter.priors=[0.5,0.3,0.2]",
        Interferer = "interferers.voxels=[[1,1,1]] interferers.release=[[0/s,6/s]] medium.background=2/s",
        Stream = "stream.period=2s stream.length=3 stream.memory=1",
        Early = "decision.until=2s decision.every=2s";

    // Much of what is released is still on its way when the next slot begins.
    private const string SlowChannel =
        "medium.voxels=[2,1,1] receiver.voxel=[2,1,1] medium.diffusion=0.2um^2/s medium.escape=0.01 "
        + "receiver.entry=1 stream.period=4s stream.length=6";

    [Theory]
    [InlineData("poisson", Early, 400, 4000)]
    [InlineData("limit", $"{SlowChannel} {Levels} {Interferer} medium.start=steady", 600, 1000)]
    public void It_agrees_with_plain_trials(string detector, string settings, int sampled, int counted) =>
        AssertAgrees(detector, FrontEnd(settings), sampled, counted);

    [Theory]
    [NeedsTime]
    [InlineData("exact", $"{Early} {Interferer}", 400, 600)]
    [InlineData("exact", $"{Early} {Levels}", 300, 400)]
    [InlineData("exact", Stream, 600, 1000)]
    [InlineData("kappa", Levels, 4000, 10_000)]
    [InlineData("kappa", Stream, 4000, 10_000)]
    [InlineData("active-only", "decision.until=1s decision.every=1s", 4000, 20_000)]
    [InlineData("rectified", $"{Early} decision.threshold=1", 4000, 20_000)]
    public void So_do_slower_detectors(string detector, string settings, int sampled, int counted) =>
        AssertAgrees(detector, FrontEnd(settings), sampled, counted);

    [Fact]
    [NeedsTime]
    public void Far_below_counting_the_two_samplers_of_exact_agree()
    {
        const string Late = "decision.until=7s decision.every=7s";
        ErrorRate pair = Run("exact", FrontEnd(Late), 300, isRare: true);

        // Any unevenness takes the general way.
        Scenario uneven = FrontEnd($"{Late} transmitter.priors=[0.500001,0.499999]");
        ErrorRate blended = Run("exact", uneven, 800, isRare: true);

        Assert.InRange(pair.Ber, 1e-7, 1e-6);
        AssertSame(pair, blended);
    }

    [Fact]
    [NeedsTime]
    public void A_circuit_agrees_with_plain_trials_where_a_pulse_spans_many_slots()
    {
        Scenario scenario = PoissonLinks.Parse([
            .. $"{SlowChannel} {Interferer} medium.start=steady stream.reset=ideal".Split(' '),
            "transmitter.release=[0/s,40/s]",
            "medium.diffusion=1um^2/s",
            "reactions.L -> C=3/s",
            "receiver.degradation=0.1/s",
            "decision.threshold=100 molecules",
        ]);
        AssertAgrees("circuit", scenario, 3000, 4000);
    }

    // While X* is 0 the value stays at 0, which gives the search for false alarms no slope.
    [Fact]
    [NeedsTime]
    public void Where_the_search_has_no_slope_the_upper_end_still_holds()
    {
        ErrorRate counted = Run("active-only", FrontEnd(Early), 20_000, isRare: false);
        ErrorRate sampled = Run("active-only", FrontEnd(Early), 4000, isRare: true);

        Assert.InRange(sampled.High, counted.Low, 10 * counted.High);
    }

    /// <summary>The paper's, with few reactions in a trial.</summary>
    private static Scenario FrontEnd(string settings) =>
        ScenarioFile.Load(
            "one-voxel",
            [
                "transmitter.release=[6/s,40/s]",
                "receiver.degradation=1/s",
                "design.levels=[6,40]",
                "decision.until=4s",
                "decision.every=4s",
                .. settings.Split(' '),
            ]
        );

    private static ErrorRate Run(string detector, Scenario scenario, int trials, bool isRare)
    {
        var options = new ErrorRateOptions
        {
            Detectors = [detector],
            Trials = trials,
            Rare = isRare,
            Seed = isRare ? 1u : 2u,
        };
        return new Link(scenario).Ber(options)[detector][^1];
    }

    private static void AssertAgrees(string detector, Scenario scenario, int sampled, int counted) =>
        AssertSame(Run(detector, scenario, counted, isRare: false), Run(detector, scenario, sampled, isRare: true));

    private static void AssertSame(ErrorRate expected, ErrorRate actual)
    {
        void AssertSameIn(Func<ErrorRate, (double Value, double Low, double High)> part)
        {
            double Width(ErrorRate rate) => part(rate).High - part(rate).Low;
            double error = double.Hypot(Width(expected), Width(actual)) / 3.92;
            Assert.Equal(part(expected).Value, part(actual).Value, Reference.StandardErrors * error);
        }

        Assert.False(expected.IsUpperBound || actual.IsUpperBound);
        AssertSameIn(rate => (rate.Ber, rate.Low, rate.High));
        AssertSameIn(rate => (rate.Ser, rate.SerLow, rate.SerHigh));
        if (expected.InformationRate is not null)
        {
            AssertSameIn(rate =>
                (rate.InformationRate!.BitsPerHour, rate.InformationRate.Low, rate.InformationRate.High)
            );
        }
    }
}
