using System.CommandLine;
using MolLink.Formats;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Reports;
using MolLink.Studies;

namespace MolLink.Cli;

/// <summary><c>--format</c> and <c>--out</c>.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> format = TypedOptions.Text(
        "--format",
        "table|csv|json",
        "How results are printed [default: table]"
    );
    private readonly Option<string> folder = TypedOptions.Text(
        "--out",
        "DIR",
        "Also save tables, figures, a report and the resolved scenario here"
    );
    private readonly bool savesRuns;

    /// <param name="command">Gets the options.</param>
    /// <param name="savesRuns">Whether it checks for itself that a saved run in the folder is its own.</param>
    public OutputOptions(Command command, bool savesRuns = false)
    {
        this.savesRuns = savesRuns;
        command.Add(format);
        command.Add(folder);
    }

    /// <summary>Checks both, so that a long run cannot fail at its end.</summary>
    public Output Read(ParseResult parsed, Terminal terminal) =>
        new(
            terminal,
            (TableFormat)(parsed.Read(format, ValueForms.Choice("table", "csv", "json")) ?? 0),
            parsed.GetValue(folder) is { } path
                ? TypedOptions.At(folder, () => savesRuns ? new OutputFolder(path) : OutputFolder.WithoutRun(path))
                : null
        );
}

internal enum TableFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>Where a command's results go.</summary>
internal sealed record Output(Terminal Terminal, TableFormat Format, OutputFolder? Folder)
{
    /// <summary>False when the folder only holds the run while its results are printed.</summary>
    public bool SavesResults { get; init; } = true;

    public void Print<T>(Presentation<T> presentation)
    {
        if (Format == TableFormat.Csv)
        {
            CsvTable.Write(presentation.Data, Terminal.Out);
        }
        else if (Format == TableFormat.Json)
        {
            JsonTable.Write(presentation.Data, Terminal.Out);
        }
        else
        {
            foreach ((int index, TableBlock block) in presentation.Brief.Index())
            {
                Terminal.Out.Write(
                    (index == 0 ? "" : "\n") + (block.Caption is null ? "" : Printable.Line(block.Caption) + "\n")
                );
                TextTable.Write(block.Table, Terminal.Out);
            }

            if (presentation.IsAbridged)
            {
                Terminal.Out.WriteLine("Only some rows are shown: --format csv prints them all, and --out saves them.");
            }
        }

        Terminal.Out.Flush();
    }

    /// <summary>CSV and JSON are for programs, and hold only the table.</summary>
    public void PrintAnswer<T>(Presentation<T> presentation)
    {
        if (Format != TableFormat.Table)
        {
            return;
        }

        foreach (Passage passage in presentation.Answer)
        {
            Terminal.Out.WriteLine();
            if (passage.Label != "")
            {
                Terminal.Out.WriteLine(Printable.Line(passage.Label));
            }

            foreach (string sentence in passage.Sentences)
            {
                Terminal.Out.WriteLine(passage.Label == "" ? sentence : $"  {sentence}");
            }
        }

        Terminal.Out.Flush();
    }
}
