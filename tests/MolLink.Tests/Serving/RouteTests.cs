using System.Globalization;
using System.Text.Json;
using MolLink.Formats.Toml;
using MolLink.Tests.Support;

namespace MolLink.Tests.Serving;

public sealed class RouteTests
{
    internal static readonly string Short = ScenarioText.With(
        BuiltInScenarios.Text("paper"),
        "decision.until=300 s",
        "decision.every=100 s"
    );

    public static TheoryData<string> BuiltIns => [.. BuiltInScenarios.Names];

    [Theory]
    [MemberData(nameof(BuiltIns))]
    public async Task EveryBuiltInIsDescribedAndDrawnAndItsControlsSetTheirValues(string name)
    {
        using var served = new Served();
        string toml = JsonElement
            .Parse(
                await served.Client.GetStringAsync(new Uri($"api/scenario?name={name}", UriKind.Relative), Served.Token)
            )
            .GetProperty("toml")
            .GetString()!;
        JsonElement described = await served.Json("describe", new { toml }),
            field = await served.Json("field", new { toml });

        Assert.Equal(
            field.GetProperty("nx").GetInt32() * field.GetProperty("ny").GetInt32(),
            field.GetProperty("frames")[40].GetArrayLength()
        );
        Assert.Subset(Words(described.GetProperty("detectors")), Words(described.GetProperty("defaultDetectors")));
        Assert.NotEmpty(described.GetProperty("controls").EnumerateArray());
        foreach ((int index, JsonElement control) in described.GetProperty("controls").EnumerateArray().Index())
        {
            double value = control.GetProperty("value").GetDouble() is > 0 and var old ? old * 1.1 : 0.5;
            string[] settings =
            [
                control
                    .GetProperty("setting")
                    .GetString()!
                    .Replace("{}", value.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal),
            ];
            string edited = (await served.Json("set", new { toml, settings })).GetProperty("toml").GetString()!;
            double read = (await served.Json("describe", new { toml = edited }))
                .GetProperty("controls")[index]
                .GetProperty("value")
                .GetDouble();
            Assert.Equal(value, read, control.GetProperty("key").GetString() == "circuit.X_T" ? 0.5 : 1e-9 * value);
        }
    }

    [Theory]
    [InlineData("paper", "circuit,limit")]
    [InlineData("paper", "limit")]
    [InlineData("stream", "circuit")]
    public async Task ARunItsDownloadsAndItsCommandGiveTheNumbersOfBer(string name, string names)
    {
        using var served = new Served();
        using var scratch = new Scratch();
        string toml =
            name == "paper"
                ? Short + "\n[run]\nerrors = 1\n"
                : ScenarioText.With(BuiltInScenarios.Text(name), "stream.length=5");
        object Asked(string? file) =>
            new
            {
                toml,
                detectors = names.Split(','),
                trials = 100,
                seed = 7,
                file,
            };

        var lines = await served.Lines("run", Asked(null));
        string saved = scratch.Write("scenario.toml", await served.Text("download", Asked("scenario.toml")));
        Command ber = Command.Ok("ber --format csv", saved);

        Assert.Empty(lines["error"]);
        Assert.Equal(
            4,
            Assert.Single(lines["traces"]).GetProperty("courses")[0].GetProperty("traces").GetArrayLength()
        );
        Assert.True(lines["rates"].Last().GetProperty("done").GetBoolean());
        Assert.Equal(
            ber.Rows.Select(row => double.Parse(row["ber"], CultureInfo.InvariantCulture)),
            lines["rates"]
                .Last()
                .GetProperty("rates")
                .EnumerateArray()
                .Select(rate => rate.GetProperty("ber").GetDouble())
        );
        Assert.Equal(ber.Out, (await served.Text("download", Asked("ber.csv"))).ReplaceLineEndings("\n"));
        string options = Assert.Single(lines["command"]).GetProperty("text").GetString()![
            "mollink ber scenario.toml".Length..
        ];
        Assert.Equal(ber.Out, Command.Ok($"ber --format csv {options}", scratch.Write("plain.toml", toml)).Out);
    }

    [Fact]
    public async Task ALinkWithoutACircuitStillHasItsLimit()
    {
        using var served = new Served();
        string toml = ScenarioText.With(Short, "design.levels=default", "transmitter.mrna=[0, 100]");
        HashSet<string?> detectors = Words(
            (await served.Json("describe", new { toml })).GetProperty("defaultDetectors")
        );
        var lines = await served.Lines("run", new { toml, detectors });

        Assert.Equal("limit", Assert.Single(detectors));
        Assert.Empty(lines["error"]);
        Assert.Equal(4, lines["rates"].Last().GetProperty("rates").GetArrayLength());
    }

    [Fact]
    public async Task EachDownloadIsOfItsKind()
    {
        using var served = new Served();
        foreach (
            (string file, string sign) in new[]
            {
                ("ber.json", "\"circuit\""),
                ("ber.mat", "MATLAB"),
                ("ber.svg", "<svg"),
                ("ber.png", "PNG"),
                ("ber.pdf", "%PDF"),
                ("report.html", "To repeat this run"),
            }
        )
        {
            Assert.Contains(
                sign,
                await served.Text(
                    "download",
                    new
                    {
                        toml = Short,
                        trials = 20,
                        file,
                    }
                ),
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    public async Task ASearchEndsWithAScenario()
    {
        using var served = new Served();
        var lines = await served.Lines(
            "optimize",
            new
            {
                toml = Short,
                at = 100,
                seconds = 2,
            }
        );

        Assert.Equal(
            100,
            ScenarioFile.Parse(Assert.Single(lines["result"]).GetProperty("toml").GetString()!).Decision.Until
        );
    }

    [Fact]
    public async Task ARunThatIsLeftGivesUpItsPlace()
    {
        using var served = new Served();
        for (int run = 0; run < 2 * MolLink.Cli.Workbench.WorkbenchLimits.Runs; run++)
        {
            using HttpResponseMessage response = await served.Send(
                "run",
                new { toml = BuiltInScenarios.Text("paper"), trials = 1_000_000 }
            );
            using var reader = new StreamReader(
                await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync(Served.Token)
            );
            Assert.False(
                JsonElement.Parse((await reader.ReadLineAsync(Served.Token))!).GetProperty("done").GetBoolean()
            );
        }
    }

    private static HashSet<string?> Words(JsonElement list) =>
        [.. list.EnumerateArray().Select(word => word.GetString())];
}
