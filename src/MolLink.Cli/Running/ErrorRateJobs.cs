using MolLink.Formats.Text;
using MolLink.Reports;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

/// <summary>Runs the points of an error-rate sweep, and tells the terminal how they go.</summary>
internal sealed class ErrorRateJobs(ErrorRateSweep sweep, Terminal terminal)
{
    public ErrorRateView View { get; } = new();

    /// <inheritdoc cref="ErrorRateSweep.Prepare"/>
    public Job<ErrorRateResult> Prepare(ScenarioPoint point)
    {
        ErrorRateRun run = sweep.Prepare(point);
        return new(show => Run(point, show))
        {
            Settings = sweep.SettingsThatRepeat,
            Warnings = result => [.. result.Warnings, .. sweep.Warnings],
            Remarks = result => run.WentOnFrom is { } trials ? [WentOn(trials, result)] : [],
            HasResults = result => result.Trials > 0 || result.Stop != StopReason.Cancelled,
            UsesCircuit = run.UsesCircuit,
            DesignInTime = run.InTime,
        };
    }

    /// <summary>Gives the exit code.</summary>
    public int RunShard(Shard shard, RunFolder saved)
    {
        HashSet<string> warned = [];
        foreach (ScenarioPoint point in sweep.Points.TakeWhile(_ => !terminal.Interrupt.IsCancellationRequested))
        {
            ErrorRateResult result = LiveDisplay.Show(terminal, $"shard {shard}: ", show =>
                point.Locating(() => Run(point, show))
            );
            foreach (string warning in result.Warnings.Where(warned.Add))
            {
                terminal.Warn(warning);
            }
        }

        if (!saved.IsComplete)
        {
            terminal.Say($"Shard {shard} was interrupted; the same command carries on.");
            return ExitCode.Interrupted;
        }

        string merge = ShellWords.Join("mollink", "merge", saved.Folder.Name);
        terminal.Say($"Shard {shard} is done. When all are, run: {merge}");
        return ExitCode.Success;
    }

    private static string WentOn(long saved, ErrorRateResult result) =>
        Invariant($"The {Captions.Trials(saved)} that were saved had {result.ErrorsWanted:N0} errors, ")
        + "which ended a run of the first release. The best threshold needs errors in its training trials too, "
        + "so the run went on. Use these rates in place of any that it gave before.";

    private ErrorRateResult Run(ScenarioPoint point, Action<RunProgress>? show)
    {
        void Show(ErrorRateResult soFar) => show(new(Captions.Trials(soFar.Trials), soFar.Share, View.Readable(soFar)));
        return sweep.Run(point, show is null ? null : Show, terminal.Interrupt);
    }
}
