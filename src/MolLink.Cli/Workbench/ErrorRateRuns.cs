using System.Collections.Concurrent;
using MolLink.Formats;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Simulation;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli.Workbench;

/// <summary>A run that has ended, with the text of a scenario that repeats it.</summary>
internal sealed record FinishedRun(
    RunRequest Asked,
    string Name,
    ErrorRateResult Result,
    string Toml,
    string[] Warnings,
    CircuitDesign? Design
);

/// <summary>Runs error rates as <c>ber</c> does, and keeps the last that ended for downloads.</summary>
internal sealed class ErrorRateRuns(Workspace workspace)
{
    private const int TraceTrials = 48,
        Traces = 4;

    private volatile FinishedRun? last;

    public void Stream(RunRequest asked, Reply reply, CancellationToken cancellation)
    {
        using var stages = new StageLines(reply.Line);
        Run(asked, reply, cancellation);
    }

    public FinishedRun Finished(RunRequest asked, CancellationToken cancellation) =>
        Kept(asked) ?? Run(asked, null, cancellation);

    /// <summary>The scenario with its <c>[run]</c> table, which takes no trials.</summary>
    public string Repeatable(RunRequest asked, CancellationToken cancellation) =>
        Kept(asked)?.Toml
        ?? workspace.With(asked.Toml, (link, saved) =>
            WithRunTable(asked.Toml, Prepare(link.Model(cancellation), saved, asked).Options)
        );

    private static (ErrorRateRun Run, ErrorRateOptions Options) Prepare(
        LinkModel model,
        RunSettings saved,
        RunRequest asked
    )
    {
        var options = new ErrorRateOptions
        {
            Trials = asked.Trials ?? saved.Trials,
            Seed = asked.Seed ?? saved.Seed ?? 1,
            Detectors = asked.Detectors ?? saved.Detectors,
            Method = RunTable.MethodOf(saved),
            Rare = saved.Rare == true,
        };
        WorkbenchLimits.AtMost("run.trials", options.Trials ?? 0, WorkbenchLimits.Trials, "trials");
        var run = new ErrorRateRun(model, options);
        return (
            run,
            options with
            {
                Trials = run.MostTrials > 0 ? run.MostTrials : options.Trials ?? 1,
                Detectors = [.. run.DetectorNames],
            }
        );
    }

    private static string WithRunTable(string toml, ErrorRateOptions options)
    {
        RunSettings run = RunTable.Of(options) with { Rare = options.Rare ? true : null, Version = Product.Version };
        return ScenarioText.With(toml, RunSettings.Keys.Select(key => $"{key}={run.Write(key) ?? "default"}"));
    }

    private static object Command(ErrorRateOptions options) =>
        new
        {
            type = "command",
            text = ShellWords.Join(
                "mollink",
                "ber",
                Downloads.Scenario,
                "--detectors",
                string.Join(',', options.Detectors!),
                "--trials",
                Invariant($"{options.Trials}"),
                "--seed",
                Invariant($"{options.Seed}")
            ),
        };

    private static IEnumerable<string> Doubts(ErrorRateResult result) =>
        HeldBackReactions.Warnings(result.HeldBack).Concat(result.Warnings);

    private static object Rates(ErrorRateResult result) =>
        new
        {
            type = "rates",
            result.Trials,
            done = result.Stop != StopReason.Running,
            warnings = Doubts(result),
            rates = result.Rates.Select(rate => new
            {
                rate.Detector,
                rate.Time,
                rate.Ber,
                rate.Low,
                rate.High,
                upperBound = rate.IsUpperBound,
                closedForm = rate.Trials == 0,
            }),
        };

    private static object Courses(
        Link link,
        ErrorRateOptions options,
        bool needsCircuit,
        CancellationToken cancellation
    )
    {
        SimulationResult result;
        try
        {
            result = link.Simulate(
                new()
                {
                    Trials = link.Scenario.Stream is null ? TraceTrials : Traces,
                    Traces = Traces,
                    Seed = options.Seed,
                },
                cancellation
            );
        }
        catch (ScenarioException) when (!needsCircuit)
        {
            // The limit alone can be run on a link that has no circuit to trace.
            result = new([], [], 0, StopReason.Trials, "");
        }

        int stride = ((result.Times.Count - 1) / WorkbenchLimits.OutputTimes) + 1;
        IEnumerable<double> Thinned(IEnumerable<double> values) => values.Where((_, i) => i % stride == 0);
        return new
        {
            type = "traces",
            times = Thinned(result.Times),
            courses = result
                .Courses.Take(WorkbenchLimits.Courses)
                .Select(course => new
                {
                    course.Symbol,
                    course.Quantity,
                    mean = Thinned(course.Mean),
                    sd = Thinned(course.StandardDeviation),
                    traces = course.Traces.Select(Thinned),
                }),
        };
    }

    /// <summary>
    /// Shows progress from this thread while another runs, since a run reports less often the longer that a report
    /// takes.
    /// </summary>
    private static ErrorRateResult Watch(ErrorRateRun run, Action<ErrorRateResult> show, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var reports = new BlockingCollection<ErrorRateResult>(boundedCapacity: 1);
        stop.CancelAfter(TimeSpan.FromSeconds(WorkbenchLimits.RunSeconds));
        ErrorRateResult Work()
        {
            try
            {
                return run.Run(sofar => reports.TryAdd(sofar), stop.Token);
            }
            finally
            {
                reports.CompleteAdding();
            }
        }

        Task<ErrorRateResult> running = Task.Factory.StartNew(
            Work,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            foreach (ErrorRateResult sofar in reports.GetConsumingEnumerable(cancellation))
            {
                show(sofar);
            }
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny([running], CancellationToken.None);
        }

        return running.GetAwaiter().GetResult();
    }

    private FinishedRun? Kept(RunRequest asked) =>
        last is { Asked: var same } kept
        && (same.Toml, same.Trials, same.Seed) == (asked.Toml, asked.Trials, asked.Seed)
        && same.Detectors.AsSpan().SequenceEqual(asked.Detectors)
            ? kept
            : null;

    private FinishedRun Run(RunRequest asked, Reply? reply, CancellationToken cancellation) =>
        workspace.With(asked.Toml, (link, saved) =>
        {
            (ErrorRateRun run, ErrorRateOptions options) = Prepare(link.Model(cancellation), saved, asked);
            bool isFirst = true;
            void Show(ErrorRateResult sofar)
            {
                reply?.Line(Rates(sofar));
                if (isFirst)
                {
                    isFirst = false;
                    reply?.Line(Command(options));
                    reply?.Line(Courses(link, options, run.UsesCircuit, cancellation));
                }
            }

            ErrorRateResult result = Watch(run, Show, cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (result.Stop == StopReason.Cancelled)
            {
                // A run that the clock ended is repeated by the trials that it did.
                options =
                    result.Trials > 0
                        ? options with
                        {
                            Trials = result.Trials,
                        }
                        : throw new OperationCanceledException();
                reply?.Line(Command(options));
            }

            string name =
                link.Scenario.Name == ScenarioKeys.Blank.Name && asked.Toml == workspace.Toml
                    ? workspace.Name
                    : link.Scenario.Name;
            CircuitDesign? design = run.UsesCircuit ? link.Design(cancellation) : null;
            string[] warnings = [.. link.Notices, .. Doubts(result)];
            var finished = new FinishedRun(asked, name, result, WithRunTable(asked.Toml, options), warnings, design);
            last = finished;
            Show(result);
            return finished;
        });
}
