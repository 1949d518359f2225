using System.CommandLine;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;
using MolLink.Reports;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

internal sealed class OptimizeCommand
{
    private const string ResultFile = "optimized.toml";

    private readonly Command command = new("optimize", "Search for a better circuit, and write it as a scenario");
    private readonly Option<string> at = TypedOptions.Text(
        "--at",
        "TIME",
        "Seek the lowest error rate at this decision time or period [default: decision.until or stream.period]"
    );
    private readonly Option<string> target = TypedOptions.Text(
        "--target-ber",
        "RATE",
        "Seek the shortest time or period with this error rate, such as 1e-3"
    );
    private readonly Option<string> timeLimit = TypedOptions.Text(
        "--time-limit",
        "TIME",
        "End within this long, with the measurements [default: \"5 min\"; none with --generations]"
    );
    private readonly Option<string> generations = TypedOptions.Text(
        "--generations",
        "N",
        "End the search after N generations; the seed then fixes the result"
    );
    private readonly Option<string> trials = TypedOptions.Text(
        "--trials",
        "N",
        "Fresh trials of each symbol that measure the result [default: 50000]"
    );
    private readonly Option<string> seed = TypedOptions.Text("--seed", "N", "Chooses the random numbers [default: 1]");
    private readonly Option<string> threads = TypedOptions.Text(
        "--threads",
        "N",
        "Sets the speed [default: all cores]"
    );
    private readonly OptimizeView view = new();
    private readonly Terminal terminal;
    private readonly ScenarioOptions scenario;
    private readonly OutputOptions outputs;

    private OptimizeCommand(Terminal terminal)
    {
        this.terminal = terminal;
        scenario = new ScenarioOptions(command, sweeps: false);
        Array.ForEach<Option>([at, target, timeLimit, generations, trials, seed, threads], command.Add);
        outputs = new OutputOptions(command, savesRuns: true);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new OptimizeCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        Output output = outputs.Read(parsed, terminal);
        ScenarioDocument document = scenario.Document(parsed);
        var point = new ScenarioPoint(Sweep.Parse([]).Single(), document, new(), terminal.Interrupt);
        OptimizeOptions options = Options(parsed, document.Run);
        OutputFolder folder = output.Folder ?? new OutputFolder(".");
        string file = output.Folder is null ? FreeName(folder) : ResultFile;
        KeepInputSafe(parsed, output.Folder);
        var settings = new RunSettings { Seed = options.Seed };
        string goal = string.Join(' ', Goal(options));
        RunClaim Claim() => new(folder, new RunIdentity(command.Name, [point.Link.Scenario], settings, goal));

        // A folder of another run is refused before the channel is solved, and a bad run leaves no new folder.
        if (output.Folder is { HoldsRun: true })
        {
            Claim().Dispose();
        }

        OptimizeRun run = point.Locating(() => new OptimizeRun(point.Model, options));
        string[] notices = [.. point.Locating(() => point.Link.Notices)];
        Array.ForEach(notices, terminal.Warn);
        using RunClaim? claim = output.Folder is null ? null : Claim();
        ResolvedScenario? resolved = null;
        SavedRun? saved = null;
        if (claim is not null)
        {
            resolved = ResolvedScenario.Of([point.Link.Scenario], [], settings, folder).Reopenable();
            saved = new SavedRun(command.Name, resolved.Text, []) { Goal = goal, Search = claim.Saved?.Search };
            claim.Save(saved);
        }

        // An earlier circuit stays with its tables until all are replaced; run.json has this one meanwhile.
        bool hasEarlierResults = claim is not null && File.Exists(folder.PathOf(file));
        string circuit = "";
        void SaveState(SearchState state) => claim?.Save(saved! with { Search = state });
        void SaveCircuit(Scenario found)
        {
            circuit = ResolvedScenario.TextOf(found, new RunSettings(), output.Folder);
            if (!hasEarlierResults)
            {
                folder.Save(file, circuit);
            }
        }

        OptimizeResult result = point.Locating(() => Search(run, saved?.Search, SaveState, SaveCircuit));
        var presentation = new Presentation<OptimizeResult>(view, [new(point.Sweep, result)]);
        Print(output, presentation, result);
        if (resolved is not null)
        {
            Results(circuit, presentation, result, point.Link.Scenario.Name, options, resolved, notices).SaveIn(folder);
        }

        string next = ShellWords.Join(["mollink", "ber", output.Folder?.PathOf(file) ?? file]);
        terminal.Say($"Saved the circuit. Run it with: {next}");
        if (resolved is not null)
        {
            terminal.Say($"Saved. Open {folder.PathOf(OutputFolder.ReportFile)}");
        }

        return terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Success;
    }

