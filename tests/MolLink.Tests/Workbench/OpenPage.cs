using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using MolLink.Tests.Support;

namespace MolLink.Tests.Workbench;

/// <summary>One <c>mollink serve</c> and one Chromium for a class of tests, started when first needed.</summary>
public sealed class OpenPage : IAsyncDisposable
{
    /// <summary>The scenario's file name, which holds markup where the system allows it.</summary>
    internal static readonly string Name = OperatingSystem.IsWindows() ? "&lt;b&gt;link" : "<b>link";

    private const int PatienceMilliseconds = 90_000;

    private readonly Scratch scratch = new();
    private readonly ConcurrentQueue<string> faults = new();
    private Process? server;
    private IPlaywright? playwright;
    private IBrowser? browser;
    private IBrowserContext? window;
    private IPage? page;
    private string address = "";

    /// <summary>Script errors, breaches of the page's policy, and requests to anywhere but the server.</summary>
    internal IEnumerable<string> Faults => faults;

    /// <summary>A fresh page whose first run has ended.</summary>
    internal async Task<IPage> Load()
    {
        browser ??= await Start();
        window ??= await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 720 },
            }
        );

        // A tab costs far less than a window, so the old tab holds the window open. The page stores nothing in it.
        (IPage? old, page) = (page, await window.NewPageAsync());
        await (old?.CloseAsync() ?? Task.CompletedTask);
        faults.Clear();
        page.SetDefaultTimeout(PatienceMilliseconds);
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) =>
            Note(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) => Note(!request.Url.Contains(address, StringComparison.Ordinal), request.Url);
        await page.GotoAsync(address);
        await Reaches("done");
        return page;
    }

    /// <summary>Waits until the run is "done" or has "failed".</summary>
    internal Task Reaches(string state) =>
        page!.Locator($"#status[data-state={state}]").WaitForAsync(new() { State = WaitForSelectorState.Attached });

    public async ValueTask DisposeAsync()
    {
        server?.Kill();
        server?.WaitForExit();
        server?.Dispose();
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
        scratch.Dispose();
    }

    private void Note(bool isFault, string what)
    {
        if (isFault)
        {
            faults.Enqueue(what);
        }
    }

    private async Task<IBrowser> Start()
    {
        NeedsAttribute.AssertMarked("[NeedsChromium]");
        string chromium = Outside.Programs("chromium").First();

        // A short run of the paper's link keeps each page quick.
        string scenario = Command
            .Ok("new paper")
            .Out.Replace("\"900 s\"", "\"200 s\"", StringComparison.Ordinal)
            .Replace("threshold = 200", "threshold = 5", StringComparison.Ordinal);
        server ??= Command.Start("serve --port 0", [scratch.Write($"{Name}.toml", scenario)]);
        playwright ??= await Playwright.CreateAsync();
        if (address == "")
        {
            string first = await server.StandardOutput.ReadLineAsync()
                ?? throw new InvalidOperationException(await server.StandardError.ReadToEndAsync());
            address = Regex.Match(first, @"http://[\w.]+:\d+").Value;
        }

        return await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-gpu", "--disable-quic"] }
        );
    }
}
