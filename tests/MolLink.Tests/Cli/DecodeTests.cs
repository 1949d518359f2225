using System.Globalization;
using System.Text;
using MolLink.Tests.Support;

namespace MolLink.Tests.Cli;

public sealed class DecodeTests : IDisposable
{
    private const string Brief = "one-voxel --set decision.until=3s",
        FrontEndDetectors = "exact,poisson,kappa,active-only,rectified,limit";
    private const string Jumps = "time,X*\n0,0\n0.31,1\n0.77,2\n1.9,1\n2.5,1\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Brief, 0, FrontEndDetectors)]
    [InlineData(Brief + " --set medium.start=steady", 1, FrontEndDetectors)]
    [InlineData("paper --set receiver.back_end=false --set decision.until=205s", 1, FrontEndDetectors)]
    [InlineData("paper --set decision.until=400s", 1, "circuit,kappa,active-only,rectified,limit")]
    public void Exported_events_give_the_ratios_of_their_trial(string scenario, int symbol, string detectors)
    {
        var simulated = Command
            .Ok($"simulate {scenario} --symbol {symbol} --trials 2 --traces 2 --detectors {detectors} --format csv")
            .Rows.Where(row => detectors.Split(',').Contains(row["quantity"]))
            .ToDictionary(row => (row["quantity"], row["time"]), row => Number(row["trace2"]));
        var decoded = Decode(
                Command.Ok($"simulate {scenario} --symbol {symbol} --events --trial 2 --format csv").Out,
                scenario
            )
            .Succeeded()
            .Rows;

        Assert.Equal(simulated.Count, decoded.Length);
        foreach (var row in decoded)
        {
            (string name, double expected) = (row["detector"], simulated[(row["detector"], row["time"])]);

            // The simulator rounds each term of an integral to single precision, 6e-8 of it, and the terms partly
            // cancel.
            Assert.Equal(
                expected,
                Number(row["value"]),
                name is "kappa" or "active-only" or "rectified" ? 1e-6 * (1 + Math.Abs(expected)) : 0
            );
            Assert.Equal(expected > (name is "circuit" or "rectified" ? 200 : 0) ? "1" : "0", row["decision"]);
        }
    }

