using MolLink.Formats.Toml;

namespace MolLink.Tests.Formats;

/// <summary>Scenarios as people type them: each reads like the clean one, or gets a message with its line.</summary>
public class ScenarioTypingTests
{
    private const string Clean = """
        [transmitter]
        kind = "poisson"
        voxel = [2, 3, 2]
        release = ["6 /s", "20 /s"]
        [medium]
        voxels = [10, 10, 4]
        voxel_width = "1 um"
        diffusion = "0.1 um^2/s"
        escape = 0.02
        [receiver]
        voxel = [7, 2, 3]
        entry = 0.1
        degradation = "0.5 /s"
        back_end = true
        """;

    [Theory]
    [InlineData("\"1 um\"", "“1 µm”")]
    [InlineData("\"1 um\"", "„1 um“")]
    [InlineData("\"1 um\"", "\"1 um”")]
    [InlineData("\"1 um\"", "‘1 um’ # it's “fine”")]
    [InlineData("\"1 um\"", "1 um # no quotes")]
    [InlineData("\"1 um\"", "'''1 um'''")]
    [InlineData("\"1 um\"", "\"\"\"\n1 \\\n  \\u00B5m\"\"\"")]
    [InlineData("[\"6 /s\", \"20 /s\"]", "[\n  6 /s, # symbol 0\n  20 molecules/s,\n]")]
    [InlineData("\"poisson\"", "Poisson")]
    [InlineData("true", "True")]
    [InlineData("0.02", "\"2 %\"")]
    [InlineData("0.02", ".02")]
    [InlineData("[10, 10, 4]", "[10.0, 0xA, +4]")]
    [InlineData("[medium]", "  [ Medium ]")]
    [InlineData("voxel_width = ", "\u200BVoxel-Width\u00A0=\u00A0")]
    [InlineData("\n", "\r\n")]
    [InlineData("[transmitter]", "```toml\n[transmitter]")]
    [InlineData("true", "true\n```")]
    [InlineData(
        "[transmitter]",
        "\uFEFFformat = 1\ndesign.fill = 0.8\ndecision = { until = 15 min, every = \"10 s\" }\n[transmitter]"
    )]
    public void Reads_like_the_clean_file(string clean, string typed) =>
        Assert.Equal(
            ScenarioFile.ToToml(ScenarioFile.Parse(Clean)),
            ScenarioFile.ToToml(ScenarioFile.Parse(Change(clean, typed)))
        );

    [Theory]
    [InlineData(
        "\"0.1 um^2/s\"",
        "0.1",
        8,
        "medium.diffusion: \"0.1\" has no unit; expected a diffusion coefficient, such as \"0.1 um^2/s\""
    )]
    [InlineData("\"1 um\"", "\"1 uM\"", 7, "wrong kind of unit, that of nM; expected a length")]
    [InlineData("\"1 um\"", "\"1,5 um\"", 7, "comma")]
    [InlineData("\"1 um\"", "\"\"1 um\"\"", 7, "key = value")]
    [InlineData("\"1 um\"", "\"1\" um", 7, "key = value")]
    [InlineData("0.02", "0,02", 9, "comma")]
    [InlineData("0.02", "nan", 9, "finite")]
    [InlineData("0.02", "", 9, "key = value")]
    [InlineData("0.02", "[0.02]", 9, "is a list")]
    [InlineData("0.02", "{ a = 1 }", 9, "is a key, not a table")]
    [InlineData("diffusion", "difusion", 8, "medium.difusion: unknown key; the nearest is medium.diffusion")]
    [InlineData("escape", "entry", 9, "receiver.entry, which goes under [receiver]")]
    [InlineData("escape", "leakiness", 9, "[medium] takes voxels, voxel_width")]
    [InlineData("[receiver]", "[reciever]", 10, "the nearest is [receiver]")]
    [InlineData("[receiver]", "[[receiver]]", 10, "single brackets")]
    [InlineData("[receiver]", "[receiver", 10, "such as [medium]")]
    [InlineData("entry = 0.1", "entry: 0.1", 12, "key = value")]
    [InlineData("entry = 0.1", "// entry", 12, "a comment starts with #")]
    [InlineData("entry = 0.1", "", 10, "receiver.entry: this key is missing")]
    [InlineData("kind = \"poisson\"", "", 1, "transmitter.kind: this key is missing")]
    [InlineData("entry = 0.1", "entry = 0.1\nEntry = 0.2", 13, "twice, first at link.toml:12")]
    [InlineData("\"poisson\"", "\"poison\"", 2, "\"translation\" or \"poisson\"")]
    [InlineData("\"poisson\"", "\"poisson", 2, "never closed")]
    [InlineData("[2, 3, 2]", "[2, 3, 2", 3, "never closed")]
    [InlineData("[2, 3, 2]", "(2, 3, 2)", 3, "such as [2, 3, 2]")]
    [InlineData("[2, 3, 2]", "[2, 3.5, 2]", 3, "not a whole number")]
    [InlineData("[2, 3, 2]", "[2, 3, 2]\nmrna = [1, 2]", 4, "has no such key")]
    [InlineData("[7, 2, 3]", "[7, 2, 0]", 11, "[1, 1, 1] to [10, 10, 4]")]
    [InlineData("[10, 10, 4]", "[1000000000000, 1, 1]", 6, "at most")]
    [InlineData("[transmitter]", "colour = 1\nformat = 2\n[transmitter]", 2, "later release")]
    [InlineData(
        "true",
        "true\n[design]\ngamma = \"optimal\"\n[circuit]\ng_minus = \"1 /s\"",
        16,
        "circuit.g_minus (link.toml:18)"
    )]
    public void A_fault_is_named_with_its_line(string clean, string typed, int line, string expected)
    {
        var fault = Assert.Throws<ScenarioException>(() =>
            ScenarioDocument.Parse(Change(clean, typed), "link.toml").ToScenario()
        );
        Assert.Contains(expected, fault.Message, StringComparison.Ordinal);
        Assert.Equal($"link.toml:{line}", fault.Place);
    }

