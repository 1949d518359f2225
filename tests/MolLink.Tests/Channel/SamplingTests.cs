using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;
using static MolLink.Tests.Channel.Links;

namespace MolLink.Tests.Channel;

public sealed class SamplingTests
{
    private const int Trials = 2000;
    private const double StandardErrors = 4.5;
    private const string Light = "transmitter.mrna=[0,20]";

    public static TheoryData<string, string> Cases =>
        new()
        {
            { "paper", Light },
            { "paper", $"{Light} transmitter.duration=5s" },
            { "paper", $"{Light} transmitter.duration=5s medium.start=steady" },
            { "paper", $"{Light} transmitter.voxel=[3,2,1] medium.start=steady" },
            { "lattice", "transmitter.release=[0/s,2/s] medium.start=steady" },
            { "lattice", "transmitter.release=[0/s,9/s] transmitter.duration=3s receiver.entry=4 medium.escape=0.3" },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Sampled_arrivals_are_Poisson_with_the_dense_mean(string name, string settings)
    {
        Scenario scenario = Load($"{Small} {settings}", name);
        LatticeChannel channel = Open(scenario);
        AssertPoissonProcess(scenario, trial => Drain(new PoissonArrivals(channel.Rate(1), new RandomKey(1, trial))));
        Assert.Empty(Drain(new PoissonArrivals(channel.Rate(0), new RandomKey(1, 0))));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Walked_vesicles_arrive_as_the_same_process(string name, string settings)
    {
        Scenario scenario = Load($"{Small} {settings}", name);
        var walk = new VesicleWalk(Open(scenario), scenario.Receiver.Degradation, Slots.One(20));
        VesicleTally[] tallies = [.. Enumerable.Range(0, Trials).Select(_ => new VesicleTally([0, 8, 20]))];
        AssertPoissonProcess(scenario, trial =>
            Drain(
                new ListedArrivals(
                    walk.Walk(
                        Message.OfOneSlot(1),
                        new RandomKey(2, trial),
                        tallies[trial],
                        TestContext.Current.CancellationToken
                    )
                )
            )
        );
        AssertPoisson(new DenseChannel(scenario, 1).At(8).InMedium, [.. tallies.Select(tally => tally.InMedium()[1])]);
        Assert.All(tallies, tally => Assert.Equal(tally.InMedium()[2], tally.LastVoxels.Count));
        Assert.Empty(walk.Walk(Message.OfOneSlot(0), new RandomKey(2, 0), null, TestContext.Current.CancellationToken));
    }

    [Fact]
    public void A_vesicle_far_from_any_wall_is_back_at_the_start_as_often_as_a_free_walk()
    {
        // All are released within a nanosecond, and looked at when the hop rate times the time is 1.
        LatticeChannel channel = Open(
            "medium.voxels=[21,21,21] transmitter.voxel=[11,11,11] receiver.voxel=[1,1,1] "
                + "transmitter.release=[0/s,2e14/s] transmitter.duration=1e-9s",
            "lattice"
        );
        var tally = new VesicleTally([10]);
        new VesicleWalk(channel, 1, Slots.One(10)).Walk(
            Message.OfOneSlot(1),
            new RandomKey(3, 0),
            tally,
            TestContext.Current.CancellationToken
        );
        double expected = 0.029363 * 2e5;
        Assert.Equal(
            expected,
            tally.LastVoxels.Count(voxel => voxel == channel.Routes[0].Origins[0]),
            StandardErrors * Math.Sqrt(expected)
        );
    }

    [Fact]
    public void Thinning_follows_a_rate_that_varies_within_a_piece()
    {
        ArrivalRate rate = ArrivalRate.Fit((_, time) => 3 * time * time, [0, 4], [1e-9]);
        AssertPoisson(
            1,
            [
                .. Enumerable
                    .Range(0, Trials)
                    .Select(trial =>
                        (double)Drain(new PoissonArrivals(rate, new RandomKey(4, trial))).Count(time => time <= 1)
                    ),
            ]
        );
    }

    private static List<double> Drain(IArrivals arrivals)
    {
        List<double> times = [];
        while (arrivals.Next() is var time && double.IsFinite(time))
        {
            times.Add(time);
        }

        Assert.Equal(times.Order(), times);
        return times;
    }

    // Windows that overlap also test that the counts in their parts are uncorrelated.
    private static void AssertPoissonProcess(Scenario scenario, Func<int, List<double>> sample)
    {
        List<double>[] trials = [.. Enumerable.Range(0, Trials).Select(sample)];
        var dense = new DenseChannel(scenario, 1);
        AssertPoisson(dense.At(0).MeanK, [.. trials.Select(times => (double)times.Count(time => time == 0))]);
        foreach ((double from, double to) in new[] { (0, 4), (4, 9), (9, 20), (0, 20) })
        {
            AssertPoisson(
                dense.At(to).Arrivals - dense.At(from).Arrivals,
                [.. trials.Select(times => (double)times.Count(time => time > from && time <= to))]
            );
        }
    }

    private static void AssertPoisson(double mean, double[] counts)
    {
        Assert.Equal(mean, counts.Average(), StandardErrors * Math.Sqrt(mean / counts.Length));
        Assert.Equal(
            mean,
            counts.Average(count => (count - mean) * (count - mean)),
            StandardErrors * Math.Sqrt((mean + (2 * mean * mean)) / counts.Length)
        );
    }
}
