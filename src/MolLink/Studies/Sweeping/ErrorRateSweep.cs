using MolLink.Formats.Toml;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>The error-rate runs at all points of a sweep, and the folder that saves them as they go.</summary>
/// <remarks>Check every point, then prepare every point, then name the folder if there is one, and run each.</remarks>
internal sealed class ErrorRateSweep : IDisposable
{
    private readonly OrderedDictionary<ScenarioPoint, (ErrorRateOptions Options, string[] Detectors)> asked = [];
    private readonly OrderedDictionary<ScenarioPoint, ErrorRateRun> runs = [];
    private RunFolder? saved;

    /// <summary>Those that are prepared.</summary>
    public IEnumerable<ScenarioPoint> Points => runs.Keys;

    /// <summary>Whether the trials are known beforehand, and so can be shared out.</summary>
    public bool HasFixedTrials => asked.Values.All(each => each.Options is { Errors: null, TimeLimit: null });

    /// <summary>That the run has outgrown its file, if it has.</summary>
    public IEnumerable<string> Warnings =>
        saved?.Outgrown is { } reason
            ? [$"{reason}. The results are whole, but the run can carry on only from its last save"]
            : [];

    /// <summary>Checks one more point, without solving its channel.</summary>
    public void Check(ScenarioPoint point, ErrorRateOptions options) =>
        asked.Add(point, (options, [.. ErrorRateRun.Compile(point.Model, options).Request.Detectors]));

    /// <summary>Refuses a folder that holds another run or is in use, before any channel is solved.</summary>
    public void CheckFolder(OutputFolder folder, Shard? shard)
    {
        if (folder.HoldsRun)
        {
            IEnumerable<Scenario> scenarios = asked.Keys.Select(point => point.Link.Scenario);
            new RunClaim(folder, new RunIdentity(SavedRun.Ber, scenarios, AskedSettings()), shard).Dispose();
        }
    }

    /// <summary>Makes a point that was checked ready to run, which solves its channel.</summary>
    public ErrorRateRun Prepare(ScenarioPoint point)
    {
        var run = new ErrorRateRun(point.Model, asked[point].Options);
        runs.Add(point, run);
        return run;
    }

    /// <summary>Claims the folder, and takes up the trials that it holds.</summary>
    public RunFolder SaveIn(OutputFolder folder, IEnumerable<string> sweeps, Shard? shard)
    {
        (Scenario, long)[] points = [.. runs.Select(each => (each.Key.Link.Scenario, each.Value.MostTrials))];
        saved = new RunFolder(folder, points, sweeps, Settings(), shard);
        return saved;
    }

    public ErrorRateResult Run(ScenarioPoint point, Action<ErrorRateResult>? progress, CancellationToken cancellation)
    {
        int index = runs.IndexOf(point);
        ErrorRateResult result = runs[point].Run(progress, cancellation, saved?.Part(index));
        saved?.Save(isLast: index == runs.Count - 1 || cancellation.IsCancellationRequested);
        return result;
    }

    /// <summary>The result of saved trials alone. Nothing is added to them, and nothing is saved.</summary>
    public ErrorRateResult Read(ScenarioPoint point, TrialTally[] tallies, CancellationToken cancellation)
    {
        var part = new RunPart(new TrialRange(0, SavedRun.EndOf(tallies)), tallies, _ => { });
        return runs[point].Run(null, cancellation, part);
    }

    /// <summary>A run that the clock or the user ended is repeated by the trials that it did.</summary>
    public RunSettings SettingsThatRepeat(ErrorRateResult result)
    {
        bool wasCutShort = result is { Stop: StopReason.TimeLimit or StopReason.Cancelled, Trials: > 0 };
        return wasCutShort ? Settings() with { Trials = result.Trials } : Settings();
    }

    public void Dispose() => saved?.Dispose();

    /// <summary>
    /// The <c>[run]</c> table of the whole sweep. What differs from point to point is left to the defaults that made it
    /// differ.
    /// </summary>
    private RunSettings Settings()
    {
        long trials = runs.GetAt(0).Value.MostTrials;
        bool isShared = trials > 0 && runs.Values.All(run => run.MostTrials == trials);
        return isShared ? AskedSettings() with { Trials = trials } : AskedSettings();
    }

    private RunSettings AskedSettings()
    {
        (ErrorRateOptions options, string[] detectors) = asked.GetAt(0).Value;
        bool isShared = asked.Values.All(other => other.Detectors.SequenceEqual(detectors));
        return RunTable.Of(options) with { Detectors = isShared ? detectors : null };
    }
}
