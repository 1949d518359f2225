using MolLink.Tests.Support;

namespace MolLink.Tests.Cli;

public sealed class BadInputTests
{
    [Theory]
    [InlineData("bre paper", "the nearest is ber")]
    [InlineData("ber", "SCENARIO is missing")]
    [InlineData("ber papr", "the nearest built-in ones are paper")]
    [InlineData("ber paper --trails 5", "the nearest is --trials")]
    [InlineData("ber --trails paper", "the nearest is --trials")]
    [InlineData("ber paper --trials", "'--trials'")]
    [InlineData("ber paper --trials 0", "--trials: \"0\" is out of range")]
    [InlineData("ber paper --trials 1.5", "is not a whole number")]
    [InlineData("ber paper --seed -1", "--seed: ")]
    [InlineData("ber paper --threads 5000", "--threads: ")]
    [InlineData("ber paper --seconds 5nM", "--time-limit: ")]
    [InlineData("ber paper --format xml", "--format: ")]
    [InlineData("ber paper --method tau", "--method: ")]
    [InlineData("ber paper --detectors circut", "--detectors: there is no detector \"circut\"; the nearest is circuit")]
    [InlineData("ber paper --set decision.until=300 s", "put quotes round")]
    [InlineData("ber paper --set medium.voxels=[10000,10000,10000]", "the limit is 8,000,000")]
    [InlineData("ber paper --set decision.every=9e-7s", "limit")]
    [InlineData("ber paper --sweep receiver.voxel=[7,2,3],[11,2,3]", "receiver.voxel")]
    [InlineData("ber paper --sweep design.fill=0.8,0.999", "design.fill")]
    [InlineData("simulate paper --symbol 2", "symbol")]
    [InlineData("simulate paper --trials 2 --traces 3", "--traces: ")]
    [InlineData("simulate paper --events --traces 3", "--traces: ")]
    [InlineData("simulate paper --trial 3", "use --trials")]
    [InlineData("new nothing", "there is no built-in scenario")]
    public void A_bad_command_gets_one_message(string words, string expected) =>
        Assert.Contains(expected, Command.Refusal(words), StringComparison.Ordinal);

    [Theory]
    [InlineData("diffusion = \"0.1 um^2/s\"", "difusion = \"0.1 um^2/s\"", "diffusion")]
    [InlineData("d0 = \"8 /s\"", "d0 = 8", "has no unit")]
    [InlineData("voxel = [7, 2, 3]", "voxel = [7, 2, 0]", "receiver.voxel")]
    [InlineData("fill = 0.8", "fill = 0.999", "P_T")]
    public void A_fault_in_a_file_names_its_line_and_leaves_earlier_results_alone(
        string good,
        string bad,
        string expected
    )
    {
        using var scratch = new Scratch();
        string text = Command.Ok("new").Out.Replace(good, bad, StringComparison.Ordinal),
            file = scratch.Write("link.toml", text);
        Directory.CreateDirectory(scratch["out"]);
        scratch.Write("out/ber.csv", "earlier");

        string message = Command.Refusal("ber", file, "--out", scratch["out"]);

        Assert.StartsWith(
            "error: "
                + $"{file}:{Array.FindIndex(text.Split('\n'), line => line.StartsWith(bad, StringComparison.Ordinal)) + 1}: ",
            message,
            StringComparison.Ordinal
        );
        Assert.Contains(expected, message, StringComparison.Ordinal);
        Assert.Equal("earlier"u8.ToArray(), Assert.Single(scratch.Files("out")).Value);
    }

    [Fact]
    public void A_file_cannot_be_the_output_folder()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("notes", "mine");

        Assert.Contains("is a file", Command.Refusal("ber paper --out", file), StringComparison.Ordinal);
        Assert.Contains(
            "is a file",
            Command.Refusal("ber paper --out", Path.Combine(file, "below")),
            StringComparison.Ordinal
        );
        Assert.Equal("mine", File.ReadAllText(file));
    }
}
