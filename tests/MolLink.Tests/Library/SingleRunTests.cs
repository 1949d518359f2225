using System.Globalization;
using MolLink.Tests.Support;

namespace MolLink.Tests.Library;

/// <summary>The events of one trial, and the rate equations.</summary>
public sealed class SingleRunTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private Link Counter => new(ScenarioFile.Load(CountingLink.WriteIn(scratch)));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_rate_equations_give_their_closed_form()
    {
        SimulationResult solved = Counter.SolveRateEquations(cancellation: Token);

        Assert.All(solved.Times.Index(), at =>
        {
            double waiting = 1 - Math.Exp(-at.Item);
            Assert.Equal(waiting, solved[1, "L"].Mean[at.Index], 1e-6);
            Assert.Equal(at.Item - waiting, solved[1, "C"].Mean[at.Index], 1e-5);
            Assert.Equal(0, solved[0, "C"].Mean[at.Index]);
        });
        Assert.All(Counter.SolveRateEquations(1, Token).Courses, course => Assert.Equal(1, course.Symbol));
    }

    [Fact]
    public void Events_add_up_to_their_counts_and_arrivals_come_at_the_channels_rate()
    {
        const int Trials = 100;
        const double Expected = 30 * Trials;
        Link link = Counter;
        int arrivals = 0;
        for (int trial = 1; trial <= Trials; trial++)
        {
            IReadOnlyList<TrialEvent> events = link.Events(new() { Trial = trial }, Token).Events;
            int arrived = events.Count(happened => happened.Name == "arrival");
            int turned = events.Count - arrived - 2;
            Assert.Equal(("start", 0, "end", 30), (events[0].Name, events[0].Time, events[^1].Name, events[^1].Time));
            Assert.Equal((arrived - turned, turned), (events[^1]["L"], events[^1]["C"]));
            arrivals += arrived;
        }

        Assert.Equal(Expected, arrivals, 4 * Math.Sqrt(Expected));
        Assert.Equal(2, link.Events(new() { Symbol = 0 }, Token).Events.Count);
    }

    [Theory]
    [InlineData(ChannelMethod.Arrivals)]
    [InlineData(ChannelMethod.Rdme)]
    public void Events_are_those_that_the_tool_lists(ChannelMethod method)
    {
        var link = new Link(ScenarioFile.Load("one-voxel", "decision.until=1s"));
        TrialEvents listed = link.Events(
            new()
            {
                Symbol = 0,
                Trial = 3,
                Seed = 7,
                Method = method,
            },
            Token
        );
        Command tool = Command.Ok(
            "simulate one-voxel --set decision.until=1s --events --symbol 0 --trial 3 --seed 7 --format csv --method",
            method.ToString().ToLowerInvariant()
        );

        Assert.Equal(tool.Header.Split(',')[3..], listed.Quantities);
        Assert.Equal(
            tool.Rows.Select(row => (Number(row["time"]), row["reaction"], Number(row["X*"]))),
            listed.Events.Select(happened => (happened.Time, happened.Name, happened["X*"]))
        );
    }

    [Fact]
    public void A_trial_or_symbol_that_does_not_exist_is_refused()
    {
        static string? KeyOf(Action ask) => Assert.Throws<ScenarioException>(ask).Key;

        Assert.Equal("trial", KeyOf(() => Counter.Events(new() { Trial = 0 }, Token)));
        Assert.Equal("symbol", KeyOf(() => Counter.Events(new() { Symbol = 2 }, Token)));
        Assert.Equal("run.method", KeyOf(() => Counter.Events(new() { Method = (ChannelMethod)9 }, Token)));
        Assert.Equal("symbol", KeyOf(() => Counter.SolveRateEquations(-1, Token)));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
