using System.Diagnostics;
using System.Globalization;
using MolLink.Cli;

namespace MolLink.Tests.Support;

/// <summary>One run of the <c>mollink</c> command.</summary>
internal sealed record Command(int Exit, string Out, string Error)
{
    /// <summary>The built tool, for tests that need a process of its own.</summary>
    public static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "MolLink.Cli.exe" : "MolLink.Cli");

    /// <summary>Runs it in this process. The first argument is split at spaces; the others are passed whole.</summary>
    public static Command Run(string words, params string[] more) =>
        Run(false, words, more, TestContext.Current.CancellationToken);

    public static Command Run(bool live, string words, string[] more, CancellationToken interrupt)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        int exit = Tool.Run(Split(words, more), new Terminal(output, error, live, interrupt));
        return new Command(exit, output.ToString(), error.ToString());
    }

    /// <summary>Runs it, and fails the test unless it succeeds.</summary>
    public static Command Ok(string words, params string[] more) => Run(words, more).Succeeded();

    /// <summary>The one message of a run that must be refused as bad input.</summary>
    public static string Refusal(string words, params string[] more)
    {
        Command run = Run(words, more);
        Assert.True(run.Exit == 2, $"Exit {run.Exit}: {run.Error}");
        Assert.Empty(run.Out);
        return Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries), line =>
            !line.StartsWith("warning: ", StringComparison.Ordinal)
        );
    }

    public static Process Start(string words, string[] more, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Executable, Split(words, more))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }

    public static Command Finish(Process process)
    {
        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(),
                error = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail("The command never ended.");
            }

            return new Command(process.ExitCode, output.Result, error.Result);
        }
    }

    /// <summary>Sends a signal such as INT to a process that the test started.</summary>
    public static void Signal(Process process, string signal)
    {
        using Process kill = Process.Start(
            "/bin/sh",
            ["-c", string.Create(CultureInfo.InvariantCulture, $"kill -{signal} {process.Id}")]
        );
        kill.WaitForExit();
    }

    public string Header => Out[..Out.IndexOf('\n', StringComparison.Ordinal)];

    /// <summary>CSV output without quoted cells, by column.</summary>
    public Dictionary<string, string>[] Rows =>
        [
            .. Out.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => Header.Split(',').Zip(line.Split(',')).ToDictionary()),
        ];

    public Command Succeeded()
    {
        Assert.True(Exit == 0, $"Exit {Exit}: {Error}");
        return this;
    }

    private static string[] Split(string words, string[] more) =>
        [.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more];
}
