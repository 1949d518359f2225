using MolLink.Tests.Support;

namespace MolLink.Tests.Cli;

/// <summary>
/// The first release saved these folders. Their SBML receiver has the rate floor(log10(1000)), which it took for 2.
/// </summary>
public sealed class EarlierReleaseTests : IDisposable
{
    private const string Again = "were run again";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("sbml")]
    [InlineData("sbml-stream")]
    public void An_sbml_receivers_trials_are_run_again_once(string name)
    {
        string scenario = Copy(name),
            before = File.ReadAllText(scratch[$"{name}/ber.csv"]);

        Command opened = Command.Ok("ber --format csv", scenario, "--out", scratch[name]);

        Assert.Contains(Again, opened.Error, StringComparison.Ordinal);
        Assert.NotEqual(before, opened.Out);
        Assert.Equal(Command.Ok("ber --format csv", scenario).Out, opened.Out);
        Assert.Equal(2, FormatOf($"{name}/run.json"));
        Assert.DoesNotContain(Again, Shard(scenario, "1/1", 120).Error + Merge(name).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_old_shard_is_run_again_by_itself_or_by_merge()
    {
        string scenario = Copy("sbml-shards");

        Assert.Contains(Again, Shard(scenario, "1/2", 100).Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Again, Shard(scenario, "1/2", 100).Error, StringComparison.Ordinal);
        Assert.Equal(2, FormatOf("sbml-shards/shards/1-of-2.json"));
        Assert.Equal(1, FormatOf("sbml-shards/shards/2-of-2.json"));

        Command merged = Merge("sbml-shards");
        Assert.Contains(Again, merged.Error, StringComparison.Ordinal);
        Assert.Equal(Command.Ok("ber --format csv", scenario).Out, merged.Out);
    }

    [Fact]
    public void An_interruption_leaves_the_old_tallies_to_be_run_again()
    {
        string scenario = Copy("sbml"),
            before = File.ReadAllText(scratch["sbml/run.json"]);
        using var interrupt = new CancellationTokenSource();
        using var log = new StageLog();
        log.OnReport = stage =>
        {
            if (stage == "running the saved trials again")
            {
                interrupt.Cancel();
            }
        };

        Assert.NotEqual(0, Command.Run(false, "ber", [scenario, "--out", scratch["sbml"]], interrupt.Token).Exit);
        Assert.Equal(before, File.ReadAllText(scratch["sbml/run.json"]));
    }

    [Theory]
    [InlineData("rare-circuit", "", 2)]
    [InlineData("rare-circuit", "--set run.rare=false", 1)]
    [InlineData("sbml", "", 2)]
    [InlineData("sbml", "--detectors limit --set medium.background=1/s", 1)]
    public void Only_what_the_first_release_would_misread_has_format_2(string name, string options, int format)
    {
        Command.Ok($"ber --trials 2 --shard 1/1 {options}", Copy(name), "--out", scratch["new"]);

        Assert.Equal(format, FormatOf("new/shards/1-of-1.json"));
    }

    [Fact]
    public void A_finished_run_that_goes_on_for_its_threshold_says_so()
    {
        string scenario = Copy("errors"),
            before = File.ReadAllText(scratch["errors/ber.csv"]);
        string trials = $"{long.Parse(new Command(0, before, "").Rows[0]["trials"], null) / 2}";

        Command opened = Command.Ok("ber --format csv", scenario, "--out", scratch["errors"]);

        Assert.Contains($"The {trials} trials that were saved had 10 errors", opened.Error, StringComparison.Ordinal);
        Assert.Equal(Command.Ok("ber --format csv", scenario).Out, opened.Out);
        Assert.Equal(before, Command.Ok($"ber --format csv --trials {trials}", scenario).Out);
        Assert.Equal(1, FormatOf("errors/run.json"));
    }

    private static Command Shard(string scenario, string part, int trials) =>
        Command.Ok($"ber --shard {part} --trials {trials}", scenario, "--out", Path.GetDirectoryName(scenario)!);

    private Command Merge(string name) => Command.Ok("merge --format csv", scratch[name]);

    private int FormatOf(string file)
    {
        using var saved = System.Text.Json.JsonDocument.Parse(File.ReadAllText(scratch[file]));
        return saved.RootElement.GetProperty("format").GetInt32();
    }

    /// <summary>Gives the path of the copy's scenario.</summary>
    private string Copy(string name) => Path.Combine(scratch.CopyOfFormat1(name), "resolved.toml");
}