    /// <summary>The circuit is saved before it is measured, so that nothing later can lose it.</summary>
    private OptimizeResult Search(
        OptimizeRun run,
        SearchState? earlier,
        Action<SearchState> saveState,
        Action<Scenario> saveCircuit
    )
    {
        if (earlier is not null)
        {
            terminal.Say(Invariant($"Carrying on from generation {earlier.Cma.Generation}, which is saved."));
        }

        OptimizeResult RunShowing(Action<RunProgress>? show)
        {
            int done = 0;
            void AfterGeneration(SearchState state)
            {
                saveState(state);
                done = state.Cma.Generation;
                OptimizeProgress last = state.History[^1];
                string status = Invariant($"generation {done}: about {last.Ber:0.0e0} at {last.Time:G4} s");
                show?.Invoke(new(status, run.Share(done)));
            }

            void BeforeMeasuring(Scenario found)
            {
                saveCircuit(found);
                show?.Invoke(new("measuring the result", run.Share(done)));
            }

            return run.Run(AfterGeneration, terminal.Interrupt, BeforeMeasuring, earlier);
        }

        return LiveDisplay.Show(terminal, "", RunShowing);
    }

    private void Print(Output output, Presentation<OptimizeResult> presentation, OptimizeResult result)
    {
        if (output.Format == TableFormat.Table)
        {
            TextTable.Write(OptimizeView.ReadableConstants(result), terminal.Out);
            terminal.Out.Write('\n');
        }

        output.Print(presentation);
        view.Summary(result).ToList().ForEach(terminal.Say);
        result.Warnings.ToList().ForEach(terminal.Warn);
    }

    /// <summary>Without <c>--out</c>, nobody asked for a file to be replaced.</summary>
    private static string FreeName(OutputFolder folder) =>
        Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? ResultFile : Invariant($"optimized-{number}.toml"))
            .First(name => !Path.Exists(folder.PathOf(name)));

    private void KeepInputSafe(ParseResult parsed, OutputFolder? folder)
    {
        string input = parsed.GetRequiredValue(scenario.Scenario);
        bool IsInput(string file) =>
            folder is not null
            && File.Exists(input)
            && Path.GetFullPath(folder.PathOf(file)) == Path.GetFullPath(input);
        if (IsInput(ResultFile) || (IsInput(OutputFolder.ScenarioFile) && parsed.GetValue(scenario.Set) is [_, ..]))
        {
            throw new ScenarioException(
                null,
                $"the run would replace \"{input}\", which it was read from; name another folder",
                "--out"
            );
        }
    }

    private OptimizeOptions Options(ParseResult parsed, RunSettings saved)
    {
        var usual = new OptimizeOptions();
        OptimizeOptions options = usual with
        {
            At = parsed.Seconds(at),
            TargetBer = parsed.Read(target, ValueForms.Number),
            TimeLimit = parsed.Seconds(timeLimit) is { } seconds ? TimeSpan.FromSeconds(Math.Max(seconds, 1e-3)) : null,
            Generations = (int?)parsed.Whole(generations, 0, Limits.Generations),
            Trials = parsed.Whole(trials, 1, Limits.Trials) ?? usual.Trials,
            Seed = parsed.Read(seed, ValueForms.Whole(0, ulong.MaxValue)) ?? saved.Seed ?? usual.Seed,
            Threads = (int?)parsed.Whole(threads, 1, Limits.Threads),
        };
        return TypedOptions.At(options.TargetBer is null ? at : target, () =>
        {
            options.Check();
            return options;
        });
    }

    private string[] Goal(OptimizeOptions options)
    {
        if (options.TargetBer is { } rate)
        {
            return [target.Name, Invariant($"{rate}")];
        }

        return options.At is { } time ? [at.Name, Invariant($"{time}")] : [];
    }

    private ResultSet Results(
        string circuit,
        Presentation<OptimizeResult> presentation,
        OptimizeResult result,
        string name,
        OptimizeOptions options,
        ResolvedScenario resolved,
        string[] notices
    )
    {
        var results = new ResultSet();
        results.Add(ResultFile, circuit);
        string[] effort =
        [
            generations.Name,
            Invariant($"{result.History.Count}"),
            trials.Name,
            Invariant($"{options.Trials}"),
        ];
        Section repeat = results.AddScenario(resolved, command.Name, [.. Goal(options), .. effort], "search");
        results.Add(presentation.Data);
        results.Add(OptimizeView.Constants(result));
        results.Add(OptimizeView.History(result.History));
        foreach (FigureBlock block in presentation.Figures)
        {
            results.Add(block.Figure);
        }

        results.Add(
            presentation.ToReport(
                name,
                [.. notices, .. result.Warnings],
                new Section(
                    "The circuit",
                    new TableBlock(OptimizeView.ReadableConstants(result)),
                    new Paragraph($"As {ResultFile}:"),
                    new Preformatted(circuit)
                ),
                repeat
            )
        );
        return results;
    }
}
