using System.CommandLine;
using MolLink.Formats.Sbml;
using MolLink.Formats.Toml;
using MolLink.Reports;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

internal sealed class SimulateCommand
{
    private readonly Command command = new(
        "simulate",
        "Means, standard deviations and sample traces over trials, of a scenario or an SBML model"
    );
    private readonly Option<string> symbol = TypedOptions.Text(
        "--symbol",
        "S",
        "The only symbol to send [default: each in turn]"
    );
    private readonly Option<string> traces = TypedOptions.Text("--traces", "N", "Also give the first N trials whole");
    private readonly Option<bool> events = TypedOptions.Switch(
        "--events",
        "List every event of one trial, of symbol 1 unless --symbol is given"
    );
    private readonly Option<string> trial = TypedOptions.Text(
        "--trial",
        "N",
        "With --events: which trial [default: 1]"
    );
    private readonly Option<bool> deterministic = TypedOptions.Switch(
        "--deterministic",
        "Solve the rate equations instead of running trials"
    );
    private readonly ModelOptions model;
    private readonly Terminal terminal;
    private readonly ScenarioOptions scenario;
    private readonly TrialOptions trials;
    private readonly OutputOptions output;

    private SimulateCommand(Terminal terminal)
    {
        this.terminal = terminal;
        scenario = new ScenarioOptions(command);
        Array.ForEach<Option>([symbol, traces, events, trial, deterministic], command.Add);
        scenario.Scenario.Description += ", or an SBML model (.xml or .sbml)";
        model = new ModelOptions(command);
        trials = new TrialOptions(command, "1000", "none");
        output = new OutputOptions(command);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new SimulateCommand(terminal).command;

    private static string[] Repeat(ParseResult parsed, params Option<string>[] options) =>
        [
            .. options
                .Where(option => parsed.GetValue(option) is not null)
                .SelectMany(option => new[] { option.Name, parsed.GetValue(option)! }),
        ];

    private static Action<long> Progress(Action<RunProgress>? show, SimulationOptions options) =>
        done => show?.Invoke(new(Captions.Trials(done), (double)done / options.TrialCount));

    private int Run(ParseResult parsed)
    {
        if (parsed.GetValue(deterministic))
        {
            parsed.Refuse(
                "--deterministic runs no trials, so this does not apply",
                trials.Trials,
                trials.Seed,
                traces,
                events,
                trial
            );
        }

        if (!parsed.GetValue(events))
        {
            parsed.Refuse("this chooses the trial for --events; for a number of trials, use --trials", trial);
        }
        else
        {
            parsed.Refuse(
                "--events lists the reactions of one trial, so this does not apply; --trial chooses the trial",
                traces
            );
            if (parsed.Whole(trials.Trials, 1, Limits.Trials) > 1)
            {
                throw TypedOptions.Fault(trials.Trials, "--events lists one trial; --trial chooses which");
            }
        }

        if (SbmlFile.IsModel(parsed.GetRequiredValue(scenario.Scenario)))
        {
            return RunModel(parsed);
        }

        parsed.Refuse(
            "this is for an SBML model; a scenario has keys for it, as in --set decision.until=60s --set "
                + "decision.every=1s",
            model.All
        );
        if (parsed.GetValue(deterministic))
        {
            return Solve(parsed);
        }

        return parsed.GetValue(events) ? ListEvents(parsed) : Simulate(parsed);
    }

    private SimulationOptions Asked(ParseResult parsed, RunSettings saved)
    {
        SimulationOptions options = trials.Read(
            parsed,
            saved,
            new SimulationOptions
            {
                Symbol = (int?)parsed.Whole(symbol, 0, Limits.Symbols - 1),
                Traces = (int)(parsed.Whole(traces, 0, Limits.TraceValues) ?? 0),
            }
        );
        return options.Traces <= options.TrialCount
            ? options
            : throw TypedOptions.Fault(
                traces,
                Invariant($"{options.Traces} traces need as many trials, and there are {options.TrialCount}")
            );
    }

    private long TrialIndex(ParseResult parsed) => (parsed.Whole(trial, 1, Limits.Trials) ?? 1) - 1;

    private int RunModel(ParseResult parsed)
    {
        parsed.Refuse(
            "a model has no channel, symbols or detectors, so this does not apply; make the model a "
                + "scenario's receiver",
            symbol,
            trials.Detectors,
            trials.Method
        );
        SimulationOptions options = Asked(parsed, new RunSettings());
        long index = TrialIndex(parsed);
        string[] repeat =
        [
            .. new[] { deterministic, events }.Where(parsed.GetValue).Select(option => option.Name),
            .. Repeat(parsed, [.. model.All, trials.Trials, trials.Seed, traces, trial]),
        ];
        int Sweep<TResult>(Func<SbmlModel, IView<TResult>> view, Func<ModelRun, Job<TResult>> job) =>
            new ModelSweep<TResult>(parsed, scenario, output.Read(parsed, terminal), settings =>
                model.Read(parsed, settings) with
                {
                    Deterministic = parsed.GetValue(deterministic),
                }
            ).Run(view, loaded =>
            {
                (double until, double? every) = model.Times(parsed, loaded);
                var run = new ModelRun(loaded, until, every, options);
                return job(run) with { Options = repeat, Notices = run.Warnings };
            });

        return parsed.GetValue(events)
            ? Sweep<EventList>(
                loaded => new EventView(loaded),
                run => new(_ => run.Events(index, terminal.Interrupt)) { IsQuick = true }
            )
            : Sweep<SimulationResult>(
                loaded => new ModelView(loaded),
                run =>
                    new(show => run.Run(Progress(show, options), terminal.Interrupt))
                    {
                        HasResults = done => done.Trials > 0,
                        IsQuick = parsed.GetValue(deterministic),
                    }
            );
    }

    private int Solve(ParseResult parsed)
    {
        SimulationOptions typed = Asked(parsed, new RunSettings());
        var request = new Request(Study.Deterministic)
        {
            Symbol = typed.Symbol,
            Method = typed.Method,
            Detectors = typed.Detectors ?? [],
        };
        return new ScenarioRun<LinkSimulation>(parsed, scenario, output.Read(parsed, terminal), new SimulationView())
        {
            Check = point => Plan.Compile(point.Model, request),
        }.Run(point =>
            new(_ => new(point.Link.Scenario, DeterministicRun.Of(point.Model, typed.Symbol, terminal.Interrupt)))
            {
                Options = [deterministic.Name, .. Repeat(parsed, symbol)],
                UsesCircuit = true,
                IsQuick = true,
            }
        );
    }

    private int Simulate(ParseResult parsed)
    {
        return new ScenarioRun<LinkSimulation>(parsed, scenario, output.Read(parsed, terminal), new SimulationView())
        {
            Check = point => SimulationRun.Compile(point.Model, Asked(parsed, point.Saved)),
        }.Run(point =>
        {
            SimulationOptions options = Asked(parsed, point.Saved);
            var run = new SimulationRun(point.Model, options);
            return new(show => new(point.Link.Scenario, run.Run(Progress(show, options), terminal.Interrupt)))
            {
                Settings = done => RunTable.Of(options) with { Trials = done.Result.Trials },
                Options = Repeat(parsed, symbol, traces),
                HasResults = done => done.Result.Trials > 0,
                UsesCircuit = true,
            };
        });
    }

    private int ListEvents(ParseResult parsed)
    {
        // The scenario's own [run] table may name detectors for its error rates, which are not asked for here.
        IReadOnlyList<string> typedDetectors = Asked(parsed, new RunSettings()).Detectors ?? [];
        EventOptions Listed(SimulationOptions asked) =>
            new()
            {
                Symbol = asked.Symbol,
                Seed = asked.Seed,
                Method = asked.Method,
                Trial = TrialIndex(parsed) + 1,
            };

        return new ScenarioRun<EventList>(parsed, scenario, output.Read(parsed, terminal), new EventView())
        {
            Check = point => EventList.Compile(point.Model, Listed(Asked(parsed, point.Saved)), typedDetectors),
        }.Run(point =>
        {
            SimulationOptions options = Asked(parsed, point.Saved);
            return new(_ => EventList.Of(point.Model, Listed(options), terminal.Interrupt))
            {
                Settings = _ => RunTable.Of(options) with { Trials = null, Detectors = null },
                Options = [events.Name, .. Repeat(parsed, symbol, trial)],
                UsesCircuit = true,
                IsQuick = true,
            };
        });
    }
}
