using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;
using static MolLink.Tests.Channel.Links;

namespace MolLink.Tests.Channel;

public sealed class GeometryTests
{
    [Theory]
    [InlineData("", 0.06979400, 5e-9)]
    [InlineData("receiver.entry=0.01", 0.007912, 5e-7)]
    [InlineData("receiver.entry=0.05", 0.037343, 5e-7)]
    [InlineData("receiver.entry=1", 0.320940, 5e-7)]
    [InlineData("medium.escape=0", 1, 0)]
    [InlineData("medium.voxels=[1,1,1] transmitter.voxel=[1,1,1] receiver.voxel=[1,1,1]", 1, 0)]
    [InlineData(
        "medium.voxels=[1,1,2] transmitter.voxel=[1,1,1] receiver.voxel=[1,1,2]",
        0.1 / (0.1 + (5 * 0.02)),
        1e-12
    )]
    [InlineData("medium.escape=1e-12 receiver.entry=1e-12", 6.0 / (6 + 360), 1e-9)]
    public void The_hit_probability_is_the_known_one(string settings, double expected, double lastDigit) =>
        Assert.Equal(expected, Open(settings).HitProbability, lastDigit);

    [Fact]
    public void A_tiny_hit_probability_keeps_its_digits()
    {
        // On a line, the chance p_i of getting one voxel further obeys p_i = 1 / (exits_i - p_(i-1)), in units of the
        // hop rate.
        double onward = 0,
            expected = 1;
        for (int voxel = 1; voxel < 60; voxel++)
        {
            expected *= onward = 1 / (6 - onward);
        }

        AssertClose(
            expected,
            Open(
                "medium.voxels=[1,1,60] transmitter.voxel=[1,1,1] receiver.voxel=[1,1,60] medium.escape=1 "
                    + "receiver.entry=1"
            ).HitProbability
        );
    }

    [Theory]
    [InlineData("[3,4,5]", 1, 1, 1, 3)]
    [InlineData("[3,4,5]", 3, 4, 5, 3)]
    [InlineData("[3,4,5]", 2, 3, 4, 0)]
    [InlineData("[1,1,5]", 1, 1, 5, 5)]
    [InlineData("[1,1,5]", 1, 1, 2, 4)]
    public void A_voxel_leaks_through_each_outer_face(string size, int x, int y, int z, int faces)
    {
        Lattice lattice = Open(
            $"medium.voxels={size} transmitter.voxel=[1,1,1] receiver.voxel=[1,1,3] receiver.entry=1"
        ).Lattice;
        AssertClose(0.1 * (6 - faces + (0.02 * faces)), lattice.Departure[lattice.IndexOf(new Voxel(x, y, z))], 1e-12);
        Assert.Equal(0, lattice.Departure[Enumerable.Range(0, lattice.Count).Single(lattice.IsReceiver)]);
    }

    [Theory]
    [InlineData("medium.diffusion=0um^2/s", "medium.diffusion")]
    [InlineData("medium.diffusion=0um^2/s medium.start=steady", "medium.diffusion")]
    [InlineData("receiver.entry=0 medium.start=steady", "receiver.entry")]
    [InlineData("receiver.entry=0 medium.escape=0", "receiver.entry")]
    [InlineData("transmitter.encapsulation=0/s transmitter.degradation=0/s medium.start=steady", "releases nothing")]
    [InlineData("transmitter.duration=0s", "releases nothing")]
    public void A_blocked_channel_says_why_nothing_arrives(string settings, string cause)
    {
        LatticeChannel channel = Open($"{Small} {settings}");
        Assert.Contains(cause, channel.Blockage, StringComparison.Ordinal);
        Assert.Equal(0, channel.Rate(1).Total);
        Assert.Empty(
            new VesicleWalk(channel, 0.5, Slots.One(20)).Walk(
                Message.OfOneSlot(1),
                new RandomKey(1, 0),
                null,
                TestContext.Current.CancellationToken
            )
        );
    }

    [Theory]
    [InlineData("receiver.voxel=[0,1,1]", "receiver.voxel", "[1, 1, 1] to [10, 10, 4]")]
    [InlineData("transmitter.voxel=[1,1,5]", "transmitter.voxel", "[1, 1, 1] to [10, 10, 4]")]
    [InlineData("medium.voxels=[200,200,200]", "medium.voxels", "limit")]
    [InlineData("medium.voxels=[60,60,60] medium.diffusion=1e6um^2/s", "decision.until", "medium.diffusion")]
    [InlineData("decision.until=1e9s", "decision.every", "limit")]
    [InlineData(
        "decision.until=1e9s decision.every=1e8s medium.escape=0 receiver.entry=1e-6",
        "decision.until",
        "limit"
    )]
    [InlineData("decision.until=1e9s decision.every=1e8s", "decision.until", "would arrive")]
    [InlineData("medium.start=steady receiver.degradation=1e-12/s", "decision.until", "would arrive")]
    [InlineData("medium.start=steady receiver.degradation=0/s", "medium.start", "receiver.degradation")]
    public void An_impossible_or_absurd_link_is_refused(string settings, string key, string words)
    {
        var error = Assert.Throws<ScenarioException>(() =>
            new PoissonArrivals(Open(settings).Rate(1), new RandomKey(1, 0))
        );
        Assert.Equal(key, error.Key);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("decision.until=1e9s decision.every=1e8s", "molecules")]
    [InlineData("medium.diffusion=1e9um^2/s medium.escape=0 receiver.entry=1e-6", "hops")]
    [InlineData("medium.start=steady receiver.degradation=0/s", "steady state")]
    public void An_endless_walk_is_refused(string settings, string words)
    {
        Scenario scenario = Load(settings);
        var error = Assert.Throws<ScenarioException>(() =>
            new VesicleWalk(Open(scenario), scenario.Receiver.Degradation, Slots.One(scenario.Decision.Until))
        );
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }
}
