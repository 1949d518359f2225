using System.CommandLine;
using MolLink.Experiments;
using MolLink.Formats.Toml;
using MolLink.Reports;
using static System.FormattableString;

namespace MolLink.Cli;

internal sealed class BerCommand
{
    private readonly Command command = new("ber", "Error rate against decision time, with 95% intervals");
    private readonly Option<string> errors = TypedOptions.Text("--errors", "N", "Stop once every decision time has N errors");
    private readonly Option<string> timeLimit = TypedOptions.Text("--time-limit", "TIME", "Stop after this long, such as 30 or \"5 min\"", "--seconds");
    private readonly Option<bool> rare = TypedOptions.Switch("--rare", "Sample errors far too rare to count, for circuit and exact");
    private readonly Option<string> shard = TypedOptions.Text("--shard", "I/N", "Run only the Ith of N parts of the trials, for merge to join");
    private readonly Terminal terminal;
    private readonly ScenarioOptions scenario;
    private readonly TrialOptions trials;
    private readonly OutputOptions output;
    private readonly SlurmOptions slurm;

    private BerCommand(Terminal terminal)
    {
        this.terminal = terminal;
        scenario = new ScenarioOptions(command);
        trials = new TrialOptions(command, "10000; 2000 with exact or poisson", "circuit,limit; exact,limit without a back-end");
        command.Add(errors);
        command.Add(timeLimit);
        command.Add(rare);
        command.Add(shard);
        output = new OutputOptions(command, savesRuns: true);
        slurm = new SlurmOptions(command);
        command.SetAction(parsed => Run(parsed, output.Read(parsed, terminal)));
    }

    public static Command Create(Terminal terminal) => new BerCommand(terminal).command;

    /// <summary>Gives the results of the run that is saved, complete, in the output's folder.</summary>
    public static int Finish(Terminal terminal, Output output, ResolvedScenario saved)
    {
        var ber = new BerCommand(terminal);
        return ber.Run(ber.command.Parse([Path.GetFullPath(output.Folder!.PathOf(OutputFolder.ScenarioFile)), .. saved.SweepOptions]), output);
    }

    private int Run(ParseResult parsed, Output destination)
    {
        Shard? part = parsed.GetValue(shard) is { } text ? TypedOptions.At(shard, () => Shard.Parse(text)) : null;
        if (part is not null && destination.Folder is null)
        {
            throw TypedOptions.Fault(shard, "a shard is saved for merge, so it needs --out");
        }

        SlurmRequest? cluster = slurm.Read(parsed, trials.Threads, shard, destination.Folder);
        var view = new ErrorRateView();
        List<(ScenarioPoint Point, ErrorRateOptions Options, ErrorRateRun Run)> points = [];
        RunFolder? saved = null;
        ErrorRateResult RunPoint(int index, Action<RunProgress>? show)
        {
            ErrorRateResult result = points[index].Run.Run(show is null ? null : sofar => show(new(Captions.Trials(sofar.Trials), sofar.Share, view.Readable(sofar))), terminal.Interrupt, saved?.Part(index));
            saved?.Save(isLast: index == points.Count - 1 || terminal.Interrupt.IsCancellationRequested);
            return result;
        }

        Job<ErrorRateResult> Prepare(ScenarioPoint point)
        {
            ErrorRateOptions options = Options(parsed, point.Saved);
            (int index, var run) = (points.Count, new ErrorRateRun(point.Model, options));
            points.Add((point, options, run));
            return new(show => RunPoint(index, show))
            {
                // A run that the clock or the user ended is repeated by the trials that it did.
                Settings = result => result.Stop is StopReason.TimeLimit or StopReason.Cancelled && result.Trials > 0 ? Settings(points) with { Trials = result.Trials } : Settings(points),
                Warnings = ErrorRateView.Doubts,
                HasResults = result => result.Trials > 0 || result.Stop != StopReason.Cancelled,
                UsesCircuit = run.UsesCircuit,
            };
        }

        int? Begin()
        {
            if (part is not null && points.Any(each => each.Options is not { Errors: null, TimeLimit: null }))
            {
                throw TypedOptions.Fault(shard, "shards divide a fixed number of trials; give --trials, and neither errors nor a time limit");
            }

            if (cluster is not null && points.Any(each => each.Options is not { Errors: null, TimeLimit: null }))
            {
                throw slurm.NoFixedTrials();
            }

            saved = destination.Folder is not { } folder ? null
                : new RunFolder(folder, [.. points.Select(each => (each.Point.Link.Scenario, each.Run.MostTrials))], parsed.GetValue(scenario.Sweep) ?? [], Settings(points), part);
            if (saved is { TrialsDone: > 0, IsComplete: false })
            {
                terminal.Say(Invariant($"Carrying on from {Captions.Trials(saved.TrialsDone)} that are saved."));
            }

            if (cluster is not null)
            {
                return SlurmRun.Complete(saved!, cluster, terminal) ? null : ExitCode.Success;
            }

            return part is null ? null : RunShard(part.Value, saved!, points.Count, (index, show) => points[index].Point.Locating(() => RunPoint(index, show)));
        }

        try
        {
            return new ScenarioRun<ErrorRateResult>(parsed, scenario, destination, view).Run(Prepare, Begin);
        }
        finally
        {
            saved?.Dispose();
        }
    }

    private int RunShard(Shard part, RunFolder saved, int points, Func<int, Action<RunProgress>?, ErrorRateResult> run)
    {
        for (int index = 0; index < points && !terminal.Interrupt.IsCancellationRequested; index++)
        {
            LiveDisplay.Show(terminal, $"shard {part}: ", show => run(index, show));
        }

        terminal.Say(saved.IsComplete
            ? $"Shard {part} is done. When all are, run: {ShellWords.Join("mollink", "merge", saved.Folder.PathOf(""))}"
            : $"Shard {part} was interrupted; the same command carries on.");
        return saved.IsComplete ? ExitCode.Success : ExitCode.Interrupted;
    }

    /// <summary>The <c>[run]</c> table of the whole sweep. What differs from point to point is left to the defaults that made it differ.</summary>
    private static RunSettings Settings(List<(ScenarioPoint Point, ErrorRateOptions Options, ErrorRateRun Run)> points)
    {
        (_, ErrorRateOptions options, ErrorRateRun run) = points[0];
        return TrialOptions.Settings(options) with
        {
            Trials = run.MostTrials > 0 && points.All(other => other.Run.MostTrials == run.MostTrials) ? run.MostTrials : options.Trials,
            Errors = options.Errors,
            Rare = options.Rare ? true : null,
            Detectors = points.All(other => other.Run.DetectorNames.SequenceEqual(run.DetectorNames)) ? [.. run.DetectorNames] : null,
        };
    }

    /// <summary>Any end that is named on the command line replaces all those of the <c>[run]</c> table.</summary>
    private ErrorRateOptions Options(ParseResult parsed, RunSettings saved)
    {
        var asked = new ErrorRateOptions { Rare = parsed.GetValue(rare) || saved.Rare == true, Errors = parsed.Whole(errors, 1, Limits.Trials), TimeLimit = parsed.Seconds(timeLimit) is { } seconds ? TimeSpan.FromSeconds(Math.Max(seconds, 1e-3)) : null };
        return asked.Errors is null && asked.TimeLimit is null && parsed.GetValue(trials.Trials) is null
            ? trials.Read(parsed, saved, asked with { Errors = saved.Errors })
            : trials.Read(parsed, saved with { Trials = null }, asked);
    }
}