    [Theory]
    [InlineData("a = ", "[")]
    [InlineData("a = ", "{a=")]
    [InlineData("a = ", "[{a=")]
    [InlineData("a = [", "}[")]
    [InlineData("", "[")]
    [InlineData("", "a.")]
    public void Deep_nesting_is_refused(string start, string level) =>
        Assert.Equal(
            "line 1",
            Assert
                .Throws<ScenarioException>(() =>
                    ScenarioFile.Parse(start + string.Concat(Enumerable.Repeat(level, 100_000)))
                )
                .Place
        );

    [Fact]
    public void Any_damage_gives_a_scenario_or_one_line_with_a_place()
    {
        string[] pieces =
        [
            "",
            "\"",
            "'",
            "\"\"\"",
            "“",
            "[",
            "]",
            "{",
            "}",
            "=",
            ",",
            ".",
            "#",
            "\n",
            "\\",
            "\0",
            "\uD800",
            "-",
            "9e99",
            "0x",
            "1979-05-27",
            "[run]\nseed=",
        ];
        var random = new Random(4);
        int refused = 0;
        for (int i = 0; i < 3000; i++)
        {
            string text = Clean;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length - 3);
                text = text.Remove(at, random.Next(3)).Insert(at, pieces[random.Next(pieces.Length)]);
            }

            var fault = Record.Exception(() => ScenarioDocument.Parse(text, "link.toml").ToScenario());
            Assert.True(
                fault is null || (fault is ScenarioException { Place: not null } && !fault.Message.Any(char.IsControl)),
                $"{text}\n{fault}"
            );
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 1000, 2999);
    }

    [Fact]
    public void An_empty_file_is_called_empty() =>
        Assert.Contains(
            "is empty",
            Assert.Throws<ScenarioException>(() => ScenarioFile.Parse("# nothing\n", "name=x")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_later_error_gets_the_place_of_its_key()
    {
        var document = ScenarioDocument.Parse(Clean, "link.toml").With("medium.escape=0");
        string? Place(string? key) => document.Locate(new(key, "why")).Place;
        Assert.Equal("link.toml:12: receiver.entry: why", document.Locate(new("receiver.entry", "why")).Message);
        Assert.Equal("--set medium.escape=0", Place("medium.escape"));
        Assert.Equal("link.toml:5", Place("medium.start"));
        Assert.Equal("link.toml", Place("design.fill"));
        Assert.Equal("link.toml", Place(null));
    }

    private static string Change(string clean, string typed)
    {
        Assert.Contains(clean, Clean, StringComparison.Ordinal);
        return Clean.Replace(clean, typed, StringComparison.Ordinal);
    }
}
