using System.CommandLine;
using MolLink.Reports;
using MolLink.Simulation;
using MolLink.Studies;

namespace MolLink.Cli;

/// <summary>
/// What commands on a scenario share: check every point of the sweep, run each, then print and save whatever is done.
/// </summary>
internal sealed class ScenarioRun<TResult>(
    ParseResult parsed,
    ScenarioOptions scenario,
    Output output,
    IView<TResult> view
)
{
    private readonly Terminal terminal = output.Terminal;
    private readonly List<Finished> finished = [];
    private readonly List<string> warnings = [];

    /// <summary>Refuses what needs no solved channel. Every point passes it before any is solved.</summary>
    public Action<ScenarioPoint> Check { get; init; } = point => point.Model.Channel.CheckRates(point.Model.Times[^1]);

    /// <summary>The same for the sweep as a whole, once each point has passed.</summary>
    public Action? CheckAll { get; init; }

    /// <param name="prepare">Makes one point ready, which may solve its channel.</param>
    /// <param name="begin">Is called once all are ready. If it does the work itself, it gives the exit code.</param>
    public int Run(Func<ScenarioPoint, Job<TResult>> prepare, Func<int?>? begin = null)
    {
        KeepInputSafe();
        ScenarioPoint[] points = scenario.Points(parsed, terminal.Interrupt);
        KeepMeasurementsSafe(points.Select(point => point.Link.Scenario.Channel?.File));
        ForEach(points, "checking the sweep", point => point.Locating(() => Check(point)));
        CheckAll?.Invoke();

        List<(ScenarioPoint Point, Job<TResult> Job)> jobs = [];
        ForEach(points, "preparing the sweep", point => jobs.Add((point, point.Locating(() => prepare(point)))));
        if (begin?.Invoke() is { } exit)
        {
            return exit;
        }

        try
        {
            foreach ((ScenarioPoint point, Job<TResult> job) in jobs)
            {
                if (terminal.Interrupt.IsCancellationRequested)
                {
                    break;
                }

                RunPoint(point, job, jobs.Count);
            }
        }
        finally
        {
            // A fault at a later point must not cost the points before it.
            Deliver(isSweep: jobs.Count > 1);
        }

        return terminal.ExitAfter(finished.Count, jobs.Count);
    }

    private static Section[] CircuitSections(Swept<CircuitDesign>[] designs)
    {
        if (designs.Length == 0)
        {
            return [];
        }

        IEnumerable<string> failedChecks = designs.SelectMany(design => design.Result.Warnings).Distinct();
        var constants = new TableBlock(new Presentation<CircuitDesign>(new DesignView(), designs).Data);
        return [new Section("The circuit", [.. failedChecks.Select(text => new Warning(text)), constants])];
    }

    private static bool IsSameFile(string one, string other) => Path.GetFullPath(one) == Path.GetFullPath(other);

    private void RunPoint(ScenarioPoint point, Job<TResult> job, int points)
    {
        Warn(point.Locating(() => point.Link.Notices));
        CircuitDesign? design = DesignToSave(point, job);
        string prefix = point.Sweep.Prefix(finished.Count + 1, points);
        TResult result = point.Locating(() => job.RunOn(terminal, prefix));
        if (!job.HasResults(result))
        {
            return;
        }

        finished.Add(new Finished(point, job, result, design));
        Warn([.. HeldBackReactions.Warnings(view.HeldBack(result)), .. job.Warnings(result)]);
        Say(prefix, job.Remarks(result));

        // A sole point's summary follows its table.
        if (points > 1)
        {
            Say(prefix, view.Summary(result));
        }
    }

    private void ForEach(ScenarioPoint[] points, string doing, Action<ScenarioPoint> work)
    {
        using Stage? stage = points.Length > 1 ? Stage.Begin(doing) : null;
        foreach ((int index, ScenarioPoint point) in points.Index())
        {
            work(point);
            stage?.Report((index + 1.0) / points.Length);
            if (index + 1 < points.Length)
            {
                terminal.Interrupt.ThrowIfCancellationRequested();
            }
        }
    }

    // It solves the steady state, which Ctrl-C would stop. After the run, that would cost the run its report.
    private CircuitDesign? DesignToSave(ScenarioPoint point, Job<TResult> job)
    {
        if (!job.UsesCircuit || output is not { SavesResults: true, Folder: not null })
        {
            return null;
        }

        CircuitDesign? design = point.Locating(() => job.DesignInTime(point.Link.Design, terminal.Interrupt));
        if (design is null)
        {
            Warn(["the time limit passed before the steady state was solved, so the report leaves out the circuit"]);
        }

        return design;
    }

    private void KeepInputSafe()
    {
        // A saved run refuses another scenario by itself.
        if (output.Folder is not { HoldsRun: false } folder)
        {
            return;
        }

        string saved = folder.PathOf(OutputFolder.ScenarioFile);
        bool changes = parsed.GetValue(scenario.Set) is [_, ..] || parsed.GetValue(scenario.Sweep) is [_, ..];
        if (changes && File.Exists(saved) && IsSameFile(saved, parsed.GetRequiredValue(scenario.Scenario)))
        {
            throw new ScenarioException(
                null,
                $"the changed scenario would replace \"{saved}\", which it was read from; name another folder",
                "--out"
            );
        }
    }

    // The table of `channel` is the usual source of a measured channel, so the two can share a name.
    private void KeepMeasurementsSafe(IEnumerable<string?> files)
    {
        string? table = output.Folder?.PathOf($"{parsed.CommandResult.Command.Name}.csv");
        if (table is not null && files.OfType<string>().Any(file => IsSameFile(file, table)))
        {
            throw new ScenarioException(
                null,
                $"the results would replace \"{table}\", which is the measured channel; name another folder",
                "--out"
            );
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

    private void Say(string prefix, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            terminal.Say(prefix + line);
        }
    }

    private void Deliver(bool isSweep)
    {
        if (finished.Count == 0)
        {
            return;
        }

        var presentation = new Presentation<TResult>(
            view,
            [.. finished.Select(done => new Swept<TResult>(done.Point.Sweep, done.Result))]
        );
        output.Print(presentation);
        if (!isSweep)
        {
            Say("", view.Summary(finished[0].Result));
        }

        output.PrintAnswer(presentation);
        if (output is { SavesResults: true, Folder: { } folder })
        {
            using var stage = Stage.Begin("saving the results");
            Save(presentation, folder);
        }
    }

    private void Save(Presentation<TResult> presentation, OutputFolder folder)
    {
        (ScenarioPoint point, Job<TResult> job, TResult result, _) = finished[0];
        ResolvedScenario saved = ResolvedScenario.Of(
            [.. finished.Select(done => done.Point.Link.Scenario)],
            parsed.GetValue(scenario.Sweep) ?? [],
            job.Settings(result),
            folder
        );
        var results = new ResultSet();
        results.Add(presentation);
        Section repeat = results.AddScenario(saved, parsed.CommandResult.Command.Name, job.Options);
        Swept<CircuitDesign>[] designs =
        [
            .. finished
                .Where(done => done.Design is not null)
                .Select(done => new Swept<CircuitDesign>(done.Point.Sweep, done.Design!)),
        ];
        results.Add(presentation.ToReport(point.Link.Scenario.Name, warnings, [.. CircuitSections(designs), repeat]));
        results.SaveIn(folder);
        terminal.Say($"Saved. Open {folder.PathOf(OutputFolder.ReportFile)}");
    }

    private sealed record Finished(ScenarioPoint Point, Job<TResult> Job, TResult Result, CircuitDesign? Design);
}
