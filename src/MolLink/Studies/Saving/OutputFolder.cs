using System.Text;
using MolLink.Formats.Text;

namespace MolLink.Studies;

/// <summary>The folder of <c>--out</c>. The first save makes it, and a save happens whole or not at all.</summary>
internal sealed class OutputFolder
{
    public const string ReportFile = "report.html",
        ScenarioFile = "resolved.toml",
        SlurmFolder = "slurm";

    private bool isTidied;

    /// <exception cref="ScenarioException">Nothing could be saved there.</exception>
    public OutputFolder(string path)
    {
        Name = path;
        try
        {
            string existing = Path.GetFullPath(path);
            while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
            {
                existing = parent;
            }

            if (!Directory.Exists(existing))
            {
                throw new ScenarioException(null, $"\"{existing}\" is a file; name a folder");
            }

            new PartialFiles(existing).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = fault is UnauthorizedAccessException ? "permission denied" : fault.Message;
            throw new ScenarioException(null, path == "" ? "name a folder" : $"cannot write in \"{path}\": {cause}");
        }
    }

    /// <summary>Its path, as the user gave it.</summary>
    public string Name { get; }

    /// <summary>In bytes: the most that can be read back.</summary>
    public long LargestRun { get; init; } = Limits.SavedRunBytes;

    public bool HoldsRun => File.Exists(PathOf(SavedRun.FileName)) || ShardFiles.In(Name).Any();

    /// <summary>
    /// For a command that saves no run. It would replace a saved run's report, and the scenario that its shards read.
    /// </summary>
    public static OutputFolder WithoutRun(string path)
    {
        var folder = new OutputFolder(path);
        if (folder.HoldsRun)
        {
            throw new ScenarioException(
                null,
                $"\"{path}\" holds a saved run of ber or optimize, whose files this command would replace. "
                    + "Name another folder, or remove that one"
            );
        }

        return folder;
    }

    /// <summary>
    /// For a run that saves no tables. Its scenario would lie beside those of another command, in place of theirs.
    /// </summary>
    public static OutputFolder WithoutOtherResults(string path)
    {
        var folder = new OutputFolder(path);
        if (!folder.HoldsRun && File.Exists(folder.PathOf(ScenarioFile)))
        {
            throw new ScenarioException(
                null,
                $"\"{path}\" holds no saved run, and this one would replace its {ScenarioFile}. "
                    + "Name another folder, or remove that file"
            );
        }

        return folder;
    }

    public string PathOf(string file) => Path.Combine(Name, file);

    /// <summary>Whether a file of this name is here with other contents.</summary>
    public bool HasOther(string file, byte[] bytes) =>
        File.Exists(PathOf(file)) && !HeldFile.ReadAllBytes(PathOf(file)).AsSpan().SequenceEqual(bytes);

    public string SaveModel(string path) => SaveCopy(path, "model", "xml");

    public string SaveMeasurement(string path) => SaveCopy(path, "measured", "csv");

    /// <summary>
    /// Saves a copy of an input file, and gives its name. A different file that the user keeps under that name is not
    /// ours to replace.
    /// </summary>
    private string SaveCopy(string path, string name, string extension)
    {
        byte[] bytes = HeldFile.ReadAllBytes(path);
        string copy = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? $"{name}.{extension}" : $"{name}-{number}.{extension}")
            .First(file => !HasOther(file, bytes));
        if (!File.Exists(PathOf(copy)))
        {
            Save(copy, stream => stream.Write(bytes));
        }

        return copy;
    }

    public void Save(IReadOnlyList<NewFile> files) => Replace("", files);

    public void Save(string file, string text) => Save(file, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Save(string file, Action<Stream> write) =>
        Replace(Path.GetDirectoryName(file)!, [new NewFile(Path.GetFileName(file), write)]);

    private void Replace(string subfolder, IReadOnlyList<NewFile> files)
    {
        // No sooner, since a refused command touches nothing; no later, since this save may need the room.
        if (!isTidied)
        {
            isTidied = true;
            foreach (string inner in new[] { ".", Shard.Folder, SlurmFolder })
            {
                PartialFiles.RemoveAbandoned(Path.GetFullPath(PathOf(inner)));
            }
        }

        new FileSwap(PathOf(subfolder), HeldFile.Move).Replace(files);
    }
}
