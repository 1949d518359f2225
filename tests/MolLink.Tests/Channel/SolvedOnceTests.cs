using MolLink.Channels;
using MolLink.Detection;
using MolLink.Studies;
using MolLink.Tests.Experiments;
using MolLink.Tests.Support;

namespace MolLink.Tests.Channel;

public sealed class SolvedOnceTests : IDisposable
{
    private const string Short = "--set decision.until=100s";

    private readonly Scratch scratch = new();
    private readonly StageLog log = new();

    private (int Transient, int Steady) Solutions =>
        (log.Shares(TickChain.StageName).Length, log.Shares(Residence.StageName).Length);

    public void Dispose()
    {
        log.Dispose();
        scratch.Dispose();
    }

    [Theory]
    [InlineData("design.levels=[12,40]", 0)]
    [InlineData("design.levels=default", 1)]
    public void A_search_solves_its_channel_once(string levels, int steady)
    {
        Command.Ok($"optimize paper --at 20 --generations 1 --trials 8 --set {levels} --out", scratch["out"]);
        Assert.Equal((1, steady), Solutions);
    }

    [Theory]
    [InlineData("ber paper --trials 1 --sweep circuit.X_T=50,60", 1, 0)]
    [InlineData("design paper --sweep receiver.degradation=0.01/s,0.02/s", 0, 1)]
    [InlineData("channel paper --sweep medium.background=0/s,1/s", 1, 0)]
    [InlineData("channel paper --sweep receiver.entry=0.1,0.2", 2, 0)]
    public void A_sweep_solves_each_different_channel_once(string command, int transient, int steady)
    {
        Command.Ok($"{command} {Short}");
        Assert.Equal((transient, steady), Solutions);
    }

    [Theory]
    [InlineData("medium.flow=[0.01um/s,0um/s,0um/s]")]
    [InlineData("medium.walls_x=[0,1]")]
    [InlineData("medium.decay=0.01/s")]
    [InlineData("receiver.voxel=[6,2,3]")]
    [InlineData("transmitter.voxel=[3,3,2]")]
    [InlineData("decision.until=50s")]
    [InlineData("decision.until=2000s")]
    public void What_was_solved_before_never_changes_a_result(string change)
    {
        var cache = new ChannelCache();
        new Link(Links.Load(""), cache).Channel(Runs.Token);

        Scenario changed = Links.Load(change);
        Assert.Equal(new Link(changed).Channel(Runs.Token), new Link(changed, cache).Channel(Runs.Token));
    }

    [Fact]
    public void An_interrupted_solution_goes_on_for_the_next_caller()
    {
        Link link = Runs.PaperLink();
        using var interrupt = new CancellationTokenSource();
        log.OnReport = _ => interrupt.Cancel();
        Assert.Throws<OperationCanceledException>(() => link.Channel(interrupt.Token));

        Assert.Equal(Runs.PaperLink().Channel(Runs.Token), link.Channel(Runs.Token));
        int[] ticks = [.. log.Shares(TickChain.StageName).Select(shares => shares.Length)];
        Assert.Equal(ticks[1], ticks[0] + ticks[2]);
    }

    [Theory]
    [InlineData("ber ligand-receptor --detectors limit,exact", "a receiver of its own")]
    [InlineData("ber ligand-receptor --detectors exact --rare", "a receiver of its own")]
    [InlineData("simulate ligand-receptor --detectors limit,exact", "a receiver of its own")]
    [InlineData("ber ligand-receptor --detectors exact --set stream.period=60s", "a receiver of its own")]
    [InlineData("ber paper --detectors limit,circuit --sweep receiver.back_end=true,false", "without its back-end")]
    [InlineData("ber paper --detectors limit,circuit --set design.levels=[40,12]", "design.levels")]
    [InlineData(
        "ber paper --set design.levels=default --set decision.until=1e9s --set decision.every=1e8s "
            + "--set medium.escape=1e-9 --set receiver.entry=1e-9",
        "solver's limit"
    )]
    [InlineData("simulate stream --set stream.length=50000", "output times")]
    [InlineData("simulate paper --set design.levels=default --deterministic --symbol 3", "must be 0 or 1")]
    [InlineData("export paper --set design.levels=default --symbol 3", "must be 0 or 1")]
    [InlineData("design paper --set design.levels=[40,12]", "design.levels")]
    [InlineData("optimize paper --set design.levels=default --set optimize.free=['nothing']", "not a constant")]
    [InlineData("optimize paper --set optimize.transmitters=[[130,140]]", "must be stronger")]
    public void A_refusal_that_needs_no_channel_comes_before_it_is_solved(string command, string fault)
    {
        Assert.Contains(fault, Command.Refusal(command), StringComparison.Ordinal);
        Assert.Equal((0, 0), Solutions);
    }

    [Theory]
    [InlineData("ber paper --seed 2 --out", "holds another run")]
    [InlineData("optimize paper --out", "holds another run")]
    [InlineData("ber paper --shard 1/2 --errors 5 --out", "fixed number of trials")]
    public void So_does_the_refusal_of_a_folder_or_a_shard(string command, string fault)
    {
        Command.Ok("ber one-voxel --detectors limit --shard 1/2 --out", scratch["run"]);

        Assert.Contains(fault, Command.Refusal(command, scratch["run"]), StringComparison.Ordinal);
        Assert.Equal((0, 0), Solutions);
    }

    [Fact]
    public void So_does_the_refusal_of_a_trace_that_cannot_feed_its_detector()
    {
        string trace = scratch.Write("trace.csv", "time,X*\n0,0\n1,3\n2,5\n");

        string said = Command.Refusal("decode --detectors exact paper", trace);
        Assert.Contains("looks sampled", said, StringComparison.Ordinal);
        Assert.Equal((0, 0), Solutions);
    }

    [Fact]
    public void The_catalog_knows_its_detectors_without_making_them() => Assert.All(DetectorCatalog.Names, name =>
        {
            Detector made = DetectorCatalog.Create(name, Runs.QuickLink().Model(Runs.Token));
            Assert.Equal(
                (name, DetectorCatalog.TraitsOf(name)),
                (made.Name, new DetectorTraits(made.Needs, made.Value))
            );
        });
}
