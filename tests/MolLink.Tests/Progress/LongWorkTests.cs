using System.Collections.Concurrent;
using System.Text.Json;
using MolLink.Channels;
using MolLink.Cli.Workbench;
using MolLink.Simulation;
using MolLink.Studies;
using MolLink.Tests.Channel;
using MolLink.Tests.Support;
using static MolLink.Tests.Experiments.Runs;

namespace MolLink.Tests.Progress;

public class LongWorkTests
{
    private const string LongStream = "stream --set stream.length=50000";

    [Theory]
    [InlineData("channel paper", TickChain.StageName)]
    [InlineData("design paper", Residence.StageName)]
    [InlineData("design media/flow", Residence.StageName)]
    [InlineData("ber " + LongStream, TrialWatch.StageName)]
    [InlineData("ber --detectors limit " + LongStream, "weighing the arrivals")]
    [InlineData("ber --detectors exact stream --set stream.length=20", "finding the likeliest sequence")]
    [InlineData("simulate --set decision.every=1000s " + LongStream, TrialWatch.StageName)]
    [InlineData("optimize " + LongStream, TrialWatch.StageName)]
    [InlineData("ber paper --detectors exact", "filtering the path of X*")]
    [InlineData("simulate paper --method rdme", "walking the vesicles of a trial")]
    public void Long_work_says_how_far_it_is_and_stops_when_interrupted(string command, string stage)
    {
        using var interrupt = new CancellationTokenSource();
        using var log = new StageLog();
        log.OnReport = name =>
        {
            if (name == stage && log.Shares(stage).Any(shares => shares is [.., > 0]))
            {
                interrupt.Cancel();
            }
        };

        Assert.Equal(130, Command.Run(live: false, command, [], interrupt.Token).Exit);
        Assert.InRange(log.Shares(stage).SelectMany(shares => shares).First(share => share > 0), 0, 0.5);
        Assert.Equal(0, log.Open);
    }

    [Theory]
    [InlineData("design paper", Residence.StageName)]
    [InlineData("design media/flow", Residence.StageName)]
    [InlineData("channel paper", TickChain.StageName)]
    public void The_channels_progress_rises_to_its_end(string command, string stage)
    {
        using var log = new StageLog();
        Command.Ok(command);

        double[] shares = Assert.Single(log.Shares(stage));
        Assert.Equal(shares.Order(), shares);
        Assert.InRange(shares[^1], 0.9, 1);
    }

    [Fact]
    public void A_first_block_that_outlasts_the_limit_and_its_overtime_is_given_up()
    {
        LinkModel hours = QuickLink("decision.until=4e6s decision.every=4e6s").Model(Token);
        var run = new ErrorRateRun(hours, new() { TimeLimit = TimeSpan.FromTicks(1) }) { OvertimeLength = default };

        string said = Assert.Throws<ScenarioException>(() => run.Run(null, Token)).Message;
        Assert.Contains("before the first trial ended", said, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("paper", "medium.voxels=[100,100,60]")]
    [InlineData("stream", "stream.length=50000")]
    public void A_search_that_outlasts_the_limit_and_its_overtime_is_given_up(string scenario, string settings)
    {
        LinkModel link = new Link(Links.Load(settings, scenario)).Model(Token);
        void Search() =>
            new OptimizeRun(link, new() { TimeLimit = TimeSpan.FromTicks(1) }, default(TimeSpan)).Run(null, Token);

        Assert.Contains("raise the limit", Assert.Throws<ScenarioException>(Search).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_workbench_is_told_of_a_lasting_stage()
    {
        using var lines = new BlockingCollection<object>();
        using var telling = new StageLines(lines.Add);
        using var stage = Stage.Begin("solving");
        stage.Report(0.25);

        string line = JsonSerializer.Serialize(lines.Take(Token), JsonSerializerOptions.Web);
        Assert.Equal("""{"type":"stage","name":"solving","share":0.25}""", line);
    }
}
