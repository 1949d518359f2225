using MolLink.Formats.Toml;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>The saved state of a run of error rates, or of one of its shards, over all points of the sweep.</summary>
internal sealed class RunFolder : IDisposable
{
    private readonly RunClaim claim;
    private readonly Shard? shard;
    private readonly Scenario firstScenario;
    private readonly TrialRange[] ranges;

    // A tally takes time to make, so it is made only when a save is due.
    private readonly Lazy<TrialTally[]>[] tallies;

    /// <param name="folder">Where it is saved.</param>
    /// <param name="points">Each scenario of the sweep, and the trials that it is to have.</param>
    /// <param name="sweeps">As typed.</param>
    /// <param name="settings">What is run.</param>
    /// <param name="shard">The only part to do.</param>
    public RunFolder(
        OutputFolder folder,
        IReadOnlyList<(Scenario Scenario, long Trials)> points,
        IEnumerable<string> sweeps,
        RunSettings settings,
        Shard? shard
    )
    {
        Scenario[] scenarios = [.. points.Select(point => point.Scenario)];
        Folder = folder;
        Trials = points.Max(point => point.Trials);
        this.shard = shard;
        firstScenario = scenarios[0];
        claim = new RunClaim(folder, new RunIdentity(SavedRun.Ber, scenarios, settings), shard);
        try
        {
            TrialRange[] left = [.. points.Select((point, index) => TrialsLeft(index, point.Trials))];
            ranges = [.. left.Select(range => shard?.Of(range) ?? range with { Start = 0 })];
            TrialTally[][]? earlier = EarlierTallies(left);
            tallies = [.. points.Select((_, point) => new Lazy<TrialTally[]>(earlier?[point] ?? []))];
            Resolved = ResolvedScenario.Of(scenarios, sweeps, settings, folder).Reopenable();
            if (shard is null || !File.Exists(folder.PathOf(OutputFolder.ScenarioFile)))
            {
                Resolved.SaveAhead(folder);
            }

            Save();
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    public OutputFolder Folder { get; }

    public ResolvedScenario Resolved { get; }

    /// <summary>For each symbol, at the point of the sweep that has most.</summary>
    public long Trials { get; }

    /// <summary>Why the tallies are no longer saved, once they have outgrown their file.</summary>
    public string? Outgrown { get; private set; }

    public bool IsComplete =>
        ranges.Zip(tallies, (range, done) => range.Count == SavedRun.TrialsIn(done.Value)).All(isDone => isDone);

    /// <summary>Over all points of the sweep.</summary>
    public long TrialsDone => tallies.Sum(point => SavedRun.TrialsIn(point.Value));

    public RunPart Part(int point) => new(ranges[point], tallies[point].Value, tally => Keep(point, tally));

    /// <summary>A long sweep of quick points is not written out after each.</summary>
    public void Save(bool isLast = true)
    {
        if (Outgrown is not null || !(isLast || claim.IsSaveDue))
        {
            return;
        }

        try
        {
            claim.Save(Now());
        }
        catch (RunTooLargeException fault) when (shard is null)
        {
            // A whole run can still give its results. A shard has only its file to give.
            Outgrown = fault.Message;
        }
    }

    /// <summary>For a caller that saves no tables: the last save, and the scenario that repeats the run.</summary>
    public void Finish(RunSettings done)
    {
        Save();
        (Resolved with { Text = ResolvedScenario.TextOf(firstScenario, done, Folder) }).SaveAhead(Folder);
    }

    /// <summary>From 0 to 1; 0 while its file is missing, cannot be read, or is of another number of trials.</summary>
    public double ShareDone(Shard part)
    {
        IEnumerable<TrialRange> left = ranges.Zip(tallies, (range, done) =>
            range with
            {
                Start = SavedRun.EndOf(done.Value),
            }
        );
        SavedRun? saved = SavedRun.TryRead(Folder.PathOf(part.File));
        return saved is not null && saved.HasRanges(left.Select(part.Of)) ? saved.ShareDone : 0;
    }

    public void TakeShards(int count)
    {
        IEnumerable<string> files = Enumerable.Range(1, count).Select(index => new Shard(index, count).File);
        TrialTally[][] merged = new ShardSet(files.Select(Folder.PathOf)).After(Now().Points);
        foreach ((int point, TrialTally[] pieces) in merged.Index())
        {
            tallies[point] = new(pieces);
        }

        Save();
    }

    public void Dispose() => claim.Dispose();

    /// <summary>Those that the whole run does not have yet.</summary>
    private TrialRange TrialsLeft(int point, long asked)
    {
        long held = SavedRun.EndOf(claim.Whole?.Points?[point] ?? []);
        if (held > asked)
        {
            throw new ScenarioException(
                null,
                Invariant(
                    $"\"{Folder.Name}\" already holds {held:N0} trials of this run, and {asked:N0} are asked for. "
                ) + "Ask for as many or more, or name another folder",
                "--out"
            );
        }

        return new TrialRange(held, asked);
    }

    private TrialTally[][]? EarlierTallies(TrialRange[] left)
    {
        if (claim.Saved is not { } saved || shard is not { } part || saved.HasRanges(ranges))
        {
            return claim.Saved?.Points;
        }

        // A shard's file for other trials may go only once the run has taken them in.
        if (saved.Points!.Zip(left).Any(point => SavedRun.EndOf(point.First) > point.Second.Start))
        {
            throw new ScenarioException(
                null,
                Invariant($"shard {part} was run for {saved.TrialsAsked():N0} trials, and is not merged yet. ")
                    + "Finish and merge that run first, or name another folder",
                Folder.PathOf(part.File)
            );
        }

        return null;
    }

    private void Keep(int point, Func<TrialTally> tally)
    {
        tallies[point] = new(() => [tally()]);
        Save(isLast: false);
    }

    private SavedRun Now() =>
        new(SavedRun.Ber, Resolved.Text, Resolved.Sweeps)
        {
            Shard = shard?.ToString(),
            Ranges = shard is null ? null : [.. ranges.Select(range => new[] { range.Start, range.End })],
            Points = [.. tallies.Select(point => point.Value)],
        };
}
