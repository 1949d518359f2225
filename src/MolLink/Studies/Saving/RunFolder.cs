using System.Globalization;
using MolLink.Formats.Toml;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>The saved state of <c>ber --out</c>, or of one of its shards, over all points of the sweep.</summary>
internal sealed class RunFolder : IDisposable
{
    private readonly RunClaim claim;
    private readonly SavedRun empty;
    private readonly TrialRange[] ranges;
    private readonly Func<TrialTally[]>[] tallies;

    /// <param name="folder">Of <c>--out</c>.</param>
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
        (Folder, Trials, claim) = (
            folder,
            points.Max(point => point.Trials),
            new RunClaim(folder, new RunIdentity("ber", scenarios, settings), shard)
        );
        try
        {
            long[] done = [.. points.Select((_, point) => EndOf(claim.Whole?.Points?[point] ?? [], 0))];
            if (
                done.Zip(points).FirstOrDefault(pair => pair.First > pair.Second.Trials) is
                (> 0 and var held, var fewer)
            )
            {
                throw new ScenarioException(
                    null,
                    Invariant(
                        $"\"{folder.PathOf("")}\" already holds {held:N0} trials of this run, and {fewer.Trials:N0} are asked for. Ask for as many or more, or name another folder"
                    ),
                    "--out"
                );
            }

            ranges =
            [
                .. points.Select((point, index) => shard?.Of(new(done[index], point.Trials)) ?? new(0, point.Trials)),
            ];
            long[][]? ownRanges = shard is null ? null : [.. ranges.Select(range => new[] { range.Start, range.End })];
            TrialTally[][]? earlier =
                shard is null || SameRanges(claim.Saved, ownRanges!)
                    ? claim.Saved?.Points
                    : Replaceable(claim.Saved, done, shard.Value);
            tallies = [.. points.Select(Func<TrialTally[]> (_, point) => () => earlier?[point] ?? [])];
            ResolvedScenario resolved = ResolvedScenario.Of(scenarios, sweeps, settings, folder).Reopenable();
            empty = new SavedRun("ber", resolved.Text, resolved.Sweeps)
            {
                Shard = shard?.ToString(),
                Ranges = ownRanges,
            };
            if (shard is null || !File.Exists(folder.PathOf(OutputFolder.ScenarioFile)))
            {
                resolved.SaveAhead(folder);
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

    /// <summary>For each symbol, at the point of the sweep that has most.</summary>
    public long Trials { get; }

    /// <summary>Why the tallies are no longer saved, once they have outgrown their file.</summary>
    public string? Outgrown { get; private set; }

    public bool IsComplete =>
        ranges.Index().All(range => EndOf(tallies[range.Index](), range.Item.Start) == range.Item.End);

    /// <summary>Over all points of the sweep.</summary>
    public long TrialsDone => tallies.SelectMany(point => point()).Sum(piece => piece.End - piece.First);

    public RunPart Part(int point) => new(ranges[point], tallies[point](), tally =>
        {
            var snapshot = new Lazy<TrialTally[]>(() => [tally()]);
            tallies[point] = () => snapshot.Value;
            Save(isLast: false);
        });

    /// <summary>A long sweep of quick points is not written out after each.</summary>
    public void Save(bool isLast = true)
    {
        if (Outgrown is not null)
        {
            return;
        }

        try
        {
            if (isLast)
            {
                claim.Save(Now());
            }
            else
            {
                claim.SaveIfDue(Now);
            }
        }
        catch (RunTooLargeException fault) when (empty.Shard is null)
        {
            // A whole run can still give its results. A shard has only its file to give.
            Outgrown = fault.Message;
        }
    }

    /// <summary>What follows <c>mollink</c> to run one shard.</summary>
    public string[] ShardArguments(Shard shard) =>
        [
            "ber",
            Path.GetFullPath(Folder.PathOf(OutputFolder.ScenarioFile)),
            .. empty.Resolved.From(Folder.PathOf("")).SweepOptions,
            "--trials",
            Trials.ToString(CultureInfo.InvariantCulture),
            "--shard",
            shard.ToString(),
            "--out",
            Path.GetFullPath(Folder.PathOf("")),
        ];

    /// <summary>
    /// From 0 to 1; 0 while its file is missing, cannot be read, or is of an earlier number of trials.
    /// </summary>
    public double ShareDone(Shard shard) =>
        ShardSet.TryRead(Folder.PathOf(shard.File)) is { } saved
        && SameRanges(
            saved,
            [
                .. ranges
                    .Select((range, point) => shard.Of(range with { Start = EndOf(tallies[point](), 0) }))
                    .Select(range => new[] { range.Start, range.End }),
            ]
        )
            ? saved.ShareDone
            : 0;

    public void TakeShards(int count)
    {
        TrialTally[][] merged = new ShardSet(
            Enumerable.Range(1, count).Select(index => Folder.PathOf(new Shard(index, count).File))
        ).After(Now().Points);
        foreach ((int point, TrialTally[] pieces) in merged.Index())
        {
            tallies[point] = () => pieces;
        }

        Save();
    }

    public void Dispose() => claim.Dispose();

    private static long EndOf(TrialTally[] pieces, long otherwise) => pieces is [.., var last] ? last.End : otherwise;

    private static bool SameRanges(SavedRun? saved, long[][] ranges) =>
        saved?.Ranges?.SelectMany(range => range).SequenceEqual(ranges.SelectMany(range => range)) == true;

    /// <summary>A shard's file for other trials may go only once the run has taken them in.</summary>
    private TrialTally[][]? Replaceable(SavedRun? saved, long[] done, Shard shard) =>
        saved is null || saved.Points!.Index().All(point => EndOf(point.Item, 0) <= done[point.Index])
            ? null
            : throw new ScenarioException(
                null,
                Invariant(
                    $"shard {shard} was run for {ShardSet.TrialsOf(saved):N0} trials, and is not merged yet. Finish and merge that run first, or name another folder"
                ),
                Folder.PathOf(shard.File)
            );

    private SavedRun Now() => empty with { Points = [.. tallies.Select(point => point())] };
}
