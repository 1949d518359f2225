using System.Globalization;
using Microsoft.Playwright;
using MolLink.Tests.Support;

namespace MolLink.Tests.Workbench;

[NeedsChromium]
public sealed class PageTests(OpenPage workbench) : IClassFixture<OpenPage>
{
    [Fact]
    public async Task AParameterChangesTheTextAndMovesTheCurveAwayFromItsPin()
    {
        IPage page = await workbench.Load();
        await page.ClickAsync("#pin");
        Assert.Contains("L", await Curve(page, "pin 1: circuit"), StringComparison.Ordinal);
        Assert.True(await LiesOnItsPin(page));

        ILocator diffusion = page.Locator("[id='control-medium.diffusion']");
        await diffusion.FillAsync("0.25");
        await diffusion.PressAsync("Enter");
        await workbench.Reaches("done");

        Assert.Contains("diffusion = \"0.25 ", await page.InputValueAsync("#toml"), StringComparison.Ordinal);
        Assert.False(await LiesOnItsPin(page));
        Assert.Empty(workbench.Faults);
    }

    [Fact]
    public async Task AClickOnTheMediumMovesTheReceiverAndCancelsTheOldRun()
    {
        IPage page = await workbench.Load();
        var cancelled = new TaskCompletionSource();
        IResponse old = await page.RunAndWaitForResponseAsync(
            async () =>
            {
                await page.FillAsync("#trials", "1000000");
                await page.PressAsync("#trials", "Enter");
            },
            "**/api/run"
        );
        page.RequestFailed += (_, request) => _ = request == old.Request && cancelled.TrySetResult();

        await page.ClickAsync("#map");

        await cancelled.Task.WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
        await page.Locator("#map-note", new() { HasText = "puts the receiver at" }).WaitForAsync();
        string voxel = (await page.InnerTextAsync("#map-note")).Split('(', ')')[1];
        Assert.NotEqual("7, 2, 3", voxel);
        await page.WaitForFunctionAsync(
            "voxel => document.getElementById('toml').value.includes(voxel)",
            $"[receiver]\nvoxel = [{voxel}]"
        );
        Assert.Empty(workbench.Faults);
    }

    [Fact]
    public async Task BadTextIsMarkedAtItsLineUntilItIsMended()
    {
        IPage page = await workbench.Load();
        string good = await page.InputValueAsync("#toml");
        string line = (
            Array.FindIndex(good.Split('\n'), text => text.StartsWith("escape", StringComparison.Ordinal)) + 1
        ).ToString(CultureInfo.InvariantCulture);

        await page.FillAsync("#toml", good.Replace("escape = ", "escape = = ", StringComparison.Ordinal));
        await workbench.Reaches("failed");
        Assert.StartsWith($"line {line}: ", await page.InnerTextAsync("#fault"), StringComparison.Ordinal);
        Assert.Equal(line, await page.InnerTextAsync("#lines .faulty"));

        await page.FillAsync("#toml", good.Replace("escape = 0.02", "escape = 0.03", StringComparison.Ordinal));
        await workbench.Reaches("done");
        Assert.False(await page.IsVisibleAsync("#fault"));
        Assert.Equal("0.03", await page.InputValueAsync("[id='control-medium.escape']"));
        Assert.Empty(workbench.Faults);
    }

    [Fact]
    public async Task TheCommandShownRunsTheDownloadedScenarioToTheSameNumbers()
    {
        using var scratch = new Scratch();
        IPage page = await workbench.Load();
        await page.PressAsync("#map", "ArrowLeft");
        await page.PressAsync("#map", "Enter");
        await workbench.Reaches("done");
        string scenario = await Download(page, scratch, "scenario.toml"),
            table = await Download(page, scratch, "ber.csv");
        Assert.Contains("voxel = [6, 2, 3]", File.ReadAllText(scenario), StringComparison.Ordinal);

        string[] shown = (await page.InnerTextAsync("#command")).Split(' ');
        Assert.Equal(["mollink", "ber", "scenario.toml"], shown[..3]);
        Command run = Command.Ok("ber --format csv", [scenario, .. shown[3..]]);

        Assert.Equal(run.Out, File.ReadAllText(table));
        double last = double.Parse(
            run.Rows.Last(row => row["detector"] == "circuit")["ber"],
            CultureInfo.InvariantCulture
        );
        string legend = await page.Locator("#rates-legend li", new() { HasText = "circuit" }).InnerTextAsync();
        // The legend has three digits.
        Assert.Equal(last, double.Parse(legend.Split(' ')[^1], CultureInfo.InvariantCulture), 0.005 * last);
        Assert.Empty(workbench.Faults);
    }

    [Fact]
    public async Task MarkupInANameIsShownAsText()
    {
        IPage page = await workbench.Load();
        Assert.Contains(
            OpenPage.Name,
            await page.Locator("#picker option").First.TextContentAsync(),
            StringComparison.Ordinal
        );

        await page.FillAsync("#toml", await page.InputValueAsync("#toml") + "\n\"<b>\" = 1\n");
        await workbench.Reaches("failed");

        Assert.Contains("<b>", await page.InnerTextAsync("#fault"), StringComparison.Ordinal);
        Assert.Equal(0, await page.Locator("b").CountAsync());
        Assert.Empty(workbench.Faults);
    }

    private static Task<string?> Curve(IPage page, string name) =>
        page.GetAttributeAsync($"#rates [data-name='{name}'] .line", "d");

    // Both are read at one instant: a longer legend resizes the chart, which redraws every curve.
    private static Task<bool> LiesOnItsPin(IPage page) =>
        page.EvaluateAsync<bool>(
            "() => { const path = name => document.querySelector(`#rates [data-name='${name}'] "
                + ".line`).getAttribute('d'); return path('circuit') === path('pin 1: circuit'); }"
        );

    private static async Task<string> Download(IPage page, Scratch scratch, string file)
    {
        await page.SelectOptionAsync("#file", file);
        IDownload download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#download"));
        await download.SaveAsAsync(scratch[file]);
        return scratch[file];
    }
}
