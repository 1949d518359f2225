using MolLink.Tests.Support;

namespace MolLink.Tests.Library;

/// <summary>Runs the snippets of docs/library.md. Each is the body of a method here.</summary>
public sealed class SnippetTests : IDisposable
{
    private readonly Link link = new(ScenarioFile.Load("paper", "decision.until=300s", "decision.every=300s"));
    private readonly StringWriter Console = new();

    private string[] Printed => Console.ToString().Split(Console.NewLine, StringSplitOptions.RemoveEmptyEntries);

    public void Dispose() => Console.Dispose();

    [Theory]
    [InlineData("## One trial, and none", nameof(SingleRuns))]
    [InlineData("## Sweeps", nameof(Sweep))]
    [InlineData("## Saved runs", nameof(SavedRun))]
    public void The_snippet_that_runs_is_the_one_in_the_manual(string heading, string method)
    {
        IEnumerable<string> shown = File.ReadLines(Path.Combine(Outside.Repository, "docs", "library.md"))
            .SkipWhile(line => line != heading)
            .SkipWhile(line => line != "```csharp")
            .Skip(1)
            .TakeWhile(line => line != "```");
        IEnumerable<string> run = File.ReadLines(
                Path.Combine(Outside.Repository, "tests", "MolLink.Tests", "Library", "SnippetTests.cs")
            )
            .SkipWhile(line => !line.StartsWith($"    private void {method}(", StringComparison.Ordinal))
            .Skip(2)
            .TakeWhile(line => line != "    }")
            .Select(line => line[Math.Min(8, line.Length)..]);

        Assert.NotEmpty(shown);
        Assert.Equal(run, shown);
    }

    [Fact]
    public void The_first_event_is_an_arrival()
    {
        SingleRuns();

        Assert.StartsWith("arrival at ", Printed[0], StringComparison.Ordinal);
        Assert.EndsWith("K = 1", Printed[0], StringComparison.Ordinal);
    }

    [Fact]
    public void The_sweep_prints_a_line_for_each_value()
    {
        Sweep();

        Assert.Equal(["design.H_M0=1000nM", "design.H_M0=333nM"], Printed.Select(line => line.Split(':')[0]));
    }

    [Fact]
    public void The_saved_run_ends_with_all_its_trials()
    {
        using var scratch = new Scratch();
        SavedRun(scratch.Folder);

        Assert.Equal(["300"], Printed);
    }

    private void SingleRuns()
    {
        TrialEvent first = link.Events(new EventOptions { Symbol = 1, Trial = 3 }).Events[1];
        Console.WriteLine($"{first.Name} at {first.Time} s: K = {first["K"]}");

        SimulationResult solved = link.SolveRateEquations();
        Console.WriteLine(solved[1, "X*"].Mean[^1]);
    }

    private void Sweep()
    {
        LinkSweep sweep = link.Sweep("design.H_M0=1000nM,333nM");
        foreach (SweptErrorRates swept in sweep.ErrorRates(new ErrorRateOptions { Trials = 100 }))
        {
            Console.WriteLine($"{swept.Point}: {swept.Result["circuit"][^1].Ber}");
        }
    }

    private void SavedRun(string folder)
    {
        link.SaveErrorRates(folder, new ErrorRateOptions { Trials = 100 });
        SavedErrorRates.Extend(folder, trials: 300);
        Console.WriteLine(SavedErrorRates.Open(folder).Result.Trials);
    }
}
