using System.Globalization;
using MolLink.Channels;
using MolLink.Tests.Support;
using static MolLink.Tests.Channel.Links;

namespace MolLink.Tests.Channel;

public sealed class ArrivalRateTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 60)];

    [Fact]
    public void The_papers_channel_matches_the_reference()
    {
        double[][] rows =
        [
            .. File.ReadLines(Reference.PathOf("paper-channel.csv"))
                .Skip(1)
                .Select(line =>
                    line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];
        LatticeChannel channel = Open("");
        Assert.NotEmpty(rows);
        foreach (double[] row in rows)
        {
            ArrivalRate rate = channel.Rate((int)row[0]);
            AssertClose(row[2], rate.At(row[1]));
            AssertClose(row[3], rate.Arrivals(row[1]));
            AssertClose(row[4], rate.MeanCounts(0.0202263, [row[1]])[0]);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_link_matches_the_dense_solution(int seed)
    {
        var random = new Random(seed);
        double Decades(double from, double to) => Math.Pow(10, from + ((to - from) * random.NextDouble()));
        var size = new Voxel(random.Next(1, 5), random.Next(1, 4), random.Next(1, 3));
        Voxel Anywhere() => new(random.Next(size.X) + 1, random.Next(size.Y) + 1, random.Next(size.Z) + 1);
        double until = Decades(0, 4),
            width = Decades(-0.5, 0.5);
        Transmitter transmitter =
            seed % 2 == 0
                ? new PoissonTransmitter { Voxel = Anywhere(), Release = [0, Decades(-2, 3)] }
                : new TranslationTransmitter
                {
                    Voxel = Anywhere(),
                    Mrna = [0, 50],
                    Translation = Decades(-2, 1),
                    Degradation = Decades(-3, 1),
                    Encapsulation = Decades(-3, 2),
                };
        AssertMatchesDense(
            new Scenario
            {
                Transmitter = transmitter with { Duration = seed % 3 == 0 ? null : until * Decades(-3, 0) },
                Medium = new Medium
                {
                    Voxels = size,
                    VoxelWidth = width,
                    Diffusion = Decades(-1, 1) * width * width,
                    Escape = seed % 7 == 0 ? 0 : Decades(-3, 0.5),
                    Start = seed % 5 < 2 ? MediumStart.Steady : MediumStart.Empty,
                },
                Receiver = new Receiver
                {
                    Voxel = Anywhere(),
                    Entry = Decades(-2, 1),
                    Degradation = Decades(-3, 2),
                },
                Decision = new Decision { Until = until },
            }
        );
    }

    [Theory]
    [InlineData("transmitter.encapsulation=1e9/s")]
    [InlineData("transmitter.encapsulation=1e-9/s transmitter.degradation=0/s")]
    [InlineData("medium.diffusion=1e9um^2/s")]
    [InlineData("medium.diffusion=1e9um^2/s transmitter.duration=7s")]
    [InlineData("medium.diffusion=1e-4um^2/s")]
    [InlineData("receiver.degradation=1e9/s")]
    [InlineData("receiver.degradation=1e-9/s")]
    [InlineData("receiver.entry=1000")]
    [InlineData("receiver.entry=1e-9")]
    [InlineData("transmitter.duration=0.001s")]
    [InlineData("transmitter.duration=19.999999999999996s")]
    [InlineData("transmitter.duration=0s medium.start=steady")]
    [InlineData("decision.until=1e9s decision.every=1e8s")]
    [InlineData("decision.until=1e9s decision.every=1e8s transmitter.duration=5e8s")]
    public void Extreme_rates_and_horizons_match_the_dense_solution(string settings) =>
        AssertMatchesDense(Load($"{Small} {settings}"));

    [Theory]
    [InlineData("paper")]
    [InlineData("lattice")]
    public void A_short_pulse_is_not_lost_in_a_long_run(string name)
    {
        LatticeChannel channel = Open("transmitter.duration=0.01s decision.until=1e8s decision.every=1e7s", name);
        AssertClose(channel.Source.Release(1) * 0.01 * 0.06979400, channel.Rate(1).Arrivals(1e8));
    }

    [Fact]
    public void A_run_of_no_length_has_a_rate_and_no_arrivals()
    {
        ArrivalRate across = Open("decision.until=0s").Rate(1),
            direct = Open("decision.until=0s", "one-voxel").Rate(1);
        Assert.Equal([0, 0, 0], new[] { across.At(0), across.Arrivals(0), across.MeanCounts(1, [0])[0] });
        Assert.Equal([400, 0, 0], new[] { direct.At(0), direct.Arrivals(0), direct.MeanCounts(1, [0])[0] });
    }

    private static void AssertMatchesDense(Scenario scenario)
    {
        LatticeChannel channel = Open(scenario);
        ArrivalRate rate = channel.Rate(1);
        var dense = new DenseChannel(scenario, 1);
        AssertClose(dense.Level, channel.Level(1));

        // What is left long after a symbol ends is a difference of two near values, so it is only small, not accurate.
        bool fades = scenario.Transmitter.Duration is not null;
        foreach (double time in new[] { 0.03, 0.2, 0.61, 0.999 }.Select(share => share * scenario.Decision.Until))
        {
            var expected = dense.At(time);
            double floor = fades ? 1e-12 * dense.Level : 0;
            AssertClose(expected.Rate, rate.At(time), floor: floor * scenario.Receiver.Degradation);
            AssertClose(expected.Arrivals, rate.Arrivals(time));
            AssertClose(expected.MeanK, rate.MeanCounts(scenario.Receiver.Degradation, [time])[0], floor: floor);
        }
    }
}
