using MolLink.Tests.Channel;
using static MolLink.Tests.Experiments.Runs;

namespace MolLink.Tests.Experiments;

public class EdgeCaseTests
{
    [Theory]
    [InlineData("0.3s", "0.1s", new[] { 0, 0.1, 0.2, 0.3 })]
    [InlineData("0.4s", "0.1s", new[] { 0, 0.1, 0.2, 0.3, 0.4 })]
    [InlineData("2.1s", "0.7s", new[] { 0, 0.7, 1.4, 2.1 })]
    [InlineData("1s", "0.4s", new[] { 0, 0.4, 0.8, 1 })]
    [InlineData("1s", "5s", new[] { 0, 1.0 })]
    [InlineData("0s", "1s", new[] { 0.0 })]
    public void Rows_fall_at_the_times_as_typed(string until, string every, double[] times)
    {
        Link link = QuickLink($"decision.until={until} decision.every={every}");
        Assert.Equal(times, link.Run(new() { Trials = 2 }).Times);
        Assert.Equal(times, link.Ber(new() { Trials = 2 })["circuit"].Select(rate => rate.Time));
        Assert.Equal([.. times, .. times], link.Channel(Token).Select(point => point.Time));
    }

    [Theory]
    [InlineData("200", ChannelMethod.Arrivals)]
    [InlineData("best", ChannelMethod.Rdme)]
    public void Deciding_at_once_is_a_guess(string threshold, ChannelMethod method) =>
        Assert.Equal(
            [0.5, 0.5],
            PaperLink($"decision.until=0s decision.threshold={threshold}")
                .Ber(new() { Trials = 10, Method = method })
                .Rates.Select(rate => rate.Ber)
        );

    [Theory]
    [InlineData(0, "[0/s,2/s]", double.PositiveInfinity)]
    [InlineData(1, "[2/s,0/s]", double.NegativeInfinity)]
    public void A_silent_symbol_brings_nothing_and_one_arrival_rules_it_out(int silent, string release, double ratio)
    {
        Link link = QuickLink($"transmitter.release={release} design.levels=[12,40]");
        SimulationResult result = link.Run(new() { Trials = 200, Detectors = ["limit"] });
        Assert.All(result[silent, "K"].Mean, mean => Assert.Equal(0, mean));
        Assert.Equal(ratio, result[1 - silent, "limit"].Mean[^1]);
        Assert.DoesNotContain(
            result.Courses.SelectMany(course => course.Mean.Concat(course.StandardDeviation)),
            double.IsNaN
        );
        Assert.All(link.Ber(new() { Trials = 1 })["limit"], rate =>
            Links.AssertClose(Math.Exp(-2 * rate.Time) / 2, rate.Ber)
        );
    }

    [Theory]
    [InlineData("medium.diffusion=0um^2/s", ChannelMethod.Arrivals)]
    [InlineData("medium.diffusion=0um^2/s", ChannelMethod.Rdme)]
    [InlineData("receiver.entry=0", ChannelMethod.Arrivals)]
    [InlineData("receiver.entry=0", ChannelMethod.Rdme)]
    public void A_link_where_nothing_arrives_says_so_and_guesses(string setting, ChannelMethod method)
    {
        Link link = PaperLink($"{Links.Small} {setting}");
        Assert.Contains(link.Notices, notice => notice.StartsWith("nothing arrives", StringComparison.Ordinal));
        Assert.All(link.Ber(new() { Trials = 20, Method = method }).Rates, rate => Assert.Equal(0.5, rate.Ber));
    }

    [Fact]
    public void Options_that_cannot_be_used_are_refused_by_name()
    {
        static void Refused(string key, Func<object> run) =>
            Assert.Equal(key, Assert.Throws<ScenarioException>(run).Key);
        Link link = QuickLink();
        Refused("run.trials", () => link.Ber(new() { Trials = 0 }));
        Refused("run.errors", () => link.Ber(new() { Errors = -1 }));
        Refused("threads", () => link.Ber(new() { Threads = 1025 }));
        Refused("time limit", () => link.Ber(new() { TimeLimit = TimeSpan.Zero }));
        Refused("run.detectors", () => link.Ber(new() { Detectors = ["circut"] }));
        Refused("symbol", () => link.Run(new() { Symbol = 2 }));
        Refused("traces", () => link.Run(new() { Traces = 1_000_000 }));
        Refused("receiver.back_end", () => QuickLink("receiver.back_end=false").Ber(new() { Detectors = ["circuit"] }));
        Refused("decision.until", () => QuickLink("decision.until=1e9s decision.every=1e9s").Ber(new()));
    }
}
