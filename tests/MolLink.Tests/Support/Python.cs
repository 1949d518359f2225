using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;

namespace MolLink.Tests.Support;

/// <summary>Python, as an independent reader of what MolLink writes.</summary>
internal static class Python
{
    private const string HasModule = "import sys, importlib.util as u; sys.exit(u.find_spec(sys.argv[1]) is None)";

    private static readonly ConcurrentDictionary<string, string?> Interpreters = new();

    /// <summary>The first python3 on the PATH that has the module.</summary>
    public static string? InterpreterWith(string module) =>
        Interpreters.GetOrAdd(module, _ =>
            Outside.Programs("python3").FirstOrDefault(python => Start(python, HasModule, [module]).ExitCode == 0)
        );

    /// <summary>Runs a script and returns what it printed. Fails the test if the script fails.</summary>
    public static string Run(string module, string script, params IEnumerable<string> arguments)
    {
        NeedsAttribute.AssertMarked($"[NeedsPython(\"{module}\")]");
        (int exitCode, string output, string error) = Start(InterpreterWith(module)!, script, arguments);
        Assert.True(exitCode == 0, $"Python exited with {exitCode}:\n{error}");
        return output;
    }

    private static (int ExitCode, string Output, string Error) Start(
        string interpreter,
        string script,
        IEnumerable<string> arguments
    )
    {
        string[] words = ["-X", "utf8", "-c", script, .. arguments];
        using Process python = Process.Start(
            new ProcessStartInfo(interpreter, words)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
            }
        )!;
        Task<string> output = python.StandardOutput.ReadToEndAsync(),
            error = python.StandardError.ReadToEndAsync();
        if (!python.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            python.Kill(entireProcessTree: true);
            Assert.Fail("Python did not finish in two minutes.");
        }

        return (python.ExitCode, output.Result, error.Result);
    }
}
