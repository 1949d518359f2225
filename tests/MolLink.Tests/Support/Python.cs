using System.Diagnostics;
using System.Text;

namespace MolLink.Tests.Support;

/// <summary>The system's Python, as an independent reader of what MolLink writes.</summary>
internal static class Python
{
    private const string Interpreter = "/usr/bin/python3";

    /// <summary>Runs a script and returns what it printed. Skips the test if Python or the module is absent, and fails it if the script fails.</summary>
    public static string Run(string module, string script, params IEnumerable<string> arguments)
    {
        Assert.SkipUnless(File.Exists(Interpreter), $"Needs {Interpreter}.");
        Assert.SkipUnless(Start($"import {module}", []).ExitCode == 0, $"Needs the module {module} for {Interpreter}.");
        (int exitCode, string output, string error) = Start(script, arguments);
        Assert.True(exitCode == 0, $"Python exited with {exitCode}:\n{error}");
        return output;
    }

    private static (int ExitCode, string Output, string Error) Start(string script, IEnumerable<string> arguments)
    {
        using Process python = Process.Start(new ProcessStartInfo(Interpreter, ["-X", "utf8", "-c", script, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        })!;
        Task<string> output = python.StandardOutput.ReadToEndAsync(), error = python.StandardError.ReadToEndAsync();
        if (!python.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            python.Kill(entireProcessTree: true);
            Assert.Fail("Python did not finish in two minutes.");
        }

        return (python.ExitCode, output.Result, error.Result);
    }
}
