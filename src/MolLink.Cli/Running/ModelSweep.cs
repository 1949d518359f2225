using System.CommandLine;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Reports;
using MolLink.Simulation;
using MolLink.Studies;

namespace MolLink.Cli;

/// <summary>
/// Work on an SBML model: check every point of the sweep, run each, then print and save whatever is done.
/// </summary>
/// <param name="parsed">The command line.</param>
/// <param name="scenario">Names the file, and has the settings and sweeps.</param>
/// <param name="output">Where results go.</param>
/// <param name="read">How to read the model, given the settings of a point.</param>
internal sealed class ModelSweep<TResult>(
    ParseResult parsed,
    ScenarioOptions scenario,
    Output output,
    Func<IEnumerable<string>, SbmlOptions> read
)
{
    private readonly Terminal terminal = output.Terminal;
    private readonly string path = parsed.GetRequiredValue(scenario.Scenario);
    private readonly List<Swept<TResult>> finished = [];

    public int Run(Func<SbmlModel, IView<TResult>> viewOf, Func<SbmlModel, Job<TResult>> prepare)
    {
        IReadOnlyList<SweepPoint> points = Sweep.Parse(parsed.GetValue(scenario.Sweep) ?? [], ModelOptions.Split);
        SbmlModel[] models =
        [
            .. points.Select(point =>
                SbmlModel.Load(path, read([.. parsed.GetValue(scenario.Set) ?? [], .. point.Settings]))
            ),
        ];
        Job<TResult>[] jobs = [.. models.Select(model => Locating(() => prepare(model)))];
        IView<TResult> view = viewOf(models[0]);
        string[] conversions = [.. models.Select(model => model.Conversion).Distinct()];
        string[] notices = [.. models.SelectMany(model => model.Notices).Distinct()];
        Array.ForEach(conversions, terminal.Say);
        Array.ForEach([.. notices, .. jobs.SelectMany(job => job.Notices).Take(1)], terminal.Warn);
        try
        {
            RunEach(points, jobs);
        }
        finally
        {
            // A fault at a later point must not cost the points before it.
            if (finished.Count > 0)
            {
                var presentation = new Presentation<TResult>(view, finished) { PlainKeys = "model" };
                string[] heldBack = EachOnce(result => HeldBackReactions.Warnings(view.HeldBack(result)));
                output.Print(presentation);
                Array.ForEach(EachOnce(view.Summary), terminal.Say);
                Array.ForEach(heldBack, terminal.Warn);
                Save(presentation, models[0].Name, conversions, [.. notices, .. heldBack], jobs[0].Options);
            }
        }

        return terminal.ExitAfter(finished.Count, jobs.Length);
    }

    private void RunEach(IReadOnlyList<SweepPoint> points, Job<TResult>[] jobs)
    {
        foreach ((SweepPoint point, Job<TResult> job) in points.Zip(jobs))
        {
            if (terminal.Interrupt.IsCancellationRequested)
            {
                return;
            }

            TResult result = Locating(() => job.RunOn(terminal, point.Prefix(finished.Count + 1, jobs.Length)));
            if (job.HasResults(result))
            {
                finished.Add(new(point, result));
            }
        }
    }

    private string[] EachOnce(Func<TResult, IEnumerable<string>> lines) =>
        [.. finished.SelectMany(done => lines(done.Result)).Distinct()];

    private T Locating<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ScenarioException fault) when (fault.Place is null)
        {
            string? option = fault.Key?.Split('.')[^1] is ("until" or "every" or "traces") and var key
                ? $"--{key}"
                : null;
            throw new ScenarioException(null, fault.Reason, option ?? path);
        }
    }

    private void Save(
        Presentation<TResult> presentation,
        string name,
        string[] conversions,
        string[] warnings,
        IReadOnlyList<string> options
    )
    {
        if (output.Folder is not { } folder)
        {
            return;
        }

        IEnumerable<string> Repeated(Option<string[]> option) =>
            (parsed.GetValue(option) ?? []).SelectMany(value => new[] { option.Name, value });

        using var stage = Stage.Begin("saving the results");
        string copy = folder.SaveModel(path);
        string command = ShellWords.Join([
            "mollink",
            "simulate",
            copy,
            .. options,
            .. Repeated(scenario.Set),
            .. Repeated(scenario.Sweep),
        ]);
        var results = new ResultSet();
        results.Add(presentation);
        results.Add(
            presentation.ToReport(
                name,
                warnings,
                new Section("The model", [.. conversions.Select(text => new Paragraph(text))]),
                new Section("To repeat this run", new Preformatted(command))
            )
        );
        results.SaveIn(folder);
        terminal.Say($"Saved. Open {folder.PathOf(OutputFolder.ReportFile)}");
    }
}
