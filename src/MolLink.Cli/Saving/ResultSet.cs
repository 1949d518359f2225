using System.Text;
using MolLink.Formats;
using MolLink.Reports;
using MolLink.Studies;

namespace MolLink.Cli;

/// <summary>The files of one run, which <see cref="OutputFolder"/> saves all together or not at all.</summary>
internal sealed class ResultSet
{
    private readonly OrderedDictionary<string, NewFile> files = [];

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

    /// <summary>Its tables and figures.</summary>
    public void Add<TResult>(Presentation<TResult> presentation)
    {
        foreach (Table table in presentation.MoreData.Prepend(presentation.Data))
        {
            Add(table);
        }

        foreach (FigureBlock block in presentation.Figures)
        {
            Add(block.Figure);
        }
    }

    public void Add(Report report) => Add(OutputFolder.ReportFile, stream => HtmlReport.Write(report, stream));

    public void Add(string name, string text) => Add(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Adds resolved.toml, and gives the report's section on how to use it.</summary>
    /// <param name="scenario">Of this run.</param>
    /// <param name="name">Of the command.</param>
    /// <param name="options">Those that the scenario cannot hold.</param>
    /// <param name="work">What the command does, as a noun.</param>
    public Section AddScenario(ResolvedScenario scenario, string name, IEnumerable<string> options, string work = "run")
    {
        string command = scenario.CommandLine(name, options);
        string file = scenario.FileText(command, work);
        Add(OutputFolder.ScenarioFile, file);
        return new Section(
            ResolvedScenario.Heading(work),
            new Preformatted(command),
            new Paragraph($"with this as {OutputFolder.ScenarioFile}:"),
            new Preformatted(file)
        );
    }

    /// <summary>The scenario goes first, because shards may read it at any time.</summary>
    public void SaveIn(OutputFolder folder) =>
        folder.Save([.. files.Values.OrderBy(file => file.Name != OutputFolder.ScenarioFile)]);

    private void Add(string name, Action<Stream> write) => files[name] = new NewFile(name, write);
}
