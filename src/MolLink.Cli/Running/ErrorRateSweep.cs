using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Reports;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

/// <summary>The error-rate runs at all points of a sweep, and the folder that saves them as they go.</summary>
internal sealed class ErrorRateSweep(Terminal terminal) : IDisposable
{
    private readonly List<(ScenarioPoint Point, ErrorRateOptions Options, ErrorRateRun Run)> points = [];
    private readonly OrderedDictionary<ScenarioPoint, (ErrorRateOptions Options, string[] Detectors)> asked = [];
    private RunFolder? saved;

    public ErrorRateView View { get; } = new();

    /// <summary>Whether the trials are known beforehand, and so can be shared out.</summary>
    public bool HasFixedTrials => asked.Values.All(each => each.Options is { Errors: null, TimeLimit: null });

    /// <summary>Checks one more point, without solving its channel.</summary>
    public void Check(ScenarioPoint point, ErrorRateOptions options) =>
        asked.Add(point, (options, ErrorRateChecks.Check(point.Model, options)));

    /// <summary>Refuses a folder that holds another run or is in use, once every point is checked.</summary>
    public void CheckFolder(OutputFolder folder, Shard? part)
    {
        var identity = new RunIdentity("ber", asked.Keys.Select(point => point.Link.Scenario), AskedSettings());
        new RunClaim(folder, identity, part).Dispose();
    }

    /// <summary>Makes a point that was checked ready to run.</summary>
    public Job<ErrorRateResult> Add(ScenarioPoint point)
    {
        ErrorRateOptions options = asked[point].Options;
        (int index, var run) = (points.Count, new ErrorRateRun(point.Model, options));
        points.Add((point, options, run));
        return new(show => RunPoint(index, show))
        {
            // A run that the clock or the user ended is repeated by the trials that it did.
            Settings = result =>
                result.Stop is StopReason.TimeLimit or StopReason.Cancelled && result.Trials > 0
                    ? Settings() with
                    {
                        Trials = result.Trials,
                    }
                    : Settings(),
            Warnings = result => [.. result.Warnings, .. Unsaved()],
            Remarks = result => run.WentOnFrom is { } trials ? [WentOn(trials, result)] : [],
            HasResults = result => result.Trials > 0 || result.Stop != StopReason.Cancelled,
            UsesCircuit = run.UsesCircuit,
            DesignInTime = run.InTime,
        };
    }

    /// <summary>Claims the folder once every point is added, and takes up the trials that it holds.</summary>
    public RunFolder SaveIn(OutputFolder folder, IEnumerable<string> sweeps, Shard? part)
    {
        saved = new RunFolder(
            folder,
            [.. points.Select(each => (each.Point.Link.Scenario, each.Run.MostTrials))],
            sweeps,
            Settings(),
            part
        );
        if (saved is { TrialsDone: > 0, IsComplete: false })
        {
            terminal.Say(Invariant($"Carrying on from {Captions.Trials(saved.TrialsDone)} that are saved."));
        }

        return saved;
    }

    /// <summary>Gives the exit code. It must follow <see cref="SaveIn"/>.</summary>
    public int RunShard(Shard part)
    {
        HashSet<string> warned = [];
        for (int index = 0; index < points.Count && !terminal.Interrupt.IsCancellationRequested; index++)
        {
            ErrorRateResult result = LiveDisplay.Show(terminal, $"shard {part}: ", show =>
                points[index].Point.Locating(() => RunPoint(index, show))
            );
            foreach (string warning in result.Warnings.Where(warned.Add))
            {
                terminal.Warn(warning);
            }
        }

        terminal.Say(
            saved!.IsComplete
                ? $"Shard {part} is done. When all are, run: {ShellWords.Join("mollink", "merge", saved.Folder.PathOf(""))}"
                : $"Shard {part} was interrupted; the same command carries on."
        );
        return saved.IsComplete ? ExitCode.Success : ExitCode.Interrupted;
    }

    public void Dispose() => saved?.Dispose();

    private static string WentOn(long saved, ErrorRateResult result) =>
        Invariant($"The {Captions.Trials(saved)} that were saved had {result.ErrorsWanted:N0} errors, ")
        + "which ended a run of the first release. The best threshold needs errors in its training trials too, "
        + "so the run went on. Use these rates in place of any that it gave before.";

    private string[] Unsaved() =>
        saved?.Outgrown is { } reason
            ? [$"{reason}. The results are whole, but the run can carry on only from its last save"]
            : [];

    private ErrorRateResult RunPoint(int index, Action<RunProgress>? show)
    {
        ErrorRateResult result = points[index]
            .Run.Run(
                show is null
                    ? null
                    : sofar => show(new(Captions.Trials(sofar.Trials), sofar.Share, View.Readable(sofar))),
                terminal.Interrupt,
                saved?.Part(index)
            );
        saved?.Save(isLast: index == points.Count - 1 || terminal.Interrupt.IsCancellationRequested);
        return result;
    }

    /// <summary>
    /// The <c>[run]</c> table of the whole sweep. What differs from point to point is left to the defaults that made it
    /// differ.
    /// </summary>
    private RunSettings Settings()
    {
        (_, ErrorRateOptions options, ErrorRateRun run) = points[0];
        return AskedSettings() with
        {
            Trials =
                run.MostTrials > 0 && points.All(other => other.Run.MostTrials == run.MostTrials)
                    ? run.MostTrials
                    : options.Trials,
        };
    }

    private RunSettings AskedSettings()
    {
        (ErrorRateOptions options, string[] detectors) = asked.GetAt(0).Value;
        return RunTable.Of(options) with
        {
            Errors = options.Errors,
            Rare = options.Rare ? true : null,
            Detectors = asked.Values.All(other => other.Detectors.SequenceEqual(detectors)) ? detectors : null,
        };
    }
}
