using System.CommandLine;
using MolLink.Reports;

namespace MolLink.Cli;

/// <summary>What commands on a scenario share: check every point of the sweep, run each, then print and save whatever is done.</summary>
internal sealed class ScenarioRun<TResult>(ParseResult parsed, ScenarioOptions scenario, Output output, IView<TResult> view)
{
    private readonly Terminal terminal = output.Terminal;
    private readonly List<Finished> finished = [];
    private readonly List<string> warnings = [];

    /// <param name="prepare">Checks one point of the sweep.</param>
    /// <param name="begin">Is called once all are checked. It may do the work itself, and then gives the exit code.</param>
    public int Run(Func<ScenarioPoint, Job<TResult>> prepare, Func<int?>? begin = null)
    {
        KeepInputSafe();
        (ScenarioPoint Point, Job<TResult> Job)[] jobs = [.. scenario.Points(parsed, terminal.Interrupt).Select(point => (point, point.Locating(() => prepare(point))))];
        KeepMeasurementsSafe(jobs.Select(each => each.Point.Link.Scenario.Channel?.File));
        if (begin?.Invoke() is { } exit)
        {
            return exit;
        }

        try
        {
            foreach ((ScenarioPoint point, Job<TResult> job) in jobs.TakeWhile(_ => !terminal.Interrupt.IsCancellationRequested))
            {
                Warn(point.Locating(() => point.Link.Notices));
                string label = jobs.Length == 1 ? "" : $"{string.Join(", ", point.Sweep.Settings)} ({finished.Count + 1} of {jobs.Length}): ";
                TResult result = point.Locating(() => job.IsQuick ? job.Run(null) : LiveDisplay.Show(terminal, label, job.Run));
                if (job.HasResults(result))
                {
                    finished.Add(new Finished(point, job, result));
                    Warn(job.Warnings(result));
                    Summarise(jobs.Length > 1 ? finished[^1] : null, label);
                }
            }
        }
        finally
        {
            // A fault at a later point must not cost the points before it.
            Deliver(summarise: jobs.Length == 1);
        }

        if (finished.Count < jobs.Length)
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
        }

        return terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Success;
    }

    private void KeepInputSafe()
    {
        // A saved run refuses another scenario by itself.
        bool isGuarded = output.Folder is { HoldsRun: true };
        bool changes = parsed.GetValue(scenario.Set) is [_, ..] || parsed.GetValue(scenario.Sweep) is [_, ..];
        if (changes && !isGuarded && output.Folder?.PathOf(OutputFolder.ScenarioFile) is { } saved && File.Exists(saved) && Path.GetFullPath(saved) == Path.GetFullPath(parsed.GetRequiredValue(scenario.Scenario)))
        {
            throw new ScenarioException(null, $"the changed scenario would replace \"{saved}\", which it was read from; name another folder", "--out");
        }
    }

    // The table of `channel` is the usual source of a measured channel, so the two can share a name.
    private void KeepMeasurementsSafe(IEnumerable<string?> files)
    {
        if (output.Folder?.PathOf($"{parsed.CommandResult.Command.Name}.csv") is { } table && files.Any(file => file is not null && Path.GetFullPath(file) == Path.GetFullPath(table)))
        {
            throw new ScenarioException(null, $"the results would replace \"{table}\", which is the measured channel; name another folder", "--out");
        }
    }

    private void Warn(IEnumerable<string> more)
    {
        foreach (string warning in more.Except(warnings).ToArray())
        {
            warnings.Add(warning);
            terminal.Warn(warning);
        }
    }

    private void Summarise(Finished? done, string label)
    {
        foreach (string line in done is null ? [] : view.Summary(done.Result))
        {
            terminal.Say(label + line);
        }
    }

    private void Deliver(bool summarise)
    {
        if (finished.Count == 0)
        {
            return;
        }

        var presentation = new Presentation<TResult>(view, [.. finished.Select(done => new Swept<TResult>(done.Point.Sweep, done.Result))]);
        output.Print(presentation);
        Summarise(summarise ? finished[0] : null, "");
        if (output is { SavesResults: true, Folder: { } folder })
        {
            Save(presentation, folder);
        }
    }

    private void Save(Presentation<TResult> presentation, OutputFolder folder)
    {
        (ScenarioPoint point, Job<TResult> job, TResult result) = finished[0];
        ResolvedScenario saved = ResolvedScenario.Of([.. finished.Select(done => done.Point.Link.Scenario)], parsed.GetValue(scenario.Sweep) ?? [], job.Settings(result), folder);
        var results = new ResultSet();
        results.Add(presentation.Data);
        presentation.MoreData.ToList().ForEach(results.Add);
        Section repeat = saved.AddTo(results, parsed.CommandResult.Command.Name, job.Options);
        foreach (FigureBlock block in presentation.Figures)
        {
            results.Add(block.Figure);
        }

        // The token of the run, so that the channel is not solved again.
        Swept<CircuitDesign>[] designs = [.. finished.Where(done => done.Job.UsesCircuit).Select(done => new Swept<CircuitDesign>(done.Point.Sweep, done.Point.Link.Design(terminal.Interrupt)))];
        Section[] circuit = designs.Length == 0 ? []
            : [new Section("The circuit", [.. designs.SelectMany(design => design.Result.Warnings).Distinct().Select(text => new Warning(text)), new TableBlock(new Presentation<CircuitDesign>(new DesignView(), designs).Data)])];
        results.Add(presentation.ToReport(point.Link.Scenario.Name, warnings, [.. circuit, repeat]));
        folder.Save(results);
        terminal.Say($"Saved. Open {folder.PathOf(OutputFolder.ReportFile)}");
    }

    private sealed record Finished(ScenarioPoint Point, Job<TResult> Job, TResult Result);
}
