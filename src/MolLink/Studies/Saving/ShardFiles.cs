namespace MolLink.Studies;

/// <summary>Finds the files of shards.</summary>
internal static class ShardFiles
{
    /// <summary>Those of a run's folder.</summary>
    public static IEnumerable<string> In(string folder) => Matching(Path.Combine(folder, Shard.Folder), "*.json");

    /// <summary>Those to merge from a file, a run's folder, or a folder that shards were copied into.</summary>
    /// <exception cref="ScenarioException">There is none.</exception>
    public static IEnumerable<string> At(string place)
    {
        if (File.Exists(place))
        {
            return [place];
        }

        if (!Directory.Exists(place))
        {
            throw new ScenarioException(null, "there is no such folder or file", place);
        }

        string[] files = [.. In(place), .. Matching(place, "*-of-*.json")];
        if (files.Length == 0)
        {
            throw new ScenarioException(null, "there is no shard here", place);
        }

        // Shards of fewer trials that the folder's run has taken in are spent.
        long?[] trials = [.. files.Select(file => SavedRun.TryRead(file)?.TrialsAsked())];
        long? most = trials.Max();
        long merged = SavedRun.TryRead(Path.Combine(place, SavedRun.FileName))?.Points?.Max(SavedRun.EndOf) ?? 0;
        bool IsSpent(long? count) => count < most && count <= merged;
        return files.Where((_, index) => !IsSpent(trials[index]));
    }

    /// <summary>The folder of the run that a shard's file is part of.</summary>
    public static string FolderOf(string file)
    {
        string parent = Path.GetDirectoryName(Path.GetFullPath(file))!;
        return Path.GetFileName(parent) == Shard.Folder ? Path.GetDirectoryName(parent)! : parent;
    }

    private static IEnumerable<string> Matching(string folder, string pattern) =>
        Directory.Exists(folder) ? Directory.EnumerateFiles(folder, pattern).Order(StringComparer.Ordinal) : [];
}
