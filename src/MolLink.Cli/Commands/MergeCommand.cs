using System.CommandLine;
using MolLink.Formats.Text;
using MolLink.Studies;

namespace MolLink.Cli;

internal static class MergeCommand
{
    public static Command Create(Terminal terminal)
    {
        var places = new Argument<string[]>("SHARDS")
        {
            Description = "The folders that the shards were saved in, or their files",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("merge", "Join the shards of a ber run, and give its results") { places };
        var outputs = new OutputOptions(command, savesRuns: true);
        command.SetAction(parsed =>
        {
            Output output = outputs.Read(parsed, terminal);
            string[] given = parsed.GetRequiredValue(places);
            var shards = new ShardSet(given.SelectMany(FilesAt));

            // Without --out, shards that share a folder are merged in it.
            string? home = output.Folder?.PathOf("")
                ?? (given is [var only] && ShardSet.FilesIn(only).Any() ? only : null);
            string folder = home ?? Directory.CreateTempSubdirectory("mollink").FullName;
            try
            {
                Gather(shards, new OutputFolder(folder));
                return BerCommand.Finish(
                    terminal,
                    output with
                    {
                        Folder = new OutputFolder(folder),
                        SavesResults = home is not null,
                    },
                    shards.First.Resolved.From(folder)
                );
            }
            finally
            {
                if (home is null)
                {
                    HeldFile.Change(() => Directory.Delete(folder, recursive: true));
                }
            }
        });
        return command;
    }

    private static IEnumerable<string> FilesAt(string place)
    {
        if (File.Exists(place))
        {
            return [place];
        }

        string[] files = !Directory.Exists(place)
            ? []
            :
            [
                .. ShardSet
                    .FilesIn(place)
                    .Concat(Directory.EnumerateFiles(place, "*-of-*.json").Order(StringComparer.Ordinal)),
            ];

        // Shards of fewer trials that the folder's run has taken in are spent.
        long? most = files.Select(ShardSet.TryRead).OfType<SavedRun>().Max(ShardSet.TrialsOf);
        long taken = ShardSet
            .TryRead(Path.Combine(place, SavedRun.FileName))
            ?.Points?.Max(pieces => pieces.LastOrDefault()?.End)
            ?? 0;
        return files.Length == 0
            ? throw new ScenarioException(
                null,
                Directory.Exists(place) ? "there is no shard here" : "there is no such folder or file",
                place
            )
            : files.Where(file =>
                !(
                    ShardSet.TryRead(file) is { } saved
                    && ShardSet.TrialsOf(saved) is var trials
                    && trials < most
                    && trials <= taken
                )
            );
    }

    private static void Gather(ShardSet shards, OutputFolder folder)
    {
        using var claim = new RunClaim(folder, shards.Identity);
        SavedRun? extended = claim.Whole
            ?? (
                ShardSet.TryRead(Path.Combine(shards.Folder, SavedRun.FileName)) is { } beside
                && shards.Identity.DifferenceOf(RunIdentity.Of(beside, shards.Folder)) is null
                    ? beside
                    : null
            );
        SavedRun whole = shards.First with { Shard = null, Ranges = null, Points = shards.After(extended?.Points) };
        foreach (
            string copy in Directory
                .EnumerateFiles(shards.Folder, "model*.xml")
                .Concat(Directory.EnumerateFiles(shards.Folder, "measured*.csv"))
                .Where(copy =>
                    whole
                        .Sweeps.Append(whole.Scenario)
                        .Any(text => text.Contains(Path.GetFileName(copy), StringComparison.Ordinal))
                )
        )
        {
            (string name, byte[] bytes) = (Path.GetFileName(copy), HeldFile.ReadAllBytes(copy));
            string own = folder.PathOf(name);
            if (File.Exists(own) && !HeldFile.ReadAllBytes(own).AsSpan().SequenceEqual(bytes))
            {
                throw new ScenarioException(
                    null,
                    $"\"{folder.PathOf(name)}\" is not the run's own {name}; name another folder",
                    "--out"
                );
            }

            folder.Save(name, stream => stream.Write(bytes));
        }

        claim.Save(whole);
        whole.Resolved.SaveAhead(folder);
    }
}
