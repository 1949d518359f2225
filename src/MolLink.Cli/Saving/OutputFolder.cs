using System.Text;
using MolLink.Formats;
using MolLink.Reports;

namespace MolLink.Cli;

/// <summary>The folder of <c>--out</c>. It is made when the first file is saved, and a file appears whole or not at all.</summary>
internal sealed class OutputFolder
{
    public const string ReportFile = "report.html", ScenarioFile = "resolved.toml";

    private readonly string folder;

    /// <exception cref="ScenarioException">Nothing could be saved there.</exception>
    public OutputFolder(string path)
    {
        folder = path;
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

            File.Create(Path.Combine(existing, PartialName("probe")), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ScenarioException(null, path == "" ? "name a folder" : $"cannot write in \"{path}\": {(fault is UnauthorizedAccessException ? "permission denied" : fault.Message)}");
        }
    }

    public bool HoldsRun => File.Exists(PathOf(SavedRun.FileName)) || ShardSet.FilesIn(PathOf("")).Any();

    /// <summary>For a command that saves no run. It would replace a saved run's report, and the scenario that its shards read.</summary>
    public static OutputFolder WithoutRun(string path) => new OutputFolder(path) is { HoldsRun: false } folder ? folder
        : throw new ScenarioException(null, $"\"{path}\" holds a saved run of ber or optimize, whose files this command would replace. Name another folder, or remove that one");

    public string PathOf(string file) => Path.Combine(folder, file);

    public void Save(Table table)
    {
        Save($"{table.Name}.csv", stream => CsvTable.Write(table, stream));
        Save($"{table.Name}.json", stream => JsonTable.Write(table, stream));
        Save($"{table.Name}.mat", stream => MatTable.Write(table, stream));
    }

    public void Save(Figure figure)
    {
        foreach (FigureFormat format in Enum.GetValues<FigureFormat>())
        {
            Save($"{figure.Name}.{format.ToString().ToLowerInvariant()}", stream => FigureWriter.Write(figure, format, stream));
        }
    }

    public string SaveModel(string path) => SaveCopy(path, "model", "xml");

    public string SaveMeasurement(string path) => SaveCopy(path, "measured", "csv");

    /// <summary>Saves a copy of an input file, and gives its name. A different file that the user keeps under that name is not ours to replace.</summary>
    private string SaveCopy(string path, string name, string extension)
    {
        byte[] bytes = File.ReadAllBytes(path);
        string copy = Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? $"{name}.{extension}" : $"{name}-{number}.{extension}")
            .First(file => !File.Exists(PathOf(file)) || File.ReadAllBytes(PathOf(file)).AsSpan().SequenceEqual(bytes));
        Save(copy, stream => stream.Write(bytes));
        return copy;
    }

    public void Save(Report report) => Save(ReportFile, stream => HtmlReport.Write(report, stream));

    public void Save(string file, string text) => Save(file, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Save(string file, Action<Stream> write)
    {
        string path = PathOf(file), partial = Path.Combine(Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName, PartialName(Path.GetFileName(file)));
        try
        {
            using (FileStream stream = File.Create(partial))
            {
                write(stream);
            }

            File.Move(partial, path, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" })
        {
            // The last is how .NET reports a limit on the size of files.
            throw new IOException($"cannot save \"{path}\": {fault.Message}", fault);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private static string PartialName(string file) => $".{file}.{Path.GetRandomFileName()}.partial";
}
