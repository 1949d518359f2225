using System.CommandLine;
using MolLink.Experiments;
using MolLink.Reports;
using static System.FormattableString;

namespace MolLink.Cli;

internal sealed class SimulateCommand
{
    private readonly Command command = new("simulate", "Means, standard deviations and sample traces over trials");
    private readonly Option<string> symbol = TypedOptions.Text("--symbol", "S", "The only symbol to send [default: each in turn]");
    private readonly Option<string> traces = TypedOptions.Text("--traces", "N", "Also give the first N trials whole");
    private readonly Option<bool> events = TypedOptions.Switch("--events", "List every event of one trial, of symbol 1 unless --symbol is given");
    private readonly Option<string> trial = TypedOptions.Text("--trial", "N", "With --events: which trial [default: 1]");
    private readonly Terminal terminal;
    private readonly ScenarioOptions scenario;
    private readonly TrialOptions trials;
    private readonly OutputOptions output;

    private SimulateCommand(Terminal terminal)
    {
        this.terminal = terminal;
        scenario = new ScenarioOptions(command);
        Array.ForEach<Option>([symbol, traces, events, trial], command.Add);
        trials = new TrialOptions(command, "1000", "none");
        output = new OutputOptions(command);
        command.SetAction(parsed => parsed.GetValue(events) ? ListEvents(parsed) : Simulate(parsed));
    }

    public static Command Create(Terminal terminal) => new SimulateCommand(terminal).command;

    private static string[] Repeat(ParseResult parsed, params Option<string>[] options) =>
        [.. options.Where(option => parsed.GetValue(option) is not null).SelectMany(option => new[] { option.Name, parsed.GetValue(option)! })];

    private int Simulate(ParseResult parsed)
    {
        parsed.Refuse("this chooses the trial for --events; for a number of trials, use --trials", trial);
        var asked = new SimulationOptions { Symbol = (int?)parsed.Whole(symbol, 0, 1), Traces = (int)(parsed.Whole(traces, 0, Limits.TraceValues) ?? 0) };
        return new ScenarioRun<LinkSimulation>(parsed, scenario, output.Read(parsed, terminal), new SimulationView()).Run(point =>
        {
            SimulationOptions options = trials.Read(parsed, point.Saved, asked);
            if (options.Traces > options.TrialCount)
            {
                throw TypedOptions.Fault(traces, Invariant($"{options.Traces} traces need as many trials, and there are {options.TrialCount}"));
            }

            var run = new SimulationRun(point.Model, options);
            return new(show => new(point.Link.Scenario, run.Run(done => show?.Invoke(new(Captions.Trials(done), (double)done / options.TrialCount)), terminal.Interrupt)))
            {
                Settings = done => TrialOptions.Settings(options) with { Trials = done.Result.Trials },
                Options = Repeat(parsed, symbol, traces),
                HasResults = done => done.Result.Trials > 0,
                UsesCircuit = true,
            };
        });
    }

    private int ListEvents(ParseResult parsed)
    {
        parsed.Refuse("--events lists the reactions of one trial, so this does not apply; --trial chooses the trial", traces, trials.Detectors);
        if (parsed.Whole(trials.Trials, 1, Limits.Trials) > 1)
        {
            throw TypedOptions.Fault(trials.Trials, "--events lists one trial; --trial chooses which");
        }

        int sent = (int)(parsed.Whole(symbol, 0, 1) ?? 1);
        long index = (parsed.Whole(trial, 1, Limits.Trials) ?? 1) - 1;
        return new ScenarioRun<EventList>(parsed, scenario, output.Read(parsed, terminal), new EventView(sent)).Run(point =>
        {
            SimulationOptions options = trials.Read(parsed, point.Saved, new SimulationOptions());
            return new(_ => EventList.Of(point.Model, new TrialId(options.Seed, index, sent), options.Method, terminal.Interrupt))
            {
                Settings = _ => TrialOptions.Settings(options) with { Trials = null, Detectors = null },
                Options = [events.Name, .. Repeat(parsed, symbol, trial)],
                UsesCircuit = true,
                IsQuick = true,
            };
        });
    }
}
