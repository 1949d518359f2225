using MathNet.Numerics.Distributions;
using MolLink.Tests.Channel;
using MolLink.Tests.Experiments;
using MolLink.Tests.Support;

namespace MolLink.Tests.Streams;

/// <summary>Streams under each method and kind of run, against closed forms.</summary>
public class StreamStudyTests
{
    private const string Given = "stream.symbols=[2,0,1,2,0]";

    [Theory]
    [InlineData(ChannelMethod.Arrivals, Given + " medium.start=steady stream.reset=ideal")]
    [InlineData(ChannelMethod.Arrivals, "medium.start=steady")]
    [InlineData(ChannelMethod.Rdme, Given + " stream.reset=ideal")]
    [InlineData(ChannelMethod.Rdme, Given + " medium.start=steady")]
    public void Trials_have_the_means_of_the_closed_form(ChannelMethod method, string settings)
    {
        const int Trials = 4000;
        Link link = Corridor.Open(settings);
        SimulationResult result = link.Run(new() { Trials = Trials, Method = method });
        (double[] l, double[] p) = Corridor.Means(link.Scenario);
        foreach ((TimeCourse course, double[] means) in new[] { (result[-1, "L"], l), (result[-1, "P"], p) })
        {
            Assert.Equal(means.Length, course.Mean.Count);
            Assert.All(means.Index(), at =>
                Assert.Equal(at.Item, course.Mean[at.Index], 4 * course.StandardDeviation[at.Index] / Math.Sqrt(Trials))
            );
        }
    }

    [Theory]
    [InlineData(Given)]
    [InlineData(Given + " medium.start=steady stream.reset=ideal")]
    [InlineData("stream.reset=ideal")]
    public void The_rate_equations_follow_the_closed_form(string settings)
    {
        Link link = Corridor.Open(settings);
        SimulationResult result = link.SolveRateEquations(null, Runs.Token);
        (double[] l, double[] p) = Corridor.Means(link.Scenario);
        Assert.Equal(l.Length, result.Times.Count);
        Assert.All(l.Zip(result[-1, "L"].Mean), pair => Links.AssertClose(pair.First, pair.Second, 1e-5));
        Assert.All(p.Zip(result[-1, "P"].Mean), pair => Links.AssertClose(pair.First, pair.Second, 1e-5));
        Assert.Equal(link.Scenario.Stream!.Symbols?[1] ?? 0.7, result[-1, "sent"].Mean[3], 1e-12);
    }

    [Theory]
    [InlineData(ChannelMethod.Arrivals)]
    [InlineData(ChannelMethod.Rdme)]
    public void The_events_of_a_stream_are_those_of_its_trace(ChannelMethod method)
    {
        Link link = Corridor.Open("stream.reset=ideal medium.start=steady decision.every=2s");
        SimulationResult traces = link.Run(
            new()
            {
                Trials = 3,
                Traces = 3,
                Method = method,
            }
        );
        TrialEvents trial = link.Events(new() { Trial = 3, Method = method }, Runs.Token);
        TrialEvent[] resets = [.. trial.Events.Where(each => each.Name == "reset")];
        Assert.Equal([2, 4, 6, 8], resets.Select(reset => reset.Time));
        Assert.All(resets, reset => Assert.Equal(Corridor.InitialP, reset["P"]));
        foreach ((int index, double time) in traces.Times.Index().Skip(1))
        {
            TrialEvent last = trial.Events.Last(each => each.Time <= time && each.Name != "reset");
            Assert.Equal(traces[-1, "L"].Traces[2][index], last["L"]);
            Assert.Equal(traces[-1, "P"].Traces[2][index], last["P"]);
            Assert.Equal(traces[-1, "sent"].Traces[2][index], last.Symbol);
        }
    }

    [Theory]
    [InlineData(ChannelMethod.Arrivals)]
    [InlineData(ChannelMethod.Rdme)]
    public void After_a_steady_start_the_limit_also_counts_what_was_there(ChannelMethod method)
    {
        // Arrivals come at once, so a slot's count is Poisson. The first slot's holds 1 / degradation seconds more.
        static double Wrong(double seconds) =>
            Enumerable.Range(0, 100).Sum(n => Math.Min(Poisson.PMF(1.5 * seconds, n), Poisson.PMF(3.5 * seconds, n)))
            / 2;

        const int Streams = 20_000;
        var link = new Link(
            Links.Load(
                "transmitter.release=[1/s,3/s] medium.background=0.5/s receiver.degradation=0.25/s "
                    + "medium.start=steady stream.period=1s stream.length=2",
                "one-voxel"
            )
        );
        double expected = (Wrong(5) + Wrong(1)) / 2;
        ErrorRate rate = link.Ber(
                new()
                {
                    Trials = Streams,
                    Method = method,
                    Detectors = ["limit"],
                }
            )
            .Rates.Single();
        Assert.Equal(expected, rate.Ber, 4 * Math.Sqrt(expected * (1 - expected) / (2 * Streams)));
    }

