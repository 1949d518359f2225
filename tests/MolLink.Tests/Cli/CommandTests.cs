using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using MolLink.Cli;
using MolLink.Tests.Support;
using Command = MolLink.Tests.Support.Command;

namespace MolLink.Tests.Cli;

public sealed class CommandTests
{
    internal const string Short = "paper --set decision.until=300s --set decision.every=100s";

    [Theory]
    [InlineData("design", "name,value,unit")]
    [InlineData("channel", "symbol,time,arrival_rate,arrivals,mean_k")]
    [InlineData("simulate --trials 8", "symbol,time,quantity,mean,sd")]
    [InlineData("simulate --traces 2 --trials 8", "symbol,time,quantity,mean,sd,trace1,trace2")]
    [InlineData("simulate --events", "symbol,time,reaction,K,XK,X*,Y*,X*-Y*,J*")]
    [InlineData("ber --trials 8", "detector,time,trials,errors,ber,low,high,errors0,errors1,threshold")]
    public void Each_command_has_its_columns_in_each_format(string command, string columns)
    {
        Command csv = Command.Ok($"{command} {Short} --format csv");
        using var json = JsonDocument.Parse(Command.Ok($"{command} {Short} --format json").Out);

        Assert.Equal(columns, csv.Header);
        Assert.Equal(csv.Rows.Length, json.RootElement.GetArrayLength());
        Assert.Equal(
            columns,
            string.Join(',', json.RootElement[0].EnumerateObject().Select(property => property.Name))
        );
        Assert.DoesNotContain('\u001b', Command.Ok($"{command} {Short}").Out + csv.Error);
    }

    [Fact]
    public void Ber_prints_what_the_library_gives()
    {
        var link = new Link(
            ScenarioFile.Load("paper", "decision.until=300s", "decision.every=100s", "decision.threshold=best")
        );
        ErrorRateResult expected = link.ErrorRates(
            new() { Trials = 100, Seed = 5 },
            cancellation: TestContext.Current.CancellationToken
        );

        Command run = Command.Ok($"ber {Short} --set decision.threshold=best --trials 1e2 --seed 5 --format csv");

        Assert.Equal(
            expected.Rates.Select(rate => (rate.Detector, rate.Ber, rate.High)),
            run.Rows.Select(row => (row["detector"], Number(row["ber"]), Number(row["high"])))
        );
        Assert.Equal("200", run.Rows[0]["trials"]);
    }

    [Fact]
    public void A_sweep_gives_leading_columns_and_the_rows_of_each_setting()
    {
        Command swept = Command.Ok(
            $"channel {Short} --sweep receiver.entry=0.05,1 --sweep medium.diffusion=0.1um^2/s,1um^2/s --format csv"
        );
        Command single = Command.Ok(
            $"channel {Short} --set receiver.entry=1 --set medium.diffusion=1um^2/s --format csv"
        );

        Assert.StartsWith("receiver.entry,medium.diffusion,symbol,", swept.Header, StringComparison.Ordinal);
        Assert.Equal(4 * single.Rows.Length, swept.Rows.Length);
        Assert.Equal(
            single.Rows.Select(row => row["mean_k"]),
            swept
                .Rows.Where(row => row["receiver.entry"] == "1" && row["medium.diffusion"] == "1um^2/s")
                .Select(row => row["mean_k"])
        );
    }

    [Fact]
    public void The_events_of_a_trial_end_where_its_trace_does()
    {
        Dictionary<string, string> last = Command.Ok($"simulate {Short} --events --trial 2 --format csv").Rows[^1];
        Command traces = Command.Ok($"simulate {Short} --symbol 1 --trials 2 --traces 2 --format csv");

        Assert.NotEqual("0", last["X*"]);
        Assert.All(traces.Rows.Where(row => row["time"] == "300"), row =>
            Assert.Equal(row["trace2"], last[row["quantity"]])
        );
    }

    [Theory]
    [InlineData("--trials 64", "Stopped on trials, after 64 trials")]
    [InlineData("--errors 20", "Stopped on errors, with at least 20")]
    [InlineData("--errors 1000 --trials 64", "Stopped at the cap of 64 trials")]
    [InlineData("--seconds 0.05", "Stopped at the time limit")]
    [InlineData("--detectors limit", "no trial was run")]
    public void Ber_says_why_it_stopped(string options, string reason) =>
        Assert.Contains(reason, Command.Ok($"ber {Short} {options}").Error, StringComparison.Ordinal);

    [Fact]
    public void On_a_terminal_a_live_table_shows_the_time_remaining_and_the_result_is_the_same()
    {
        Command live = Command.Run(true, $"ber {Short} --trials 300", [], TestContext.Current.CancellationToken);

        Assert.Contains(" left", live.Error, StringComparison.Ordinal);
        Assert.Contains("circuit 95% interval", live.Error, StringComparison.Ordinal);
        Assert.Equal(Command.Ok($"ber {Short} --trials 300").Out, live.Out);
    }

    [Fact]
    public void Every_built_in_scenario_that_new_prints_runs_from_a_file()
    {
        using var scratch = new Scratch();
        string[] names = Command.Ok("new --list").Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Contains("paper", names);
        Assert.All(names, name =>
            Assert.Equal(
                Command.Ok("design", name).Out,
                Command.Ok("design", scratch.Write("mine.toml", Command.Ok("new", name).Out)).Out
            )
        );
    }

    [Fact]
    public void Design_flags_a_binding_rate_above_the_diffusion_limit() =>
        Assert.Contains("warning: a2 = 9.4634", Command.Ok("design paper").Error, StringComparison.Ordinal);

    [Fact]
    public void The_manual_has_every_command_and_option_and_no_others()
    {
        string manual = File.ReadAllText(Path.Combine(Outside.Repository, "docs", "commands.md"));
        System.CommandLine.Command root = Tool.Commands(new Terminal(TextWriter.Null, TextWriter.Null, false, default));
        IEnumerable<Option> options = root
            .Subcommands.Append(root)
            .SelectMany(command => command.Options)
            .Where(option => !option.Hidden);

        Assert.All(root.Subcommands.Where(command => !command.Hidden), command =>
            Assert.Contains($"## `{command.Name}", manual, StringComparison.Ordinal)
        );
        Assert.Equal(
            options
                .SelectMany(option => option.Aliases.Append(option.Name))
                .Where(name => name.StartsWith("--", StringComparison.Ordinal))
                .Distinct()
                .Order(),
            Regex.Matches(manual, "`(--[a-z-]+)").Select(match => match.Groups[1].Value).Distinct().Order()
        );
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
