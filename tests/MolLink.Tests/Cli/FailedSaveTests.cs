using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Studies;
using MolLink.Tests.Support;
using static MolLink.Tests.Cli.CommandTests;

namespace MolLink.Tests.Cli;

/// <summary>A save that fails never leaves the files of two runs side by side.</summary>
public sealed class FailedSaveTests : IDisposable
{
    private static readonly string[] Names = ["first", "second", "third"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData($"ber {Short} --trials 10", $"ber {Short} --trials 20")]
    [InlineData($"simulate {Short} --trials 10", $"simulate {Short} --trials 10 --seed 2")]
    [InlineData($"design {Short}", $"design {Short} --set design.H_M0=333nM")]
    [InlineData("reproduce jumps --quick", "reproduce jumps --quick --seed 2")]
    public void If_the_last_file_cannot_be_saved_every_earlier_result_stays(string earlier, string later)
    {
        Command.Ok($"{earlier} --out", scratch["out"]);
        AssertFailureChangesNothing(later);
    }

    [Fact]
    public void An_earlier_circuit_stays_with_its_tables()
    {
        const string Search = "optimize --generations 0 --trials 10 --set decision.until=2s --set decision.every=1s";
        string scenario = scratch.Write("counter.toml", Optimizing.StandInTests.Counter);
        Directory.CreateDirectory(scratch["out"]);
        scratch.Write("out/optimized.toml", "# The earlier circuit.");
        scratch.Write("out/constants.csv", "its,constants");
        AssertFailureChangesNothing(Search, scenario);
    }

    [Fact]
    public void A_merge_that_extends_a_run_replaces_its_scenario_only_with_its_results()
    {
        const string Run = $"ber {Short} --trials";
        Command.Ok($"{Run} 10 --out", scratch["out"]);
        Command.Ok($"{Run} 20 --shard 1/1 --out", scratch["out"]);
        AssertFailureChangesNothing("merge", scratch["out"]);

        Directory.Delete(scratch["out/report.html"]);
        Command.Ok("merge", scratch["out"]);
        Assert.Contains("trials = 20\n", File.ReadAllText(scratch["out/resolved.toml"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_disk_that_fills_in_the_last_file_leaves_the_old_ones_and_nothing_else()
    {
        Array.ForEach(Names, name => scratch.Write(name, "old"));
        NewFile[] files = [.. NewFiles()[..^1], new(Names[^1], _ => throw new IOException("No space left on device"))];

        var fault = Assert.Throws<IOException>(() => new FileSwap(scratch.Folder, HeldFile.Move).Replace(files));

        Assert.Equal($"cannot save \"{scratch[Names[^1]]}\": No space left on device", fault.Message);
        Assert.Equal(["old", "old", "old"], Directory.GetFiles(scratch.Folder).Select(File.ReadAllText));
    }

    [Theory]
    [InlineData(1, "old old old")]
    [InlineData(2, "old old old")]
    [InlineData(3, "old old old")]
    [InlineData(4, "new")]
    [InlineData(5, "new new")]
    public void Whichever_rename_fails_the_files_are_of_one_run_at_every_moment(int failing, string left)
    {
        Array.ForEach(Names, name => scratch.Write(name, "old"));
        string[] Visible() => [.. Names.Select(name => scratch[name]).Where(File.Exists).Select(File.ReadAllText)];
        int renames = 0;
        void Move(string from, string to)
        {
            File.Move(from, ++renames == failing ? throw new UnauthorizedAccessException() : to, overwrite: true);

            // A kill may come here.
            Assert.Single(Visible().Distinct());
            Assert.True(File.Exists(scratch[Names[0]]));
        }

        var fault = Assert.Throws<IOException>(() => new FileSwap(scratch.Folder, Move).Replace(NewFiles()));

        Assert.Contains("another program has it open", fault.Message, StringComparison.Ordinal);
        Assert.Equal(left.Split(' '), Directory.GetFiles(scratch.Folder).Select(File.ReadAllText));
    }

    [Fact]
    public void A_run_is_saved_only_if_it_would_open_again_even_with_Windows_line_ends()
    {
        var run = new SavedRun("ber", "", [])
        {
            Points =
            [
                [new TrialTally(0, 1, ["1 2"])],
            ],
        };
        run.Write(new OutputFolder(scratch.Folder), "free.json");
        int size = File.ReadAllText(scratch["free.json"]).ReplaceLineEndings("\r\n").Length;

        run.Write(new OutputFolder(scratch.Folder) { LargestRun = size }, "fits.json");
        Assert.Throws<RunTooLargeException>(() =>
            run.Write(new OutputFolder(scratch.Folder) { LargestRun = size - 1 }, "large.json")
        );

        Assert.NotNull(SavedRun.Read(scratch["fits.json"]));
        Assert.False(File.Exists(scratch["large.json"]));
    }

    [Fact]
    public void A_run_that_outgrows_its_file_goes_on_and_keeps_its_last_save()
    {
        using RunFolder run = Growing(shard: null);
        run.Save();

        Assert.True(run.IsComplete);
        Assert.Contains("limit of 10,000 bytes", run.Outgrown, StringComparison.Ordinal);
        Assert.Equal(5, SavedRun.Read(scratch[SavedRun.FileName])!.Points![0][0].End);
    }

    [Fact]
    public void A_shard_that_outgrows_its_file_fails() =>
        Assert.Throws<RunTooLargeException>(() =>
        {
            using RunFolder run = Growing(new Shard(1, 1));
            run.Save();
        });

    [Fact]
    public void A_scenario_that_would_be_too_large_to_read_back_is_refused() =>
        Assert.Contains(
            "limit of 1,000,000 bytes",
            Assert.Throws<ScenarioException>(new ResolvedScenario(new('é', 500_000), []).Reopenable).Message,
            StringComparison.Ordinal
        );

    private static NewFile[] NewFiles() =>
        [.. Names.Select(name => new NewFile(name, stream => stream.Write("new"u8)))];

    /// <summary>The report, which is written last, is made to fail.</summary>
    private void AssertFailureChangesNothing(string words, params string[] more)
    {
        File.Delete(scratch["out/report.html"]);
        Directory.CreateDirectory(scratch["out/report.html"]);
        SortedDictionary<string, byte[]> before = Results();

        Command failed = Command.Run(words, [.. more, "--out", scratch["out"]]);

        Assert.Equal(1, failed.Exit);
        Assert.Contains("report.html\": a folder has that name", failed.Error, StringComparison.Ordinal);
        Assert.Equal(before, Results());
    }

    /// <summary>Five trials are saved, and the tally of all ten is too large.</summary>
    private RunFolder Growing(Shard? shard)
    {
        var folder = new OutputFolder(scratch.Folder) { LargestRun = 10_000 };
        var settings = new RunSettings { Trials = 10 };
        var run = new RunFolder(folder, [(ScenarioFile.Load("one-voxel"), 10)], [], settings, shard);
        run.Part(0).Keep(() => new TrialTally(0, 5, ["1"]));
        run.Save();
        run.Part(0).Keep(() => new TrialTally(0, 10, [new string('1', 10_000)]));
        return run;
    }

    /// <summary>The saved run is not among them: it keeps the new work, for the same command to carry on.</summary>
    private SortedDictionary<string, byte[]> Results()
    {
        SortedDictionary<string, byte[]> files = scratch.Files("out");
        files.Remove(SavedRun.FileName);
        files.Remove(".run.lock");
        return files;
    }
}
