using System.CommandLine;
using MolLink.Experiments;
using MolLink.Formats.Toml;
using MolLink.Reports;

namespace MolLink.Cli;

internal sealed class BerCommand
{
    private readonly Command command = new("ber", "Error rate against decision time, with 95% intervals");
    private readonly Option<string> errors = TypedOptions.Text("--errors", "N", "Stop once every decision time has N errors");
    private readonly Option<string> timeLimit = TypedOptions.Text("--time-limit", "TIME", "Stop after this long, such as 30 or \"5 min\"", "--seconds");
    private readonly Option<bool> rare = TypedOptions.Switch("--rare", "Sample errors far too rare to count, for circuit and exact");
    private readonly Terminal terminal;
    private readonly ScenarioOptions scenario;
    private readonly TrialOptions trials;
    private readonly OutputOptions output;

    private BerCommand(Terminal terminal)
    {
        this.terminal = terminal;
        scenario = new ScenarioOptions(command);
        trials = new TrialOptions(command, "10000; 2000 with exact or poisson", "circuit,limit; exact,limit without a back-end");
        command.Add(errors);
        command.Add(timeLimit);
        command.Add(rare);
        output = new OutputOptions(command);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new BerCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        var view = new ErrorRateView();
        return new ScenarioRun<ErrorRateResult>(parsed, scenario, output.Read(parsed, terminal), view).Run(point =>
        {
            ErrorRateOptions options = Options(parsed, point.Saved);
            var run = new ErrorRateRun(point.Model, options);
            return new(show => run.Run(show is null ? null : sofar => show(new(Captions.Trials(sofar.Trials), sofar.Share, view.Readable(sofar))), terminal.Interrupt))
            {
                // A run that the clock or the user ended is repeated by the trials that it did.
                Settings = result => TrialOptions.Settings(options) with
                {
                    Trials = result.Trials == 0 ? null : result.Stop is StopReason.TimeLimit or StopReason.Cancelled ? result.Trials : run.MostTrials,
                    Errors = options.Errors,
                    Rare = options.Rare ? true : null,
                    Detectors = [.. run.DetectorNames],
                },
                Warnings = ErrorRateView.Doubts,
                HasResults = result => result.Trials > 0 || result.Stop != StopReason.Cancelled,
                UsesCircuit = run.UsesCircuit,
            };
        });
    }

    /// <summary>Any end that is named on the command line replaces all those of the <c>[run]</c> table.</summary>
    private ErrorRateOptions Options(ParseResult parsed, RunSettings saved)
    {
        var asked = new ErrorRateOptions { Rare = parsed.GetValue(rare) || saved.Rare == true, Errors = parsed.Whole(errors, 1, Limits.Trials), TimeLimit = parsed.Seconds(timeLimit) is { } seconds ? TimeSpan.FromSeconds(Math.Max(seconds, 1e-3)) : null };
        return asked.Errors is null && asked.TimeLimit is null && parsed.GetValue(trials.Trials) is null
            ? trials.Read(parsed, saved, asked with { Errors = saved.Errors })
            : trials.Read(parsed, saved with { Trials = null }, asked);
    }
}