    [Fact]
    public void Events_saved_again_in_each_form_give_the_same_bytes()
    {
        string clean = Events(),
            expected = Decode(clean).Succeeded().Out,
            german = clean.Replace(',', ';').Replace('.', ',');
        string Quoted(string separator) =>
            string.Concat(
                clean
                    .TrimEnd()
                    .Split('\n')
                    .Select(line => $"\"{line.Replace(",", $"\"{separator}\"", StringComparison.Ordinal)}\"\n")
            );
        string[] texts =
        [
            german,
            "sep=;\n" + german.Replace("\n", ";;\r\n;;;\r\n", StringComparison.Ordinal),
            german.Replace(';', '\t'),
            Quoted(" "),
            Quoted(",").Replace('.', ','),
            "Trial 1, at 20 °C\n\n# a note\n" + clean.Replace("time", "Time (s)", StringComparison.Ordinal),
            clean.Replace('\n', '\r'),
        ];
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1];
        foreach ((string text, Encoding encoding) in texts.Select((text, i) => (text, encodings[(i + 2) % 4])))
        {
            File.WriteAllText(scratch["saved.csv"], text, encoding);
            Assert.Equal(expected, Command.Ok($"decode {Brief} --format csv", scratch["saved.csv"]).Out);
        }
    }

    [Theory]
    [InlineData("0 0\n0.31 1\n0.77 2\n1.9 1\n2.5 1\n")]
    [InlineData("X* count;t [ms]\n0;0\n1;310\n2;770\n1;1900\n1;2500\n")]
    [InlineData("time (ms),X*\nms,-\n0,0\n310,1\n770,2\n1900,1\n2500,1\n")]
    [InlineData("time （ms）,X*\n-,-\n0,0\n310,1\n770,2\n1900,1\n2500,1\n")]
    [InlineData(",time_ms,Xstar (molecules)\n0,0,0\n1,310,1\n2,770,2\n3,1900,1\n4,2500,1\n")]
    [InlineData("time,count\n0,0\n0.31,0\n0.31,1\n0.77,1\n0.77,2\n1.9,2\n1.9,1\n2.5,1\n")]
    public void A_list_of_jumps_reads_in_its_usual_spellings(string text)
    {
        Command run = Decode(Jumps).Succeeded();

        Assert.Equal(
            ["0", "1", "2", "2.5"],
            run.Rows.Where(row => row["detector"] == "exact").Select(row => row["time"])
        );
        Assert.Contains(
            "left out active-only, rectified: the trace has no column K",
            run.Error,
            StringComparison.Ordinal
        );
        Assert.Equal(run.Out, Decode(text).Out);
    }

    [Fact]
    public void A_trace_longer_than_the_scenario_is_decoded_to_its_end()
    {
        string events = Events();
        Assert.Equal(Decode(events).Succeeded().Out, Decode(events, "one-voxel --set decision.until=1s").Out);
    }

    [Theory]
    [InlineData("0,0\n0.3,2\n1.1,3\n", "goes from 0 to 2 at line 2")]
    [InlineData("0,0\n0.33,1\n0.67,2\n1,1\n1.33,2\n1.67,3\n", "grid of 0.33 s")]
    [InlineData("0,0\n0.1,1\n0.5,2\n0.6,1\n1.3,2\n2,3\n", "grid of 0.1 s")]
    [InlineData("0,0\n0.31,1\n0.77,1\n1.9,2\n", "line 3 repeats")]
    public void Samples_never_feed_a_detector_that_needs_every_jump(string text, string sign) =>
        Assert.All(["exact", "poisson", "kappa"], name =>
        {
            string refusal = Command.Refusal($"decode {Brief} --detectors {name}", scratch.Write("t.csv", text));
            Assert.Contains("every jump of X* is needed", refusal, StringComparison.Ordinal);
            Assert.Contains(sign, refusal, StringComparison.Ordinal);
        });

    [Fact]
    public void Samples_feed_the_integrals_with_a_warning()
    {
        Command run = Decode("time,X*,K\n1,10,40\n2,20,40\n3,0,40\n", Brief + " --set decision.threshold=best")
            .Succeeded();
        double[] values =
        [
            .. run.Rows.Where(row => row["detector"] == "active-only").Select(row => Number(row["value"])),
        ];

        Assert.True(values is [0, > 0, _]);
        Assert.Equal(3 * values[1], values[2], 1e-9);
        Assert.All(run.Rows, row => Assert.Equal(row["detector"] == "rectified", row["decision"] == ""));
        Assert.All(["active-only, rectified: approximate", "counts from 1 s", "rectified: no decision"], part =>
            Assert.Contains(part, run.Error, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("0,0\n1,1000\n", "kappa", "t.csv:2: X* is 1000, and the scenario's receiver has only")]
    [InlineData("0,0\n1,0.5\n", "kappa", "t.csv:2: column 2: \"0.5\" is not a count")]
    [InlineData("0,0\n1,-1\n", "kappa", "t.csv:2: column 2: \"-1\" is not a count")]
    [InlineData("0,0\n2,1\n1,2\n", "kappa", "t.csv:3: column 1: \"1\" is earlier")]
    [InlineData("-1,0\n2,1\n", "kappa", "t.csv:1: column 1: \"-1\" is out of range")]
    [InlineData("0,0\n1.7e9,1\n", "kappa", "passes the limit of 100,001 output times")]
    [InlineData("time,X* (nM)\n0,0\n", "kappa", "expected a count of molecules")]
    [InlineData("time (frames),X*\n0,0\n", "kappa", "\"frames\" is not a unit of time")]
    [InlineData("time,XK\n0,0\n", "kappa", "no column is named X*")]
    [InlineData("0.5,0\n0.7,1\n", "exact", "it begins at 0.5 s")]
    [InlineData("0,3\n0.7,4\n", "poisson", "the trace with X* = 3")]
    [InlineData("0,0\n0,1\n1,1\n", "exact", "no symbol could have made")]
    [InlineData(Jumps, "limit", "not an event list")]
    [InlineData("event,time,X*\nstart,0,0\nup,1,1\n", "limit", "has no row \"arrival\"")]
    [InlineData("event,time,K\nstart,0,0\narrival,1,1\narival,2,2\n", "limit", "line 4 may be an arrival")]
    [InlineData("symbol,time,X*\n1,0,0\n0,1,1\n", "kappa", "the scenario has no stream")]
    [InlineData(Jumps, "circuit", "without its back-end")]
    public void A_trace_that_cannot_be_used_is_refused(string text, string detector, string message) =>
        Assert.Contains(
            message,
            Command.Refusal($"decode {Brief} --detectors {detector}", scratch.Write("t.csv", text)),
            StringComparison.Ordinal
        );

    [Fact]
    public void Event_lists_that_are_mixed_thinned_or_of_a_whole_circuit_are_refused()
    {
        string Refusal(string detector, string text) =>
            Command.Refusal($"decode {Brief} --detectors {detector}", scratch.Write("t.csv", text));
        string thinned = string.Join(
            '\n',
            Events().Split('\n').Where((line, i) => i % 2 == 0 || !line.Contains("arrival", StringComparison.Ordinal))
        );

        Assert.Contains(
            "another trial starts here",
            Refusal("exact", Events("--sweep design.gamma=10,20")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "whole circuit",
            Refusal("exact", Events("--set receiver.back_end=true")),
            StringComparison.Ordinal
        );
        Assert.Contains("every arrival is needed", Refusal("limit", thinned), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ARRIVAL")]
    [InlineData("Arrival.")]
    public void An_arrival_counts_in_any_case(string word)
    {
        string clean = Events();
        int first = clean.IndexOf("arrival", StringComparison.Ordinal);
        string changed = clean[..first] + word + clean[(first + "arrival".Length)..];
        string Limit(string text) => Decode(text, $"{Brief} --detectors limit").Succeeded().Out;

        Assert.Equal(Limit(clean), Limit(changed));
    }

    [Fact]
    public void A_plain_trace_beside_a_whole_circuit_is_taken_for_a_front_ends_with_a_warning()
    {
        Command whole = Decode(Jumps, Brief + " --set receiver.back_end=true --detectors exact").Succeeded();

        Assert.Equal(Decode(Jumps, Brief + " --detectors exact").Out, whole.Out);
        Assert.Contains("front-end alone", whole.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_path_that_one_symbol_cannot_make_has_an_infinite_ratio()
    {
        var rows = Decode(
                Jumps,
                Brief
                    + " --set transmitter.release=[\"0/s\",\"400/s\"] --set design.levels=[12,40] "
                    + "--detectors exact,poisson"
            )
            .Succeeded()
            .Rows;

        Assert.Equal(8, rows.Length);
        Assert.All(rows, row =>
            Assert.Equal(row["time"] == "0" ? ("0", "0") : ("inf", "1"), (row["value"], row["decision"]))
        );
    }

    [Fact]
    public void A_sweep_is_saved_with_its_figure_and_the_trace_is_kept()
    {
        Command run = Command.Ok(
            $"decode {Brief} --sweep design.gamma=10,20 --format csv",
            scratch.Write("t.csv", Jumps),
            "--out",
            scratch["out"]
        );

        Assert.Equal("design.gamma,detector,time,value,decision", run.Header);
        Assert.Equal(run.Out, File.ReadAllText(scratch["out/decode.csv"]));
        Assert.Contains("decode.svg", scratch.Files("out").Keys);
        Assert.Contains(
            "would replace the trace",
            Command.Refusal($"decode {Brief}", scratch.Write("decode.csv", Jumps), "--out", scratch.Folder),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_library_gives_what_the_command_prints()
    {
        DecodeResult result = new Link(ScenarioFile.Load("one-voxel", "decision.until=3s")).Decode(
            TraceFile.Parse(Jumps),
            cancellation: TestContext.Current.CancellationToken
        );
        Assert.Equal(
            Decode(Jumps).Succeeded().Rows.Select(row => Number(row["value"])),
            result.Decisions.Select(at => at.Value)
        );
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Events(string options = "") =>
        Command.Ok($"simulate {Brief} {options} --events --format csv").Out;

    private Command Decode(string text, string scenario = Brief) =>
        Command.Run($"decode {scenario} --format csv", scratch.Write("trace.csv", text));
}
