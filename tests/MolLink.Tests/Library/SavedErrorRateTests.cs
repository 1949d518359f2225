using System.Globalization;
using MolLink.Formats.Toml;
using MolLink.Tests.Support;

namespace MolLink.Tests.Library;

/// <summary>Runs that the library saves, and those of the tool that it opens.</summary>
public sealed class SavedErrorRateTests : IDisposable
{
    private const string Brief = "decision.until=2s";

    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string Toml => CountingLink.WriteIn(scratch);

    private Link Counter => new(ScenarioFile.Load(Toml, Brief));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_run_that_is_extended_equals_one_long_run_and_opens_as_it()
    {
        var options = new ErrorRateOptions { Trials = 100, Seed = 5 };
        ErrorRateResult whole = Counter.ErrorRates(options with { Trials = 1500 }, cancellation: Token);
        Counter.SaveErrorRates(scratch["run"], options, cancellation: Token);
        File.Delete(scratch["rates.csv"]);

        Assert.Equal(whole.Rates, SavedErrorRates.Extend(scratch["run"], 1500, cancellation: Token).Result.Rates);
        SortedDictionary<string, byte[]> before = scratch.Files("run");
        SavedErrorRates opened = SavedErrorRates.Open(scratch["run"], Token);
        Assert.Equal(whole.Rates, opened.Result.Rates);
        Assert.Equal((1500, 5ul), (opened.Options.Trials, opened.Options.Seed));
        Assert.Equal(before, scratch.Files("run"));
    }

    [Fact]
    public void The_library_and_the_tool_save_the_same_bytes_and_extend_each_others_runs()
    {
        string[] files = [scratch["rates.csv"], scratch.Write("faster.csv", CountingLink.Rates(2))];
        string sweep = $"channel.file={string.Join(',', files.Select(TomlValue.Quote))}";
        void Tool(int trials, string folder) =>
            Command.Ok($"ber --set {Brief} --trials {trials}", Toml, "--sweep", sweep, "--out", scratch[folder]);

        Tool(40, "tool");
        Counter.Sweep(sweep).SaveErrorRates(scratch["library"], new() { Trials = 40 }, cancellation: Token);
        AssertSameFiles([.. scratch.Files("library").Keys]);
        Assert.Contains("measured-2.csv", scratch.Files("library").Keys);

        SavedErrorRates extended = SavedErrorRates.Extend(scratch["tool"], 90, cancellation: Token);
        Tool(90, "library");
        AssertSameFiles("run.json");
        AssertSameRates(File.ReadAllText(scratch["library/ber.csv"]), extended);
        Assert.Throws<InvalidOperationException>(() => extended.Result);
    }

    [Theory]
    [InlineData("counted")]
    [InlineData("errors")]
    [InlineData("rare")]
    [InlineData("stream")]
    public void A_run_of_format_1_opens_with_the_rates_that_its_release_gave(string name)
    {
        SavedErrorRates opened = SavedErrorRates.Open(scratch.CopyOfFormat1(name), Token);

        AssertSameRates(File.ReadAllText(scratch[$"{name}/ber.csv"]), opened);
        Assert.DoesNotContain(opened.Warnings, warning => warning.Contains("run again", StringComparison.Ordinal));
    }

    [Fact]
    public void Trials_that_the_first_release_may_have_got_wrong_are_run_again_with_a_warning()
    {
        SavedErrorRates opened = SavedErrorRates.Open(scratch.CopyOfFormat1("sbml"), Token);
        Link link = opened.Sweep.Points[0].Link;

        Assert.Equal(link.ErrorRates(opened.Options, cancellation: Token).Rates, opened.Result.Rates);
        Assert.Contains("run again", Assert.Single(opened.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Shards_open_once_they_are_merged()
    {
        string folder = scratch.CopyOfFormat1("shards");

        Assert.Contains(
            "merge them first",
            Refusal(() => SavedErrorRates.Open(folder, Token)),
            StringComparison.Ordinal
        );
        AssertSameRates(File.ReadAllText(scratch["shards/ber.csv"]), SavedErrorRates.Merge(folder, Token));
    }

    [Fact]
    public void A_cancelled_run_keeps_its_trials_and_its_scenario_repeats_them()
    {
        using var stop = new CancellationTokenSource();
        var endless = new ErrorRateOptions { TimeLimit = TimeSpan.FromHours(1) };
        var progress = new Heard<ErrorRateResult>(_ => stop.Cancel());
        SavedErrorRates saved = Counter.SaveErrorRates(scratch["run"], endless, progress, stop.Token);

        Assert.Equal(StopReason.Cancelled, saved.Result.Stop);
        Assert.Equal(saved.Result.Rates, SavedErrorRates.Open(scratch["run"], Token).Result.Rates);
        AssertSameRates(Command.Ok("ber --format csv", scratch["run/resolved.toml"]).Out, saved);
    }

    [Fact]
    public void What_would_lose_trials_or_results_is_refused_and_touches_nothing()
    {
        var options = new ErrorRateOptions { Trials = 50 };
        Counter.SaveErrorRates(scratch["run"], options, cancellation: Token);
        Directory.CreateDirectory(scratch["other"]);
        scratch.Write("other/resolved.toml", "# of another command");
        scratch.CopyOfFormat1("search");
        SortedDictionary<string, byte[]> before = scratch.Files("");
        void AssertRefused(string reason, Action ask) =>
            Assert.Contains(reason, Refusal(ask), StringComparison.Ordinal);

        AssertRefused("already holds 50 trials", () => SavedErrorRates.Extend(scratch["run"], 49, cancellation: Token));
        AssertRefused("it has run.seed = 1", () =>
            Counter.SaveErrorRates(scratch["run"], options with { Seed = 2 }, cancellation: Token)
        );
        AssertRefused("would replace its resolved.toml", () =>
            Counter.SaveErrorRates(scratch["other"], options, cancellation: Token)
        );
        AssertRefused("no saved run here", () => SavedErrorRates.Open(scratch["other"], Token));
        AssertRefused("no such folder", () => SavedErrorRates.Extend(scratch["missing"], 10, cancellation: Token));
        AssertRefused("a run of optimize", () => SavedErrorRates.Open(scratch["search"], Token));
        Assert.Equal(before, scratch.Files(""));
    }

    private static string Refusal(Action ask) => Assert.Throws<ScenarioException>(ask).Message;

    private static void AssertSameRates(string csv, SavedErrorRates saved)
    {
        Dictionary<string, string>[] rows = new Command(0, csv.ReplaceLineEndings("\n"), "").Rows;
        ErrorRate[] rates = [.. saved.Results.SelectMany(swept => swept.Result.Rates)];
        Assert.Equal(
            rows.Select(row => $"{row["detector"]} {row["trials"]} {row["errors"]}"),
            rates.Select(rate => $"{rate.Detector} {rate.Trials} {rate.Errors}")
        );

        foreach ((Dictionary<string, string> row, ErrorRate rate) in rows.Zip(rates))
        {
            // The first release printed a rare estimate that it did not trust. Its bound now stands for it.
            bool isBound = row.ContainsKey("effective_errors") && row["low"] == "0";
            double expected = double.Parse(row[isBound ? "high" : "ber"], CultureInfo.InvariantCulture);

            // The last digits depend on the system's exp and log.
            Assert.Equal(expected, rate.Ber, 1e-9 * expected);
        }
    }

    private void AssertSameFiles(params string[] names) =>
        Assert.All(names, name => Assert.Equal(scratch.Files("tool")[name], scratch.Files("library")[name]));
}
