using System.Globalization;
using MolLink.Formats.Toml;
using MolLink.Reports;
using MolLink.Studies;
using MolLink.Tests.Support;
using static MolLink.Tests.Cli.CommandTests;

namespace MolLink.Tests.Cli;

/// <summary>What one command leaves, given to the next.</summary>
public sealed class CombinationTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_search_on_a_measured_channel_leaves_scenarios_that_run_from_its_folder_alone()
    {
        string rates = scratch.Write("rates.csv", "time,rate0,rate1\n0,1,4\n5,1,4\n");
        string link = scratch.Write(
            "link.toml",
            """
            [channel]
            file = "rates.csv"
            kind = "arrival_rate"
            [medium]
            voxel_width = "1 um"
            [receiver]
            input = "L"
            output = "C"
            [reactions]
            "L -> C" = "k"
            [constants]
            k = "1 /s"
            [decision]
            until = "5 s"
            every = "1 s"
            """
        );
        string arrivals = Command.Ok("channel --format csv", link).Out;
        Command.Ok("optimize --generations 1 --trials 32 --out", scratch["found"], link);
        File.Delete(rates);
        Directory.Move(scratch["found"], scratch["moved"]);

        Assert.Equal(arrivals, Command.Ok("channel --format csv", scratch["moved/optimized.toml"]).Out);
        Assert.Equal(arrivals, Command.Ok("channel --format csv", scratch["moved/resolved.toml"]).Out);
    }

    [Theory]
    [InlineData("[medium]\nvoxels = [1, 1, 1]\nbackground = \"2 /s\"", "voxel = [1, 1, 1]", 15, 55)]
    [InlineData("[channel]\nfile = \"rates.csv\"\nkind = \"arrival_rate\"\n[medium]", "", 10, 20)]
    public void A_search_designs_for_what_arrives_and_not_for_what_is_released(
        string channel,
        string voxel,
        double mean0,
        double mean1
    )
    {
        scratch.Write("rates.csv", "time,rate0,rate1\n0,2,4\n5,2,4\n");
        string file = scratch.Write(
            "link.toml",
            $"""
            {channel}
            voxel_width = "1 um"
            [transmitter]
            kind = "poisson"
            release = ["1 /s", "9 /s"]
            {voxel}
            [receiver]
            degradation = "0.1 /s"
            {voxel}
            [decision]
            until = "5 s"
            """
        );

        double[] means = MeanCounts.Of([new LinkModel(ScenarioFile.Load(file), default)])!.At(5).Single();

        Assert.Equal(mean0, means[0], 1e-6);
        Assert.Equal(mean1, means[1], 1e-6);
    }

    [Theory]
    [InlineData("", "design paper")]
    [InlineData("", "simulate paper --trials 1")]
    [InlineData("--shard 1/2", "channel on-off")]
    [InlineData("--shard 1/2", "reproduce --quick")]
    public void Another_command_leaves_a_saved_run_as_it_is(string shard, string other)
    {
        Command.Ok($"ber {Short} --trials 4 {shard} --out", scratch["run"]);
        SortedDictionary<string, byte[]> before = scratch.Files("run");

        Command refused = Command.Run($"{other} --out", scratch["run"]);

        Assert.Equal(2, refused.Exit);
        Assert.Contains("holds a saved run", refused.Error, StringComparison.Ordinal);
        Assert.Equal(before, scratch.Files("run"));
    }

    [Theory]
    [InlineData("0,1,4\n5,1,4", "[0.9, 0.1]", 0.1)]
    [InlineData("0,1,4,9\n5,1,4,9", "[0.2, 0.7, 0.1]", 0.3)]
    public void Measured_rates_keep_their_levels_and_priors_in_the_resolved_scenario(
        string rates,
        string priors,
        double errorsOfAGuess
    )
    {
        Command first = Command.Ok("ber --trials 8 --format csv --out", scratch["run"], MeasuredLink(rates, priors));

        Dictionary<string, string> atStart = first.Rows.First(row => row["detector"] == "limit");
        Assert.Equal(
            errorsOfAGuess,
            double.Parse(atStart.GetValueOrDefault("ser", atStart["ber"]), CultureInfo.InvariantCulture),
            1e-12
        );
        Assert.Equal(first.Out, Command.Ok("ber --format csv", scratch["run/resolved.toml"]).Out);
    }

    [Fact]
    public void Measured_levels_out_of_order_are_refused() =>
        Assert.Contains(
            "from the fewest arrivals to the most",
            Command.Refusal("ber", MeasuredLink("0,1,9,4\n5,1,9,4", "[0.2, 0.7, 0.1]")),
            StringComparison.Ordinal
        );

    [Fact]
    public void An_export_in_the_place_of_a_scenario_is_told_where_it_belongs()
    {
        Command refused = Command.Run("ber", scratch.Write("model.xml", Command.Ok($"export {Short}").Out));

        Assert.Equal(2, refused.Exit);
        Assert.Contains("Run an SBML model with simulate", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_constant_that_lowers_the_error_rate_counts_as_sensitive()
    {
        static OptimizedConstant Constant(string name, double halved, double doubled) =>
            new($"circuit.{name}", "/s", 1, 1, 0.1, 10, halved, doubled);
        var result = new OptimizeResult(ScenarioFile.Load("paper"))
        {
            Constants = [Constant("d4", 1, 1), Constant("k2", 0.9, 3), Constant("d1", 0.2, 0.7)],
        };

        Figure figure = new OptimizeView()
            .Figures([new(Sweep.Parse([]).Single(), result)])
            .Single(block => block.Figure.Name == "sensitivity")
            .Figure;

        Chart chart = Assert.IsType<Chart>(Assert.Single(figure.Panels));
        Assert.Equal(["d1", "k2", "d4"], chart.X.Names!);
        Assert.True(chart.Y.Max > 3);
    }

    private string MeasuredLink(string rates, string priors)
    {
        scratch.Write("rates.csv", rates);
        return scratch.Write(
            "link.toml",
            $"""
            [channel]
            file = "rates.csv"
            kind = "arrival_rate"
            [transmitter]
            priors = {priors}
            [medium]
            voxel_width = "1 um"
            [receiver]
            degradation = "0.2 /s"
            [decision]
            threshold = "best"
            until = "5 s"
            every = "5 s"
            """
        );
    }
}