    [Fact]
    public void A_users_receiver_is_as_new_after_an_ideal_reset()
    {
        // Each arrival becomes one P almost at once, so after a reset the rise is the slot's Poisson count.
        using var scratch = new Scratch();
        string file = scratch.Write(
            "counter.toml",
            """
            [transmitter]
            kind = "poisson"
            voxel = [1, 1, 1]
            release = ["1 /s", "5 /s"]
            [medium]
            voxels = [1, 1, 1]
            voxel_width = "1 um"
            [receiver]
            voxel = [1, 1, 1]
            degradation = "0 /s"
            input = "L"
            output = "P"
            [reactions]
            "L -> P" = "1e6 /s"
            [initial]
            P = 7
            [stream]
            period = "1 s"
            length = 20
            reset = "ideal"
            """
        );
        double expected = (1 - Poisson.CDF(1, 2) + Poisson.CDF(5, 2)) / 2;
        string[] readings = ["decision.threshold=9molecules", "decision.threshold=2molecules stream.decide=rise"];
        Assert.All(readings, reading =>
        {
            ErrorRate rate = new Link(Links.Load(reading, file)).Ber(new() { Detectors = ["circuit"] }).Rates.Single();
            Assert.Equal(expected, rate.Ber, 4 * Math.Sqrt(expected * (1 - expected) / rate.Trials));
        });
    }

    [Fact]
    public void A_list_of_events_tells_the_limit_what_the_interferers_sent()
    {
        using var scratch = new Scratch();
        const string Link =
            "--set interferers.voxels=[[2,1,1]] --set stream.length=4 --set stream.period=5s --format csv";
        string trace = scratch.Write("trace.csv", Command.Ok($"simulate stream --events {Link}").Out);
        IEnumerable<string> simulated = Command
            .Ok($"simulate stream --detectors limit --trials 1 {Link}")
            .Rows.Where(row => row["quantity"] == "limit" && row["time"] != "0")
            .Select(row => row["mean"]);
        Command decoded = Command.Ok("decode stream", [trace, "--detectors", "limit", .. Link.Split(' ')]);
        Assert.Equal(4, decoded.Rows.Length);
        Assert.All(simulated.Zip(decoded.Rows), pair =>
            Assert.Equal(double.Parse(pair.First, null), double.Parse(pair.Second["value"], null), 1e-6)
        );
    }

    [Fact]
    public void A_streams_results_give_the_thresholds_that_were_applied()
    {
        const string Short = "--set stream.period=1s --set stream.length=2 --trials 8";
        Command uneven = Command.Ok($"ber on-off --detectors limit --format csv {Short}");
        Assert.Equal(Math.Log(0.8 / 0.2), double.Parse(uneven.Rows.Single()["threshold"], null), 1e-12);

        Command levels = Command.Ok($"ber four-levels --set decision.threshold=[10,20,30] {Short}");
        Assert.Contains(
            "circuit parts the symbols at 10, 20, 30.",
            levels.Out + levels.Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Symbols_past_a_streams_length_are_not_dropped_in_silence() =>
        Assert.Contains(
            "stream.length is 5, so only the first 5 of the 6 stream.symbols are sent",
            Corridor.Open("stream.symbols=[0,1,2,0,1,2]").Notices
        );

    [Fact]
    public void The_tool_shows_the_vesicles_and_the_events_of_a_stream()
    {
        using var scratch = new Scratch();
        const string Short = "stream --set stream.symbols=[1,0] --set stream.length=2 --set stream.period=5s";
        Command.Ok($"simulate {Short} --method rdme --trials 2 --out", scratch["walk"]);
        Assert.Contains(
            "a stream",
            File.ReadAllText(Path.Combine(scratch["walk"], "report.html")),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "symbol -1",
            File.ReadAllText(Path.Combine(scratch["walk"], "report.html")),
            StringComparison.Ordinal
        );

        Dictionary<string, string>[] rows = Command.Ok($"simulate {Short} --events --format csv").Rows;
        Assert.All(rows, row => Assert.Equal(double.Parse(row["time"], null) <= 5 ? "1" : "0", row["symbol"]));
    }
}
