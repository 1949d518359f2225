using System.Globalization;
using MolLink.Tests.Support;

namespace MolLink.Tests.Streams;

public sealed class DecodeStreamTests : IDisposable
{
    // Weak, and slow beside its period, so that every detector errs and slots interfere.
    private const string Weak =
        "stream --set stream.period=6s --set stream.length=24 --set transmitter.release=[3/s,7/s] "
        + "--set circuit.X_T=20 --set decision.every=6s";
    private const string FrontEnd = Weak + " --set receiver.back_end=false --set stream.reset=none",
        Direct = "one-voxel --set stream.period=1s --set transmitter.release=[1/s,4/s] --set design.levels=[12,40]",
        Circuit = Direct + " --set receiver.back_end=true --set decision.threshold=2molecules --detectors circuit";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(FrontEnd, "exact,poisson,kappa,active-only,limit")]
    [InlineData(FrontEnd + " --set medium.start=steady --set transmitter.priors=[0.7,0.3]", "poisson,limit")]
    [InlineData(Weak + " --set decision.threshold=0.5molecule --set circuit.a3=0.01/nM/s", "circuit,limit")]
    public void A_stream_gives_the_values_and_the_errors_of_its_trial(string scenario, string detectors)
    {
        var simulated = Command
            .Ok($"simulate {scenario} --trials 1 --traces 1 --detectors {detectors} --format csv")
            .Rows.ToDictionary(row => (row["quantity"], row["time"]), row => Number(row["trace1"]));
        var scored = Command.Ok($"ber {scenario} --trials 1 --detectors {detectors} --format csv").Rows;

        var decoded = Decode(Events(scenario), $"{scenario} --detectors {detectors}").Rows;

        Assert.Equal(24 * scored.Length, decoded.Length);
        foreach (var row in decoded)
        {
            // The simulator's integrals are in single precision.
            double expected = simulated[(row["detector"], row["time"])];
            Assert.Equal(expected, Number(row["value"]), 1e-6 * (1 + Math.Abs(expected)));
        }

        foreach (var score in scored)
        {
            int Errors(int sent) =>
                decoded.Count(row =>
                    row["detector"] == score["detector"]
                    && simulated[("sent", row["time"])] == sent
                    && Number(row["decision"]) != sent
                );
            Assert.Equal((score["errors0"], score["errors1"]), ($"{Errors(0)}", $"{Errors(1)}"));
        }

        Assert.Contains(scored, score => score["errors"] != "0");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(50)]
    public void Each_whole_slot_is_decided_whatever_the_scenarios_length(int length)
    {
        // Each slot's arrivals are its own, so the ratio is n ln(4 / 1) - (4 - 1).
        const string Trace = """
            symbol,time,reaction
            1,0,start
            1,0.2,arrival
            1,0.5,arrival
            1,0.9,arrival
            0,1.4,arrival
            1,2.1,arrival
            1,2.6,arrival
            0,3.3,arrival
            0,3.5,end
            """;

        var rows = Decode(Trace, $"{Direct} --set stream.length={length}").Rows;

        Assert.Equal(["1 1", "2 0", "3 0"], rows.Select(row => $"{row["time"]} {row["decision"]}"));
        int[] arrivals = [3, 1, 2];
        Assert.All(arrivals.Zip(rows), slot =>
            Assert.Equal((slot.First * Math.Log(4)) - 3, Number(slot.Second["value"]), 1e-6)
        );
    }

    [Theory]
    [InlineData("0,0\n1,3\n2,4\n3,9\n3.5,9", "", "1:1 2:1 3:1")]
    [InlineData("0,0\n1,3\n2,4\n3,9\n3.5,9", "--set stream.decide=rise", "1:1 2:0 3:1")]
    [InlineData("0.5,2\n1,3\n2,4\n3,9\n3.5,9", "--set stream.decide=rise", "2:0 3:1")]
    [InlineData("0,0\n1,3\n1,0\n2,1\n2,0\n3,5", "--set stream.reset=ideal", "1:1 2:0 3:1")]
    [InlineData("1,3\n1,0\n2,1\n2,0\n3,5", "--set stream.reset=ideal --set stream.decide=rise", "2:0 3:1")]
    public void The_circuit_is_read_at_each_slots_end_before_its_reset(string rows, string settings, string expected)
    {
        Command run = Decode($"time,J*\n{rows}\n", $"{Circuit} {settings}");

        Assert.Equal(expected, string.Join(' ', run.Rows.Select(row => $"{row["time"]}:{row["decision"]}")));
    }

    [Theory]
    [InlineData("time,event,K\n0,start,0\n0.5,arrival,1\n2,end,1", "and the trace has no column symbol")]
    [InlineData("symbol,time,event\n1,0,start\n1,0.5,arrival\n0,3,end", "and no row gives the symbol of slot 2")]
    [InlineData("symbol,time,event\n1,0,start\n0,0.5,arrival\n0,1,end", "changes within slot 1, at line 3")]
    [InlineData("symbol,time,event\n2,0,start\n2,0.5,arrival\n2,1,end", "\"2\" at line 2 is not a symbol from 0 to 1")]
    [InlineData(
        "time,event,K\n0,start,0\n0.5,arrival,1\n0.9,end,1",
        "runs from 0 to 0.9 s, and holds no whole slot of 1 s"
    )]
    [InlineData("time,event,K\n0,start,0\n0.5,arrival,1\n1.7e9,end,1", "and the limit is 100,000")]
    public void A_stream_that_cannot_be_used_is_refused(string text, string message) =>
        Assert.Contains(
            message,
            Command.Refusal($"decode {Direct} --detectors limit", scratch.Write("t.csv", text)),
            StringComparison.Ordinal
        );

    [Fact]
    public void Given_symbols_stand_in_for_a_column_of_them()
    {
        Command run = Decode("time,event,K\n0,start,0\n0.5,arrival,1\n2,end,1", $"{Direct} --set stream.symbols=[1,0]");

        Assert.Equal(Math.Log(4) - 3, Number(run.Rows[0]["value"]), 1e-6);
        Assert.Equal(-3, Number(run.Rows[1]["value"]), 1e-6);
    }

    [Theory]
    [InlineData("", "the trace lists resets, and the scenario has none")]
    [InlineData("--set stream.reset=ideal", "the reset at line 3 is not at the end of a slot")]
    public void Resets_that_the_scenario_does_not_have_give_a_warning(string settings, string warning) =>
        Assert.Contains(
            warning,
            Decode("time,event,J*\n0,start,0\n0.8,reset,0\n1.6,end,0\n", $"{Circuit} {settings}").Error,
            StringComparison.Ordinal
        );

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Events(string scenario) => Command.Ok($"simulate {scenario} --events --format csv").Out;

    private Command Decode(string text, string scenario) =>
        Command.Ok($"decode {scenario} --format csv", scratch.Write("trace.csv", text));
}
