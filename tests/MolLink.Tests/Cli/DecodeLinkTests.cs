using System.Globalization;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Tests.Levels;
using MolLink.Tests.Receivers;
using MolLink.Tests.Support;

namespace MolLink.Tests.Cli;

/// <summary>
/// Decoding beyond two even symbols: levels, priors, interferers, a background and a user's receiver.
/// </summary>
public sealed class DecodeLinkTests : IDisposable
{
    private const string Jumps = "time,X*\n0,0\n1.3,1\n2.9,2\n4.45,1\n7.1,2\n9,2\n",
        TwoArrivals = "time,event,K\n0,start,0\n0.4,arrival,1\n1.5,arrival,2\n2,end,2\n",
        Interferer = "interferers.voxels=[[1,1,1]] interferers.release=[[0/s,0.6/s]]";

    private static readonly Recording Path = new(new Timeline([0, 3, 6, 9], Slots.One(9)))
    {
        Path = [new(1.3, true), new(2.9, true), new(4.45, false), new(7.1, true)],
    };

    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Exact_gives_the_posterior_of_a_filter_over_the_whole_lattice()
    {
        double[] releases = [0.1, 0.5, 1.6],
            priors = [0.5, 0.2, 0.3];
        double[][] likelihoods = Array.ConvertAll(releases, release => SmallLattice.Likelihoods(release, Path));
        Link link = SmallLattice.Open("transmitter.release=[0.1/s,0.5/s,1.6/s] transmitter.priors=[0.5,0.2,0.3]");

        IReadOnlyList<TraceDecision> decoded = link.Decode(TraceFile.Parse(Jumps), ["exact"], Token).Decisions;

        Assert.Equal(Path.Times, decoded.Select(at => at.Time));
        foreach ((int time, TraceDecision at) in decoded.Index())
        {
            double[] joint = [.. priors.Select((prior, symbol) => prior * likelihoods[symbol][time])];
            Assert.All(joint.Index(), one => Assert.Equal(one.Item / joint.Sum(), at.Chances[one.Index], 1e-3));
            Assert.Equal(Array.IndexOf(joint, joint.Max()), at.Decision);
        }
    }

    [Fact]
    public void Exact_sums_over_an_interferers_symbols()
    {
        double Either(double release) =>
            SmallLattice.Likelihoods(release, Path)[^1] + SmallLattice.Likelihoods(release + 0.6, Path)[^1];
        Link link = SmallLattice.Open($"transmitter.release=[0.3/s,1/s] {Interferer}");

        TraceDecision last = link.Decode(TraceFile.Parse(Jumps), ["exact"], Token).Decisions[^1];

        Assert.Equal(Math.Log(Either(1) / Either(0.3)), last.Value, 1e-3);
        Assert.Empty(last.Chances);
    }

    [Theory]
    [InlineData("[0.5,0.5]", "1")]
    [InlineData("[0.55,0.45]", "1")]
    [InlineData("[0.6,0.4]", "0")]
    public void The_priors_move_the_decision_and_not_the_ratio(string priors, string decision)
    {
        // The ratio is 0.315, which lies between ln(55 / 45) and ln(60 / 40).
        const string Trace = "time,event,K\n0,start,0\n0.4,arrival,1\n1.5,arrival,2\n4.96,end,2\n";

        Command run = Decode(Trace, $"transmitter.release=[0.2/s,0.3/s] transmitter.priors={priors}", "limit");

        Assert.Equal("detector,time,value,decision", run.Header);
        Assert.Equal((2 * Math.Log(1.5)) - (0.1 * 4.96), Number(run.Rows[^1]["value"]), 1e-9);
        Assert.Equal(decision, run.Rows[^1]["decision"]);
    }

    [Fact]
    public void More_levels_add_a_column_for_each_symbols_chance()
    {
        double[] rates = [0.2, 1, 4],
            joint = Array.ConvertAll(rates, rate => rate * rate * Math.Exp(-2 * rate));
        const string Trace = "time,event,J*\n0,start,0\n0.4,arrival,0\n1.5,arrival,0\n1.7,up,1\n2,end,1\n";

        Command run = Decode(
            Trace,
            "transmitter.release=[0.2/s,1/s,4/s] receiver.back_end=true design.levels=[12,40] "
                + "decision.threshold=['0.5molecule','3molecules']",
            "circuit,limit"
        );

        Assert.Equal("detector,time,value,decision,p0,p1,p2", run.Header);
        Assert.Equal(["0", "0", "1"], run.Rows[..3].Select(row => row["decision"]));
        Assert.Equal("", run.Rows[2]["p0"]);
        Assert.Equal(("1", "1"), (run.Rows[^1]["value"], run.Rows[^1]["decision"]));
        Assert.All(joint.Index(), one =>
            Assert.Equal(one.Item / joint.Sum(), Number(run.Rows[^1][$"p{one.Index}"]), 1e-9)
        );
    }

