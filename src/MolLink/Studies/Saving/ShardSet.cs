using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Every shard of one run, each once and complete.</summary>
internal sealed class ShardSet
{
    private readonly (string Path, SavedRun Saved, Shard Shard)[] shards;

    /// <exception cref="ScenarioException">One is missing, repeated, damaged, unfinished or of another run.</exception>
    public ShardSet(IEnumerable<string> paths)
    {
        shards =
        [
            .. paths
                .Select(path =>
                    SavedRun.Read(path) is { Shard: { } shard, Ranges: not null, Points: not null } saved
                        ? (Path: path, Saved: saved, Shard: Shard.Parse(shard))
                        : throw new ScenarioException(null, "this is not a shard", path)
                )
                .OrderBy(entry => entry.Shard.Index),
        ];

        // The odd one out is the foreign one, even if it comes first.
        (string model, First, Shard first) = shards
            .GroupBy(entry => (entry.Saved.Scenario, entry.Shard.Count))
            .MaxBy(same => same.Count())!
            .First();
        (Folder, Identity) = (FolderOf(model), RunIdentity.Of(First, FolderOf(model)));
        foreach ((string path, SavedRun saved, Shard shard) in shards)
        {
            bool isSameText =
                saved.Scenario == First.Scenario
                && saved.Sweeps.SequenceEqual(First.Sweeps)
                && FolderOf(path) == Folder;
            string? foreign = (isSameText ? null : Identity.DifferenceOf(RunIdentity.Of(saved, FolderOf(path))))
                ?? (
                    shard.Count != first.Count ? Invariant($"it is one of {shard.Count}, not of {first.Count}")
                    : TrialsOf(saved) != TrialsOf(First) ? "it is of another number of trials"
                    : null
                );
            string? fault =
                foreign is not null ? $"this shard is of another run than {model}: {foreign}"
                : saved.ShareDone < 1
                    ? Invariant(
                        $"shard {shard} is unfinished, at {Math.Floor(100 * saved.ShareDone)}%; run it again to carry on"
                    )
                : null;
            if (fault is not null)
            {
                throw new ScenarioException(null, fault, path);
            }
        }

        if (
            shards.Zip(shards.Skip(1)).FirstOrDefault(pair => pair.First.Shard == pair.Second.Shard) is
            ({ Path: { } one }, { Path: { } other, Shard: var repeated })
        )
        {
            throw new ScenarioException(null, $"shard {repeated} is repeated: it is also {one}", other);
        }

        if (
            Enumerable.Range(1, first.Count).Except(shards.Select(entry => entry.Shard.Index)).ToArray()
            is [_, ..] missing
        )
        {
            throw new ScenarioException(
                null,
                Invariant(
                    $"{missing.Length} of {first.Count} shards {(missing.Length == 1 ? "is" : "are")} missing: {string.Join(", ", missing.Take(20).Select(index => new Shard(index, first.Count)))}{(missing.Length > 20 ? ", ..." : "")}"
                )
            );
        }
    }

    /// <summary>Stands for them all.</summary>
    public SavedRun First { get; }

    /// <summary>Where the copies of the run's files are.</summary>
    public string Folder { get; }

    public RunIdentity Identity { get; }

    public static IEnumerable<string> FilesIn(string folder) =>
        Path.Combine(folder, Shard.Folder) is var inner && Directory.Exists(inner)
            ? Directory.EnumerateFiles(inner, "*.json").Order(StringComparer.Ordinal)
            : [];

    public static SavedRun? TryRead(string path)
    {
        try
        {
            return SavedRun.Read(path);
        }
        catch (Exception fault) when (fault is ScenarioException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static long? TrialsOf(SavedRun saved) => Formats.Toml.ScenarioDocument.Parse(saved.Scenario).Run.Trials;

    /// <summary>For each point, tallies from trial 0.</summary>
    /// <param name="earlier">Of the run that the shards extend, or that has already taken them in.</param>
    public TrialTally[][] After(TrialTally[][]? earlier) =>
        [
            .. First.Points!.Select(
                (_, point) =>
                {
                    TrialTally[] before = earlier?[point] ?? [],
                        pieces = [.. shards.SelectMany(entry => entry.Saved.Points![point])];
                    long done = before is [.., var last] ? last.End : 0;
                    TrialTally[] all =
                        pieces.Length == 0 || done >= pieces[^1].End ? before
                        : pieces[0].First == 0 ? pieces
                        : [.. before, .. pieces];
                    return all.Zip(all.Prepend(new TrialTally(0, 0, [])), (piece, previous) =>
                            piece.First == previous.End
                        )
                        .All(follows => follows)
                        ? all
                        : throw new ScenarioException(
                            null,
                            $"the shards' trials do not follow on from one another and from the {SavedRun.FileName} that they extend; merge them in the folder where they ran"
                        );
                }
            ),
        ];

    private static string FolderOf(string shard) =>
        Path.GetDirectoryName(Path.GetFullPath(shard))! is var own && Path.GetFileName(own) == Shard.Folder
            ? Path.GetDirectoryName(own)!
            : own;
}
