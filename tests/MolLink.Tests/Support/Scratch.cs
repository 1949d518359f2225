namespace MolLink.Tests.Support;

/// <summary>A folder for one test. Its name has a space and a quote, as users' folders do.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("mollink's test ").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Copies a run that the first release saved into a subfolder of its name, and gives that.</summary>
    public string CopyOfFormat1(string name)
    {
        string kept = Path.Combine(Outside.Repository, "tests", "MolLink.Tests", "Cli", "SavedRuns", "format-1", name);
        foreach (string file in Directory.EnumerateFiles(kept, "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(this[name], Path.GetRelativePath(kept, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return this[name];
    }

    /// <summary>The bytes of every file under a subfolder, by relative path.</summary>
    public SortedDictionary<string, byte[]> Files(string name) =>
        new(
            Directory
                .EnumerateFiles(this[name], "*", SearchOption.AllDirectories)
                .ToDictionary(file => Path.GetRelativePath(this[name], file), File.ReadAllBytes),
            StringComparer.Ordinal
        );

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
