using MathNet.Numerics.Distributions;
using MolLink.Detection;
using MolLink.Tests.Channel;
using MolLink.Tests.Detection;
using MolLink.Tests.Experiments;

namespace MolLink.Tests.Levels;

public class InterferenceTests
{
    private const string Beside =
        "transmitter.release=[2/s,6/s] interferers.voxels=[[1,1,1],[1,1,1]] "
        + "interferers.release=[[0/s,8/s],[0/s,3/s]] medium.background=1/s decision.until=2s "
        + "decision.every=2s";

    [Theory]
    [InlineData(ChannelMethod.Arrivals)]
    [InlineData(ChannelMethod.Rdme)]
    public void The_limit_is_told_what_the_interferers_sent(ChannelMethod method)
    {
        double expected = Enumerable.Average([0.0, 3, 8, 11], others =>
            Overlap(count => (Poisson.PMF(2 * (3 + others), count), Poisson.PMF(2 * (7 + others), count)), 120)
        );
        ErrorRate limit = Open(Beside)
            .Ber(
                new()
                {
                    Detectors = ["limit"],
                    Trials = 4000,
                    Method = method,
                }
            )["limit"][^1];
        Assert.Equal(expected, limit.Ber, limit.High - limit.Low);
        Assert.Equal(expected, (double)limit.Errors / limit.Trials, 4 * Math.Sqrt(expected / limit.Trials));
        Assert.InRange(limit.High - limit.Low, 0, 0.01);
    }

    [Fact]
    public void The_limit_ignores_the_background_that_comes_after_the_symbol()
    {
        ErrorRate limit = Open(
                "transmitter.release=[0/s,5/s] transmitter.duration=1s medium.background=2/s decision.until=20s"
            )
            .Ber(new() { Detectors = ["limit"], Trials = 4000 })["limit"][^1];
        Assert.Equal(
            Overlap(count => (Poisson.PMF(2, count), Poisson.PMF(7, count)), 60),
            limit.Ber,
            limit.High - limit.Low
        );
        Assert.InRange(limit.High - limit.Low, 1e-4, 0.01);
    }

    [Fact]
    public void A_constant_ratio_keeps_the_closed_form()
    {
        ErrorRate limit = Open("transmitter.release=[0/s,5/s] medium.background=2/s decision.until=1s")
            .Ber(new() { Detectors = ["limit"] })["limit"][^1];
        Assert.Equal(0, limit.Trials);
        Links.AssertClose(Overlap(count => (Poisson.PMF(2, count), Poisson.PMF(7, count)), 60), limit.Ber, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Exact_sums_a_filter_over_the_whole_lattice_over_the_interferers_symbols(int sent)
    {
        Link link = SmallLattice.Open(
            "transmitter.release=[0.3/s,1/s] interferers.voxels=[[1,1,1]] interferers.release=[[0/s,0.6/s]]"
        );
        Recording seen = link.Path(sent, 2);
        IEnumerable<double> Either(double release) =>
            SmallLattice
                .Likelihoods(release, seen)
                .Zip(SmallLattice.Likelihoods(release + 0.6, seen), (off, on) => off + on);
        Paths.AssertClose(
            Either(1).Zip(Either(0.3), (one, zero) => Math.Log(one / zero)),
            link.Detector<Detector>("exact").Series(seen, Runs.Token)[0],
            1e-3
        );
    }

    [Fact]
    public void Exact_says_when_there_are_too_many_to_sum_over()
    {
        string Six(string item) => $"[{string.Join(',', Enumerable.Repeat(item, 6))}]";
        Link link = Open($"interferers.voxels={Six("[1,1,1]")} interferers.release={Six("[0/s,1/s]")}");
        Assert.Contains(
            "128 combinations",
            Assert.Throws<ScenarioException>(() => link.Ber(new())).Message,
            StringComparison.Ordinal
        );
    }

    private static Link Open(string settings) => new(Links.Load(settings, "one-voxel"));

    private static double Overlap(Func<int, (double Zero, double One)> chances, int counts) =>
        Enumerable.Range(0, counts).Select(chances).Sum(pair => Math.Min(pair.Zero, pair.One)) / 2;
}
