using System.Diagnostics;
using System.Text;
using MolLink.Tests.Support;
using static MolLink.Tests.Cli.CommandTests;

namespace MolLink.Tests.Cli;

public sealed class SavedResultTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_saved_file_has_the_same_bytes_on_any_threads_vector_width_and_locale()
    {
        const string Run = $"ber {Short} --set decision.threshold=best --errors 30 --format csv";
        Command first = Command.Ok($"{Run} --threads 1 --out", scratch["first"]);
        (string, string)[][] machines =
        [
            [("LC_ALL", "de_DE.UTF-8"), ("DOTNET_EnableAVX512", "0")],
            [("LC_ALL", "cs_CZ.UTF-8"), ("DOTNET_EnableAVX2", "0")],
        ];

        Assert.Subset(
            scratch.Files("first").Keys.ToHashSet(),
            new HashSet<string>
            {
                "ber.csv",
                "ber.json",
                "ber.mat",
                "ber.pdf",
                "ber.png",
                "ber.svg",
                "report.html",
                "resolved.toml",
            }
        );
        Assert.Equal(first.Out, File.ReadAllText(scratch["first/ber.csv"]));
        Assert.All(machines.Index(), machine =>
        {
            string folder = $"other{machine.Index}";
            Assert.Equal(
                first.Out,
                Command
                    .Finish(Command.Start($"{Run} --threads 7 --out", [scratch[folder]], machine.Item))
                    .Succeeded()
                    .Out
            );
            Assert.Equal(scratch.Files("first"), scratch.Files(folder));
        });
    }

    [Theory]
    [InlineData("ber", "--errors 25 --seed 9 --set decision.threshold=best", "")]
    [InlineData("ber", "--seconds 0.1", "")]
    [InlineData("ber", "--trials 40 --sweep design.H_M0=1000nM,100nM", "--sweep design.H_M0=1000nM,100nM")]
    [InlineData(
        "simulate",
        "--trials 5 --method rdme --symbol 1 --traces 2 --detectors circuit",
        "--symbol 1 --traces 2"
    )]
    [InlineData("simulate", "--events --trial 3 --seed 4", "--events --trial 3")]
    [InlineData("channel", "", "")]
    public void The_resolved_scenario_repeats_the_run(string command, string options, string again)
    {
        Command first = Command.Ok($"{command} {Short} {options} --format csv --out", scratch["run"]);

        Assert.StartsWith(
            $"# To repeat this run: mollink {command} resolved.toml {again}".TrimEnd() + "\n",
            File.ReadAllText(scratch["run/resolved.toml"]),
            StringComparison.Ordinal
        );
        Assert.Equal(first.Out, Command.Ok($"{command} {again} --format csv", scratch["run/resolved.toml"]).Out);
    }

    [Fact]
    public void A_changed_scenario_never_replaces_the_file_it_was_read_from()
    {
        Command.Ok("design paper --out", scratch["run"]);
        var before = scratch.Files("run");

        Assert.Contains(
            "would replace",
            Command.Refusal("design --set design.fill=0.7", scratch["run/resolved.toml"], "--out", scratch["run"]),
            StringComparison.Ordinal
        );
        Assert.Equal(before, scratch.Files("run"));
    }

    [Fact]
    public void Names_stay_text_and_the_report_has_the_checks_of_the_design()
    {
        Command run = Command.Ok($"ber {Short} --trials 8 --format csv --sweep name=<b>,=1+1 --out", scratch["run"]);
        string report = File.ReadAllText(scratch["run/report.html"]);

        Assert.DoesNotContain("<b>", report + File.ReadAllText(scratch["run/ber.svg"]), StringComparison.Ordinal);
        Assert.Contains("&lt;b&gt;", report, StringComparison.Ordinal);
        Assert.Contains("diffusion limit", report, StringComparison.Ordinal);
        Assert.DoesNotContain("\n=1+1", run.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ber paper --trials 4 --set decision.until=0s")]
    [InlineData("ber paper --trials 4 --set medium.diffusion=0um^2/s")]
    [InlineData("simulate paper --trials 1 --set transmitter.mrna=[0,120] --detectors limit --set decision.until=100s")]
    public void Degenerate_links_still_give_a_report(string words)
    {
        Command run = Command.Ok($"{words} --format csv --out", scratch["run"]);

        Assert.DoesNotContain("nan", run.Out, StringComparison.Ordinal);
        Assert.Contains("<svg", Encoding.UTF8.GetString(scratch.Files("run")["report.html"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    public void A_signal_in_a_very_long_trial_keeps_the_points_that_are_done(string signal, int exit)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        Process process = Command.Start(
            "ber paper --trials 16 --set decision.every=1e7s --sweep decision.until=100s,1e8s --format csv --out",
            [scratch["run"]]
        );
        Assert.Contains("(1 of 2)", process.StandardError.ReadLine(), StringComparison.Ordinal);
        Command.Signal(process, signal);

        Command run = Command.Finish(process);

        Assert.Equal(exit, run.Exit);
        Assert.Equal(["100s"], run.Rows.Select(row => row["decision.until"]).Distinct());
        Assert.Equal(run.Out, File.ReadAllText(scratch["run/ber.csv"]));
    }
}
