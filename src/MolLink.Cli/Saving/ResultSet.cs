using System.Text;
using MolLink.Formats;
using MolLink.Reports;

namespace MolLink.Cli;

/// <summary>The files of one run, which <see cref="OutputFolder"/> saves all together or not at all.</summary>
internal sealed class ResultSet
{
    private readonly OrderedDictionary<string, NewFile> files = [];

    /// <summary>The scenario comes first, because shards may read it at any time.</summary>
    public IReadOnlyList<NewFile> Files => [.. files.Values.OrderBy(file => file.Name != OutputFolder.ScenarioFile)];

    public void Add(Table table)
    {
        Add($"{table.Name}.csv", stream => CsvTable.Write(table, stream));
        Add($"{table.Name}.json", stream => JsonTable.Write(table, stream));
        Add($"{table.Name}.mat", stream => MatTable.Write(table, stream));
    }

    public void Add(Figure figure)
    {
        foreach (FigureFormat format in Enum.GetValues<FigureFormat>())
        {
            string extension = format.ToString().ToLowerInvariant();
            Add($"{figure.Name}.{extension}", stream => FigureWriter.Write(figure, format, stream));
        }
    }

    public void Add(Report report) => Add(OutputFolder.ReportFile, stream => HtmlReport.Write(report, stream));

    public void Add(string name, string text) => Add(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    private void Add(string name, Action<Stream> write) => files[name] = new NewFile(name, write);
}
