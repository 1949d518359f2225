using System.CommandLine;
using MolLink.Formats.Toml;
using MolLink.Reports;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli;

internal sealed class BerCommand
{
    private readonly Command command = new("ber", "Error rate against decision time, with 95% intervals");
    private readonly Option<string> errors = TypedOptions.Text(
        "--errors",
        "N",
        "Stop once every decision time has N errors"
    );
    private readonly Option<string> timeLimit = TypedOptions.Text(
        "--time-limit",
        "TIME",
        "Stop after this long, such as 30 or \"5 min\"",
        "--seconds"
    );
    private readonly Option<bool> rare = TypedOptions.Switch("--rare", "Sample errors far too rare to count");
    private readonly Option<string> shard = TypedOptions.Text(
        "--shard",
        "I/N",
        "Run only the Ith of N parts of the trials, for merge to join"
    );
    private readonly Terminal terminal;
    private readonly ScenarioOptions scenario;
    private readonly TrialOptions trials;
    private readonly OutputOptions output;
    private readonly SlurmOptions slurm;

    private BerCommand(Terminal terminal)
    {
        this.terminal = terminal;
        scenario = new ScenarioOptions(command);
        trials = new TrialOptions(
            command,
            "10000; 2000 with exact or poisson",
            "circuit,limit; exact,limit without a back-end"
        );
        command.Add(errors);
        command.Add(timeLimit);
        command.Add(rare);
        command.Add(shard);
        output = new OutputOptions(command, savesRuns: true);
        slurm = new SlurmOptions(command);
        command.SetAction(parsed => Run(parsed, output.Read(parsed, terminal)));
    }

    public static Command Create(Terminal terminal) => new BerCommand(terminal).command;

    /// <summary>Gives the results of the run that is saved, complete, in the output's folder.</summary>
    public static int Finish(Terminal terminal, Output output, ResolvedScenario saved)
    {
        var ber = new BerCommand(terminal);
        string file = Path.GetFullPath(output.Folder!.PathOf(OutputFolder.ScenarioFile));

        // The file may still have the trials of the results that are about to be replaced.
        long? count = ScenarioDocument.Parse(saved.Text).Run.Trials;
        string[] trials = count is null ? [] : ["--trials", Invariant($"{count}")];
        return ber.Run(ber.command.Parse([file, .. saved.SweepOptions, .. trials]), output);
    }

    private int Run(ParseResult parsed, Output destination)
    {
        Shard? part = parsed.GetValue(shard) is { } text ? TypedOptions.At(shard, () => Shard.Parse(text)) : null;
        if (part is not null && destination.Folder is null)
        {
            throw TypedOptions.Fault(shard, "a shard is saved for merge, so it needs --out");
        }

        SlurmRequest? cluster = slurm.Read(parsed, trials.Threads, shard, destination.Folder);
        using var sweep = new ErrorRateSweep();
        var jobs = new ErrorRateJobs(sweep, terminal);
        void CheckAll()
        {
            if (part is not null && !sweep.HasFixedTrials)
            {
                throw TypedOptions.Fault(
                    shard,
                    "shards divide a fixed number of trials; give --trials, and neither errors nor a time limit"
                );
            }

            if (cluster is not null && !sweep.HasFixedTrials)
            {
                throw slurm.NoFixedTrials();
            }

            if (destination.Folder is { } folder)
            {
                sweep.CheckFolder(folder, part);
            }
        }

        int? Begin()
        {
            if (destination.Folder is not { } folder)
            {
                return null;
            }

            RunFolder saved = sweep.SaveIn(folder, parsed.GetValue(scenario.Sweep) ?? [], part);
            if (saved is { TrialsDone: > 0, IsComplete: false })
            {
                terminal.Say($"Carrying on from {Captions.Trials(saved.TrialsDone)} that are saved.");
            }

            if (cluster is not null)
            {
                return SlurmRun.Complete(saved, cluster, terminal) ? null : ExitCode.Success;
            }

            return part is null ? null : jobs.RunShard(part.Value, saved);
        }

        return new ScenarioRun<ErrorRateResult>(parsed, scenario, destination, jobs.View)
        {
            Check = point => sweep.Check(point, Options(parsed, point.Saved)),
            CheckAll = CheckAll,
        }.Run(jobs.Prepare, Begin);
    }

    /// <summary>Any end that is named on the command line replaces all those of the <c>[run]</c> table.</summary>
    private ErrorRateOptions Options(ParseResult parsed, RunSettings saved)
    {
        var asked = new ErrorRateOptions
        {
            Rare = parsed.GetValue(rare) || saved.Rare == true,
            Errors = parsed.Whole(errors, 1, Limits.Trials),
            TimeLimit = parsed.Seconds(timeLimit) is { } seconds ? TimeSpan.FromSeconds(Math.Max(seconds, 1e-3)) : null,
        };
        bool namesAnEnd = asked is not { Errors: null, TimeLimit: null } || parsed.GetValue(trials.Trials) is not null;
        return namesAnEnd
            ? trials.Read(parsed, saved with { Trials = null }, asked)
            : trials.Read(parsed, saved, asked with { Errors = saved.Errors });
    }
}
