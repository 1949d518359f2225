using System.Diagnostics;
using MolLink.Studies;
using MolLink.Tests.Support;
using static MolLink.Tests.Cli.CommandTests;

namespace MolLink.Tests.Cli;

public sealed class SavedRunTests : IDisposable
{
    private const string Run = $"ber {Short} --format csv";

    private readonly Scratch scratch = new();

    public static TheoryData<string> EveryKindOfScore =>
        [
            $"{Run} --set decision.threshold=best --sweep design.H_M0=1000nM,333nM",
            "ber paper --set decision.until=120s --set decision.every=60s --detectors exact,kappa,limit --format csv",
            "ber paper --set decision.until=120s --set decision.every=60s --detectors exact --rare --format csv",
            "ber four-levels --set decision.until=5s --detectors circuit --format csv",
            "ber stream --set stream.length=3 --detectors circuit,limit --format csv",
            "ber four-levels --set stream.period=1s --set stream.length=3 --detectors limit --rare --format csv",
        ];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(EveryKindOfScore))]
    public void An_extended_run_and_seven_merged_shards_give_the_bytes_of_one_run(string run)
    {
        Command whole = Command.Ok($"{run} --trials 45 --out", scratch["whole"]);
        Command.Ok($"{run} --trials 17 --out", scratch["extended"]);
        Array.ForEach([4, 7, 1, 3, 6, 2, 5], index =>
            Command.Ok($"{run} --trials 45 --shard {index}/7 --out", scratch[index < 4 ? "here" : "there"])
        );

        Assert.Equal(whole.Out, Command.Ok($"{run} --trials 45 --out", scratch["extended"]).Out);
        Assert.Equal(
            whole.Out,
            Command.Ok("merge --format csv", scratch["here"], scratch["there"], "--out", scratch["merged"]).Out
        );
        Assert.Equal(scratch.Files("whole"), scratch.Files("extended"));
        Assert.Equal(scratch.Files("whole"), scratch.Files("merged"));
    }

    [Fact]
    public void A_run_killed_at_20_random_moments_gives_the_bytes_of_one_that_was_not()
    {
        const string Long = $"{Run} --set decision.threshold=best --trials 50000 --threads 1 --out";
        var random = new Random(20);
        long Saved() => SavedRun.TryRead(scratch["killed/run.json"])?.Points![0].LastOrDefault()?.End ?? 0;
        HashSet<long> reached = [];
        for (int kill = 0; kill < 20; kill++)
        {
            using Process process = Command.Start(Long, [scratch["killed"]]);

            // Every fifth is sure to get further, however slow the machine.
            long before = Saved();
            while (kill % 5 == 0 && Saved() == before && !process.WaitForExit(20)) { }

            process.WaitForExit(random.Next(kill % 5 == 0 ? 30 : 600));
            process.Kill();
            process.WaitForExit();
            Assert.InRange(Saved(), before, 50_000);
            reached.Add(Saved());
        }

        Command.Ok(Long, scratch["killed"]);
        Command.Ok(Long.Replace("--threads 1", "--threads 2", StringComparison.Ordinal), scratch["whole"]);
        Assert.True(reached.Count(trials => trials is > 0 and < 50_000) >= 2, string.Join(' ', reached));
        Assert.Equal(scratch.Files("whole"), scratch.Files("killed"));
    }

    [Fact]
    public void A_run_that_stopped_on_errors_stays_there_and_goes_on_for_more()
    {
        string first = Command.Ok($"{Run} --errors 40 --out", scratch["run"]).Out;

        Assert.Equal(first, Command.Ok($"{Run} --errors 40 --out", scratch["run"]).Out);
        Assert.Equal(
            Command.Ok($"{Run} --errors 300").Out,
            Command.Ok($"{Run} --errors 300 --out", scratch["run"]).Out
        );
    }

    [Fact]
    public void Shards_extend_a_merged_run_in_its_folder()
    {
        foreach ((int trials, int count) in new[] { (30, 3), (80, 2) })
        {
            Enumerable
                .Range(1, count)
                .ToList()
                .ForEach(index => Command.Ok($"{Run} --trials {trials} --shard {index}/{count} --out", scratch["run"]));
            Assert.All([1, 2], _ =>
                Assert.Equal(
                    Command.Ok($"{Run} --trials {trials}").Out,
                    Command.Ok("merge --format csv", scratch["run"]).Out
                )
            );
        }
    }

    [Theory]
    [InlineData($"{Run} --trials 20 --set design.fill=0.7", "design.fill = 0.8")]
    [InlineData($"{Run} --trials 20 --seed 2", "run.seed = 1")]
    [InlineData($"{Run} --trials 20 --sweep design.fill=0.8,0.7", "another sweep")]
    [InlineData($"{Run} --trials 20 --seed 2 --shard 1/2", "run.seed = 1")]
    [InlineData($"{Run} --trials 5", "already holds 10 trials")]
    [InlineData($"optimize {Short} --generations 1", "the command = ber")]
    public void Another_run_is_refused_and_nothing_is_touched(string other, string reason)
    {
        Command.Ok($"{Run} --trials 10 --out", scratch["run"]);
        var before = scratch.Files("run");

        Assert.Contains(reason, Command.Refusal($"{other} --out", scratch["run"]), StringComparison.Ordinal);
        Assert.Equal(before, scratch.Files("run"));
    }

    [Fact]
    public void A_folder_in_use_is_refused()
    {
        Command.Ok($"{Run} --trials 10 --out", scratch["run"]);
        var before = scratch.Files("run");
        using (File.Open(scratch["run/.run.lock"], FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            Assert.Contains(
                "another process",
                Command.Finish(Command.Start($"{Run} --trials 20 --out", [scratch["run"]])).Error,
                StringComparison.Ordinal
            );
        }

        Assert.Equal(before, scratch.Files("run"));
    }

    [Theory]
    [InlineData("missing", "1 of 3 shards is missing: 2/3")]
    [InlineData("repeated", "shard 2/3 is repeated")]
    [InlineData("cut", "damaged")]
    [InlineData("changed", "checksum")]
    [InlineData("foreign", "run.seed = 2")]
    [InlineData("longer", "another number of trials")]
    [InlineData("later", "later release")]
    public void Merge_notices_a_bad_shard(string fault, string message)
    {
        Array.ForEach([1, 2, 3], index => Command.Ok($"{Run} --trials 9 --shard {index}/3 --out", scratch["run"]));
        string file = scratch["run/shards/2-of-3.json"],
            text = File.ReadAllText(file);
        string Other(string options) =>
            Command.Ok($"{Run} {options} --shard 2/3 --out", scratch["other"]) is not null
                ? File.ReadAllText(scratch["other/shards/2-of-3.json"])
                : "";
        File.WriteAllText(
            fault == "repeated" ? scratch["run/shards/2-of-3 (copy).json"] : file,
            fault switch
            {
                "cut" => text[..(text.Length / 2)],
                "changed" => text.Replace("\"3 0 3", "\"2 1 3", StringComparison.Ordinal),
                "foreign" => Other("--trials 9 --seed 2"),
                "longer" => Other("--trials 12"),
                "later" => text.Replace("\"format\": 1", "\"format\": 3", StringComparison.Ordinal),
                _ => text,
            }
        );
        if (fault == "missing")
        {
            File.Delete(file);
        }

        Assert.Contains(
            message,
            Command.Refusal("merge", scratch["run"], "--out", scratch["merged"]),
            StringComparison.Ordinal
        );
        Assert.False(Directory.Exists(scratch["merged"]));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_saved_run_whole()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs ulimit.");
        Command.Ok($"{Run} --trials 10 --out", scratch["run"]);
        byte[] before = File.ReadAllBytes(scratch["run/run.json"]);

        // No file may grow, as on a full disk.
        var start = new ProcessStartInfo(
            "/bin/sh",
            [
                "-c",
                "trap '' XFSZ; ulimit -f 0; exec \"$@\"",
                "sh",
                Command.Executable,
                .. $"{Run} --trials 50 --out".Split(' '),
                scratch["run"],
            ]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        Command full = Command.Finish(Process.Start(start)!);

        Assert.Equal(1, full.Exit);
        Assert.StartsWith("error: cannot save", full.Error, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(scratch["run/run.json"]));
        Assert.Equal(Command.Ok($"{Run} --trials 50").Out, Command.Ok($"{Run} --trials 50 --out", scratch["run"]).Out);
    }

    [Fact]
    public void A_search_carries_on_to_the_same_circuit()
    {
        const string Search = "optimize paper --at 100 --trials 100 --format csv";
        Command.Ok($"{Search} --generations 1 --out", scratch["resumed"]);

        Command resumed = Command.Ok($"{Search} --generations 3 --out", scratch["resumed"]);

        Assert.Contains("Carrying on from generation 1", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(Command.Ok($"{Search} --generations 3 --out", scratch["whole"]).Out, resumed.Out);
        Assert.Equal(scratch.Files("whole"), scratch.Files("resumed"));
    }

    /// <summary>These folders were saved by the first release, and must never be made again.</summary>
    [Theory]
    [InlineData(
        "counted",
        "ber --sweep design.H_M0=1000nM,333nM --trials 40",
        "ber --sweep design.H_M0=1000nM,333nM --trials 50",
        "ber.csv"
    )]
    [InlineData("rare", "ber --trials 40", "ber --trials 50", "ber.csv")]
    [InlineData("stream", "ber --trials 40", "ber --trials 50", "ber.csv")]
    [InlineData("shards", "merge", "ber --trials 50", "ber.csv")]
    [InlineData(
        "search",
        "optimize --at 100 --trials 100 --generations 2",
        "optimize --at 100 --trials 100 --generations 3",
        null
    )]
    public void A_run_of_format_1_opens_whole_and_can_be_extended(
        string name,
        string again,
        string further,
        string? table
    )
    {
        string folder = scratch.CopyOfFormat1(name);
        string? before = table is null ? null : File.ReadAllText(Path.Combine(folder, table));
        Command Open(string words) =>
            Command.Ok(
                $"{words} --format csv",
                words == "merge" ? [folder] : [Path.Combine(folder, "resolved.toml"), "--out", folder]
            );
        Command opened = Open(again);

        if (before is not null)
        {
            // A rare rate that is not trusted now has its bound in ber.
            float Rate(Dictionary<string, string> row) =>
                (float)
                    double.Parse(
                        row[name == "rare" && row["low"] == "0" ? "high" : "ber"],
                        System.Globalization.CultureInfo.InvariantCulture
                    );
            string Count(Dictionary<string, string> row) =>
                $"{row["detector"]} {row["time"]} {row["trials"]} {row["errors"]} {Rate(row)}";
            string[] Counts(string csv) => [.. new Command(0, csv, "").Rows.Select(Count)];
            Assert.Equal(Counts(before), Counts(opened.Out));
        }

        Assert.Contains("Carrying on from", Open(further).Error, StringComparison.Ordinal);
    }

    /// <summary>The first release gave 4e-13 for this run, and the right rate is 1.3857e-7.</summary>
    [Theory]
    [InlineData("rare-circuit")]
    [InlineData("rare-circuit-shards")]
    public void A_circuits_rare_trials_of_the_first_release_are_run_again_once(string name)
    {
        string folder = scratch.CopyOfFormat1(name),
            scenario = Path.Combine(folder, "resolved.toml");
        Command opened =
            name == "rare-circuit"
                ? Command.Ok("ber --format csv", scenario, "--out", folder)
                : Command.Ok("merge --format csv", folder);
        Command extended = Command.Ok("ber --trials 3000 --format csv", scenario, "--out", folder);

        Assert.Contains("run again", opened.Error, StringComparison.Ordinal);
        Assert.Equal(("4000", "1.385"), (opened.Rows[^1]["trials"], opened.Rows[^1]["ber"][..5]));
        Assert.Contains("Carrying on from 2,000 trials", extended.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("run again", extended.Error, StringComparison.Ordinal);
    }
}