    [Fact]
    public void With_a_background_the_limit_weighs_each_arrival_by_its_time()
    {
        // The second arrival comes after the release, so it says nothing.
        Command run = Decode(
            TwoArrivals,
            "transmitter.release=[1/s,5/s] transmitter.duration=1s medium.background=2/s",
            "limit"
        );

        Assert.Equal(Math.Log((5 + 2.0) / (1 + 2)) - (5 - 1), Number(run.Rows[^1]["value"]), 1e-9);
    }

    [Fact]
    public void With_an_interferer_the_limit_needs_its_symbol()
    {
        const string Settings = $"transmitter.release=[1/s,5/s] {Interferer}",
            Told = "time,event,X*,interferer1_symbol\n0,start,0,1\n0.4,arrival,0,1\n1.5,arrival,0,1\n2,end,0,1\n";

        Command untold = Decode(Told.Replace("interferer1_symbol", "note", StringComparison.Ordinal), Settings);

        Assert.Equal((2 * Math.Log(5.6 / 1.6)) - 8, Number(Decode(Told, Settings, "limit").Rows[^1]["value"]), 1e-9);
        Assert.DoesNotContain(untold.Rows, row => row["detector"] == "limit");
        Assert.Contains(
            "left out limit: it must be told every other symbol, and the trace has no column interferer1_symbol",
            untold.Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("medium.start=empty")]
    [InlineData("medium.start=steady")]
    public void A_users_receiver_gives_the_values_of_its_trial(string start)
    {
        // A species may have the name of a column of times, and change by more than one.
        string toml = OwnLink.Toml(
            """
            input = "L"
            output = "P"
            degradation = "1 /s"
            [reactions]
            "L -> L + 2 P" = "3 /s"
            "P -> T + p" = "1 /s"
            """
        );
        string scenario = scratch.Write("own.toml", toml),
            options = $"--set {start} --set medium.background=1/s --set transmitter.duration=1.5s --format csv";
        IEnumerable<string> simulated = Command
            .Ok($"simulate {options} --symbol 1 --trials 1 --traces 1 --detectors circuit,limit", scenario)
            .Rows.Where(row => row["quantity"] is "circuit" or "limit")
            .Select(row => $"{row["quantity"]} {row["time"]} {row["trace1"]}");
        string events = scratch.Write("t.csv", Command.Ok($"simulate {options} --events", scenario).Out);

        Command run = Command.Ok($"decode {options} --set decision.threshold=3molecules", scenario, events);

        Assert.Equal(
            simulated.Order(),
            run.Rows.Select(row => $"{row["detector"]} {row["time"]} {row["value"]}").Order()
        );
        Assert.All(run.Rows[..3], row => Assert.Equal(Number(row["value"]) > 3 ? "1" : "0", row["decision"]));
        Assert.DoesNotContain("warning", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0,0\n1,7\n2,40\n")]
    [InlineData("t (ms),note,p count\n0,a,0\n1000,b,7\n2000,c,40\n")]
    public void Samples_of_a_users_output_are_decided_with_a_warning(string text)
    {
        var link = new Link(ScenarioFile.Load("ligand-receptor", "decision.threshold=7molecules", "decision.every=1s"));

        DecodeResult result = link.Decode(TraceFile.Parse(text), cancellation: Token);

        Assert.Equal([(0, 0), (7, 0), (40, 1)], result.Decisions.Select(at => (at.Value, at.Decision!.Value)));
        Assert.Contains(result.Notices, notice => notice.StartsWith("circuit: approximate", StringComparison.Ordinal));
    }

    [Fact]
    public void A_trace_without_a_users_output_is_refused() =>
        Assert.Contains(
            "no column is named P; the header has \"time\", \"X*\"",
            Command.Refusal("decode ligand-receptor", scratch.Write("t.csv", Jumps)),
            StringComparison.Ordinal
        );

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private Command Decode(string text, string settings, string? detectors = null) =>
        Command.Ok(
            $"decode one-voxel --format csv --set {settings.Replace(" ", " --set ", StringComparison.Ordinal)}",
            [scratch.Write("trace.csv", text), .. detectors is null ? [] : new[] { "--detectors", detectors }]
        );
}
