using System.Diagnostics;
using System.Net;
using System.Text.Json;
using MolLink.Formats.Toml;
using MolLink.Tests.Support;

namespace MolLink.Tests.Serving;

public sealed class GuardTests
{
    [Theory]
    [InlineData("Host", "localhost:PORT", 200)]
    [InlineData("Host", "other.invalid:PORT", 403)]
    [InlineData("Host", "127.0.0.1", 403)]
    [InlineData("Origin", "http://127.0.0.1:PORT", 200)]
    [InlineData("Origin", "http://other.invalid:PORT", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Sec-Fetch-Site", "same-origin", 200)]
    [InlineData("Sec-Fetch-Site", "same-site", 403)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    public async Task OnlyItsOwnPageIsAnswered(string header, string value, int status)
    {
        using var served = new Served();
        using var request = new HttpRequestMessage(HttpMethod.Get, "api/start");
        request.Headers.Add(
            header,
            value.Replace("PORT", $"{served.Client.BaseAddress!.Port}", StringComparison.Ordinal)
        );
        using HttpResponseMessage response = await served.Client.SendAsync(request, Served.Token);

        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(
            "script-src 'self';",
            response.Headers.GetValues("Content-Security-Policy").Single(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task FilesAreReadOnlyWithinTheStartingFolder()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs symbolic links.");
        using var scratch = new Scratch();
        string example = Path.Combine(Outside.Repository, "examples", "measured"),
            toml = await File.ReadAllTextAsync(Path.Combine(example, "link.toml"), Served.Token);
        Array.ForEach(["in", "in2"], folder =>
            File.Copy(
                Path.Combine(example, "impulse.csv"),
                Path.Combine(Directory.CreateDirectory(scratch[folder]).FullName, "impulse.csv")
            )
        );
        File.CreateSymbolicLink(scratch["in/link.csv"], scratch["in2/impulse.csv"]);
        Directory.CreateSymbolicLink(scratch["in/door"], scratch["in2"]);
        using Served served = new(scratch.Write("in/link.toml", toml)),
            builtIn = new();

        Assert.Equal(JsonValueKind.Null, (await served.Json("describe", new { toml })).GetProperty("medium").ValueKind);
        Assert.Contains(
            "reads no files",
            Message(await builtIn.Fault("describe", new { toml })),
            StringComparison.Ordinal
        );
        foreach (
            string path in new[]
            {
                "../in2/impulse.csv",
                "../in2/none.csv",
                scratch["in2/impulse.csv"],
                "link.csv",
                "door/impulse.csv",
            }
        )
        {
            foreach (string key in ScenarioKeys.Paths)
            {
                foreach (string route in new[] { "describe", "field", "run", "optimize", "download" })
                {
                    JsonElement fault = await served.Fault(
                        route,
                        new { toml = ScenarioText.With(toml, $"{key}={TomlValue.Quote(path)}"), file = "ber.csv" }
                    );
                    Assert.Contains($"{key}: the workbench ", Message(fault), StringComparison.Ordinal);
                }
            }
        }
    }

    [Theory]
    [InlineData("medium.voxels=[100,100,100]", "limit is 64,000")]
    [InlineData("decision.every=0.1 s", "limit is 2,001")]
    [InlineData("run.trials=1000001", "limit is 1,000,000")]
    [InlineData("medium.diffusion=0.1", "has no unit")]
    public async Task AFaultHasItsLine(string setting, string reason)
    {
        using var served = new Served();
        string toml = ScenarioText.With(RouteTests.Short, setting);
        JsonElement fault = await served.Fault("run", new { toml });

        Assert.Contains(reason, Message(fault), StringComparison.Ordinal);
        Assert.StartsWith(
            setting.Split('.', '=')[1] + " =",
            toml.Split('\n')[fault.GetProperty("line").GetInt32() - 1],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task BadRequestsAreRefusedWithTheirReason()
    {
        using var served = new Served();
        string toml = RouteTests.Short;
        using var form = new StringContent("{}");

        Assert.Contains("\"toml\"", Message(await served.Fault("run", new { trials = 1 })), StringComparison.Ordinal);
        Assert.Contains(
            "\"trials\"",
            Message(await served.Fault("run", new { toml, trials = 1.5 })),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no detector",
            Message(await served.Fault("run", new { toml, detectors = new string?[] { null } })),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "from 1 to 4",
            Message(await served.Fault("field", new { toml, z = 5 })),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "ber.csv",
            Message(await served.Fault("download", new { toml, file = "link.toml" })),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "300",
            Message(await served.Fault("optimize", new { toml, seconds = 301 })),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "262,144",
            Message(
                await served.Fault(
                    "describe",
                    new { toml = new string(' ', 262_144) },
                    HttpStatusCode.RequestEntityTooLarge
                )
            ),
            StringComparison.Ordinal
        );
        Assert.Equal(
            HttpStatusCode.UnsupportedMediaType,
            (await served.Client.PostAsync(new Uri("api/run", UriKind.Relative), form, Served.Token)).StatusCode
        );
    }

    [Fact]
    public void ABusyPortIsNamed()
    {
        using var served = new Served();
        int port = served.Client.BaseAddress!.Port;

        Assert.Contains($"port {port} is in use", Command.Refusal($"serve --port {port}"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task TheToolServesItsPageUntilASignal()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        Process process = Command.Start("serve --port 0", []);
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            var address = new Uri((await process.StandardOutput.ReadLineAsync(Served.Token))!.Split(' ')[^1]);
            Assert.Contains("<script", await client.GetStringAsync(address, Served.Token), StringComparison.Ordinal);
        }
        finally
        {
            Command.Signal(process, "TERM");
        }

        Assert.Equal(143, Command.Finish(process).Exit);
    }

    private static string Message(JsonElement fault) => fault.GetProperty("message").GetString()!;
}
