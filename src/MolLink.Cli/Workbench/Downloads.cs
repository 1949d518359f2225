using System.Text;
using MolLink.Formats;
using MolLink.Formats.Toml;
using MolLink.Reports;
using MolLink.Studies;

namespace MolLink.Cli.Workbench;

/// <summary>The files of <c>ber --out</c>, one at a time.</summary>
internal static class Downloads
{
    public const string Scenario = "scenario.toml";

    private static readonly Dictionary<string, Action<FinishedRun, Stream>> Writers = new()
    {
        ["ber.csv"] = (run, stream) => CsvTable.Write(Present(run).Data, stream),
        ["ber.json"] = (run, stream) => JsonTable.Write(Present(run).Data, stream),
        ["ber.mat"] = (run, stream) => MatTable.Write(Present(run).Data, stream),
        ["ber.svg"] = (run, stream) => FigureWriter.Write(Present(run).Figures[0].Figure, FigureFormat.Svg, stream),
        ["ber.png"] = (run, stream) => FigureWriter.Write(Present(run).Figures[0].Figure, FigureFormat.Png, stream),
        ["ber.pdf"] = (run, stream) => FigureWriter.Write(Present(run).Figures[0].Figure, FigureFormat.Pdf, stream),
        [OutputFolder.ReportFile] = (run, stream) => HtmlReport.Write(ReportOf(run), stream),
    };

    public static byte[] Of(RunRequest asked, ErrorRateRuns runs, CancellationToken cancellation)
    {
        if (asked.File == Scenario)
        {
            return Encoding.UTF8.GetBytes(runs.Repeatable(asked, cancellation));
        }

        Action<FinishedRun, Stream> write = Writers.GetValueOrDefault(asked.File ?? "")
            ?? throw new ScenarioException(
                "file",
                $"expected one of {string.Join(", ", Writers.Keys.Prepend(Scenario))}"
            );
        using var bytes = new MemoryStream();
        write(runs.Finished(asked, cancellation), bytes);
        return bytes.ToArray();
    }

    private static Presentation<ErrorRateResult> Present(FinishedRun run) =>
        new(new ErrorRateView(), [new(Sweep.Parse([]).Single(), run.Result)]);

    private static Report ReportOf(FinishedRun run)
    {
        Section[] circuit = run.Design is { } design ? [CircuitSection(design)] : [];
        var repeat = new Section(
            "To repeat this run",
            new Preformatted($"mollink ber {Scenario}"),
            new Paragraph($"with this as {Scenario}:"),
            new Preformatted(run.Toml)
        );
        return Present(run).ToReport(run.Name, run.Warnings, [.. circuit, repeat]);
    }

    private static Section CircuitSection(CircuitDesign design)
    {
        var constants = new TableBlock(new DesignView().Data(design));
        return new Section("The circuit", [.. design.Warnings.Select(text => new Warning(text)), constants]);
    }
}
