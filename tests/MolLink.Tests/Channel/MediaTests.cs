using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Tests.Support;
using static MolLink.Tests.Channel.Links;

namespace MolLink.Tests.Channel;

public class MediaTests
{
    private const double StandardErrors = 4.5;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("flow", "")]
    [InlineData("flow", "medium.flow=[-0.2um/s,0.4um/s,1um/s] medium.start=steady transmitter.duration=10s")]
    [InlineData("decay", "")]
    [InlineData("decay", "medium.start=steady")]
    [InlineData("walls", "")]
    [InlineData("obstacle", "")]
    [InlineData(
        "obstacle",
        "transmitter.size=[2,2,2] receiver.radius=1um receiver.entry=absorbing medium.flow=[0.3um/s,0,0] "
            + "medium.decay=0.02/s medium.start=steady"
    )]
    [InlineData("shapes", "")]
    [InlineData("background", "")]
    [InlineData("background", "medium.start=steady")]
    [InlineData("interferer", "")]
    [InlineData("interferer", "medium.start=steady interferers.release=default")]
    public void WalkedVesiclesArriveAtTheSolvedRate(string name, string settings)
    {
        const int Trials = 150;
        Scenario scenario = Load($"decision.until=40s {settings}", $"media/{name}");
        LatticeChannel channel = Open(scenario);
        var walk = new VesicleWalk(channel, scenario.Receiver.Degradation, Slots.One(40));
        int[] others = [.. channel.Interferers.Select(_ => 1)];
        double[] arrivals =
        [
            .. Enumerable
                .Range(0, Trials)
                .SelectMany(trial =>
                    walk.Walk(Message.OfOneSlot([1, .. others]), new RandomKey(1, (uint)trial), null, Token)
                ),
        ];
        ArrivalRate[] rates = [channel.Rate(1), .. channel.Interferers.Select(other => other.Rate(1))];
        foreach (double time in new double[] { 0, 10, 20, 40 })
        {
            double expected = Trials * rates.Sum(rate => rate.Present + rate.Arrivals(time));
            Assert.Equal(expected, arrivals.Count(arrival => arrival <= time), StandardErrors * Math.Sqrt(expected));
        }

        Assert.True(arrivals.Length > 500);
        Assert.Equal(
            ScenarioFile.ToToml(scenario),
            ScenarioFile.ToToml(ScenarioFile.Parse(ScenarioFile.ToToml(scenario)))
        );
    }

    [Theory]
    [InlineData(0, 0.265213)]
    [InlineData(5, 0.138013)]
    public void ShrinkingVoxelsApproachTheAbsorbingSphere(double decay, double closedForm)
    {
        Scenario coarse = Load("", "media/absorbing-sphere");
        double Absorbed(int split)
        {
            Voxel Fine(Voxel at) => new((split * (at.X - 1)) + 1, (split * (at.Y - 1)) + 1, (split * (at.Z - 1)) + 1);
            return Open(
                    coarse with
                    {
                        Medium = coarse.Medium with
                        {
                            Voxels = Fine(coarse.Medium.Voxels),
                            VoxelWidth = 1.0 / split,
                            Decay = decay,
                        },
                        Transmitter = coarse.Transmitter with { Voxel = Fine(coarse.Transmitter.Voxel) },
                        Receiver = coarse.Receiver with { Voxel = Fine(coarse.Receiver.Voxel) },
                    }
                )
                .Rate(1)
                .At(0.4);
        }

        // A staircase errs in proportion to its step.
        double wide = Absorbed(1),
            narrow = Absorbed(2);
        Assert.True(Math.Abs(narrow - closedForm) < Math.Abs(wide - closedForm), $"{wide}, then {narrow}");
        AssertClose(closedForm, (2 * narrow) - wide, 0.01);
    }

    [Fact]
    public void AFlowMovesTheMeanAtItsSpeedAndLeavesTheSpread()
    {
        LatticeChannel channel = Open(
            "medium.voxels=[61,61,61] medium.voxel_width=0.5um medium.flow=[1.5um/s,-0.5um/s,0] "
                + "transmitter.voxel=[31,31,31] receiver.voxel=[1,1,1] transmitter.release=[0/s,2e13/s] "
                + "transmitter.duration=1e-9s",
            "media/flow"
        );
        var tally = new VesicleTally([0, 2]);
        new VesicleWalk(channel, 1, Slots.One(2)).Walk(Message.OfOneSlot(1), new RandomKey(1, 0), tally, Token);
        foreach ((int stride, double speed) in new[] { (1, 1.5), (61, -0.5), (61 * 61, 0) })
        {
            const double Variance = 2 * 1 * 2;
            double[] offsets =
            [
                .. tally.LastVoxels.Select(voxel => (0.5 * ((voxel / stride % 61) - 30)) - (2 * speed)),
            ];
            Assert.Equal(0, offsets.Average(), StandardErrors * Math.Sqrt(Variance / offsets.Length));
            Assert.Equal(
                Variance,
                offsets.Average(offset => offset * offset),
                StandardErrors * Variance * Math.Sqrt(2.1 / offsets.Length)
            );
        }
    }

    [Fact]
    public void TheSteadyStateIsWhereTheRateSettlesInRandomMedia()
    {
        var random = new Random(1);
        for (int round = 0; round < 40; round++)
        {
            double Between(double least, double most) => least + ((most - least) * random.NextDouble());
            Scenario s = Load(
                "decision.until=1e5s decision.every=1e4s",
                round % 2 == 0 ? "media/obstacle" : "media/shapes"
            );
            LatticeChannel channel = Open(
                s with
                {
                    Medium = s.Medium with
                    {
                        Flow = [Between(-1.9, 1.9), Between(-1.9, 1.9), Between(-1.9, 1.9)],
                        Decay = round % 3 * 0.01,
                        WallsY = [Between(0, 2), Between(0, 2)],
                        Escape = 0.2,
                    },
                }
            );
            AssertClose(channel.Rate(1).At(1e5) / 20, channel.HitProbability);
        }
    }

    [Fact]
    public void AnAbsorbingWallAndReceiverShareALineByDistance()
    {
        // The wall is at 0, the source at 2.5 and the receiver's face at 9.
        LatticeChannel channel = Open(
            "medium.voxels=[10,1,1] transmitter.voxel=[3,1,1] receiver.voxel=[10,1,1] "
                + "receiver.entry=absorbing medium.escape=reflecting medium.walls_x=[absorbing,reflecting]"
        );
        AssertClose(2.5 / 9, channel.HitProbability);
    }

    [Fact]
    public void TheReceiversVolumeIsThatOfItsVoxels()
    {
        AssertClose(7 * 0.602214076, new Link(Load("", "media/shapes")).Model(Token).Rule.Omega);
        AssertClose(12 * 0.602214076 / 8, Load("receiver.size=[2,3,2] medium.voxel_width=0.5um", "media/decay").Omega);
    }

    [Theory]
    [InlineData("medium.flow=[3um/s,0,0]", "medium.voxel_width = \"0.33 um\"")]
    [InlineData("medium.diffusion=0um^2/s", "without diffusion")]
    [InlineData("medium.flow=[1um/s]", "3 speeds")]
    [InlineData("medium.walls_y=[0]", "2 values")]
    [InlineData("medium.walls_y=[sticky,0]", "absorbing")]
    [InlineData("medium.obstacles=[[[8,1,1],[8,9,4]]]", "overlaps the receiver")]
    [InlineData("medium.obstacles=[[[5,1,1],[5,11,4]]]", "outside the lattice")]
    [InlineData("receiver.radius=2um", "outside the lattice")]
    [InlineData("transmitter.size=[7,1,1]", "partly in the receiver")]
    [InlineData("interferers.voxels=[[0,1,1]]", "outside the lattice")]
    public void ABadMediumIsRefusedWithItsCause(string setting, string cause) =>
        Assert.Contains(cause, Command.Refusal("channel media/flow --set", setting), StringComparison.Ordinal);

    [Theory]
    [InlineData("medium.flow=[1.5um/s,0,0]", "medium.voxel_width = \"0.66 um\"")]
    [InlineData("medium.obstacles=[[[5,1,1],[5,10,4]]]", "wall the receiver off")]
    public void ADoubtfulMediumIsWarnedOf(string setting, string warning) =>
        Assert.Contains(warning, Command.Ok("channel media/flow --set", setting).Error, StringComparison.Ordinal);

    [Fact]
    public void ChannelDrawsTheGeometryAndTheField()
    {
        using var scratch = new Scratch();
        Command.Ok("channel media/obstacle --set interferers.voxels=[[9,9,2]] --out", scratch["out"]);
        Assert.All(["transmitter", "receiver", "interferer", "Obstacle"], word =>
            Assert.Contains(word, File.ReadAllText(scratch["out/geometry.svg"]), StringComparison.Ordinal)
        );
        Assert.Contains("nM", File.ReadAllText(scratch["out/concentration.svg"]), StringComparison.Ordinal);
    }
}
