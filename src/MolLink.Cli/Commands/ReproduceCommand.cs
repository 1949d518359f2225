using System.CommandLine;
using MolLink.Formats;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Reports.Reproduction;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

internal sealed class ReproduceCommand
{
    private const string UsualFolder = "reproduction";

    private readonly Command command = new("reproduce", "Redraw the paper's figures, and judge each of its claims");
    private readonly Argument<string[]> names = new("FIGURE")
    {
        Description = "Only these figures [default: all]",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<bool> list = TypedOptions.Switch("--list", "Print the names of the figures");
    private readonly Option<bool> quick = TypedOptions.Switch("--quick", "A rough version, from few trials");
    private readonly Option<string> seed = TypedOptions.Text("--seed", "N", "Chooses the random numbers [default: 1]");
    private readonly Option<string> threads = TypedOptions.Text(
        "--threads",
        "N",
        "Sets the speed, never the result [default: all cores]"
    );
    private readonly Option<string> format = TypedOptions.Text(
        "--format",
        "table|csv|json",
        "How verdicts are printed [default: table]"
    );
    private readonly Option<string> folder = TypedOptions.Text(
        "--out",
        "DIR",
        $"Where figures, tables and the report go [default: {UsualFolder}]"
    );
    private readonly Terminal terminal;

    private ReproduceCommand(Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(names);
        Array.ForEach<Option>([list, quick, seed, threads, format, folder], command.Add);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new ReproduceCommand(terminal).command;

    private static Exhibit Find(string typed) =>
        Exhibit.All.FirstOrDefault(known =>
            known.Name.Equals(typed.Trim().Replace('_', '-'), StringComparison.OrdinalIgnoreCase)
        )
        ?? throw new ScenarioException(
            null,
            File.Exists(typed) || BuiltInScenarios.Find(typed) is not null
                ? "reproduce redraws the paper's figures from the paper's own scenarios, and takes no other; "
                    + $"for \"{Spelling.Excerpt(typed)}\", use ber or simulate"
                : $"there is no figure \"{Spelling.Excerpt(typed)}\"; the nearest is "
                    + $"{Spelling.ByNearness(typed, Exhibit.All.Select(known => known.Name)).First()}; see "
                    + "mollink reproduce --list"
        );

    private int Run(ParseResult parsed)
    {
        var form = (TableFormat)(parsed.Read(format, ValueForms.Choice("table", "csv", "json")) ?? 0);
        Exhibit[] asked = parsed.GetValue(names) is [_, ..] typed
            ? [.. typed.Select(Find).Distinct()]
            : [.. Exhibit.All];
        if (parsed.GetValue(list))
        {
            parsed.Refuse("has no effect with --list", quick, seed, threads, folder);
            var table = new Table("figures", "figure", "shows");
            Array.ForEach(asked, exhibit => table.Add(exhibit.Name, exhibit.Title));
            Print(table, form);
            return ExitCode.Success;
        }

        var lab = new Lab(
            parsed.GetValue(quick) ? Effort.Quick : Effort.Full,
            parsed.Read(seed, ValueForms.Whole(0, ulong.MaxValue)) ?? 1,
            (int?)parsed.Whole(threads, 1, Limits.Threads),
            terminal.Interrupt
        );
        OutputFolder output = TypedOptions.At(folder, () =>
            OutputFolder.WithoutRun(parsed.GetValue(folder) ?? UsualFolder)
        );
        List<Reproduced> done = [];
        try
        {
            using var stage = Stage.Begin("drawing the figures");
            foreach (Exhibit exhibit in asked)
            {
                terminal.Interrupt.ThrowIfCancellationRequested();
                terminal.Say(Invariant($"{exhibit.Name} ({done.Count + 1} of {asked.Length})"));
                done.Add(exhibit.Run(lab));
                stage.Report((double)done.Count / asked.Length);
            }
        }
        finally
        {
            // An interruption must not cost the figures before it.
            Deliver(done, lab, form, output);
        }

        return ExitCode.Success;
    }

    private void Deliver(List<Reproduced> done, Lab lab, TableFormat form, OutputFolder output)
    {
        if (done.Count == 0)
        {
            return;
        }

        Table verdicts = ReproductionReport.Verdicts(done);
        if (form == TableFormat.Table)
        {
            // Sentences are too long for columns.
            terminal.Out.Write(string.Concat(verdicts.Rows.Select(row => $"{row[0]}: {row[1]}\n    {row[2]}\n")));
        }
        else
        {
            Print(verdicts, form);
        }

        terminal.Out.Flush();
        var results = new ResultSet();
        foreach (Reproduced figure in done)
        {
            results.Add(figure.Figure);
            results.Add(figure.Data());
        }

        results.Add(verdicts);
        results.Add(ReproductionReport.Of(done, lab, ShellWords.Join));
        results.SaveIn(output);
        terminal.Say($"Saved. Open {output.PathOf(OutputFolder.ReportFile)}");
    }

    private void Print(Table table, TableFormat form)
    {
        Action<Table, TextWriter> write = form switch
        {
            TableFormat.Csv => CsvTable.Write,
            TableFormat.Json => JsonTable.Write,
            _ => TextTable.Write,
        };
        write(table, terminal.Out);
    }
}
