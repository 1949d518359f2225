using System.CommandLine;
using MolLink.Formats.Toml;
using MolLink.Studies;

namespace MolLink.Cli;

/// <summary>The options of commands that run trials. Each stands over the scenario's <c>[run]</c> table.</summary>
internal sealed class TrialOptions
{
    public TrialOptions(Command command, string usualTrials, string usualDetectors)
    {
        Trials = TypedOptions.Text("--trials", "N", $"Trials for each symbol [default: {usualTrials}]");
        Detectors = new("--detectors")
        {
            HelpName = "a,b",
            Description = $"Any of {string.Join(", ", DetectorCatalog.Names)} [default: {usualDetectors}]",
        };
        Array.ForEach<Option>([Trials, Seed, Threads, Detectors, Method], command.Add);
    }

    public Option<string> Trials { get; }

    public Option<string> Seed { get; } = TypedOptions.Text("--seed", "N", "Chooses the random numbers [default: 1]");

    public Option<string> Threads { get; } =
        TypedOptions.Text("--threads", "N", "Sets the speed, never the result [default: all cores]");

    public Option<string[]> Detectors { get; }

    public Option<string> Method { get; } =
        TypedOptions.Text(
            "--method",
            "arrivals|rdme",
            "Draw arrivals directly, or simulate every hop [default: arrivals]"
        );

    public T Read<T>(ParseResult parsed, RunSettings saved, T options)
        where T : RunOptions
    {
        string[] named =
        [
            .. (parsed.GetValue(Detectors) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)),
        ];
        return (T)(
            (RunOptions)options with
            {
                Trials = parsed.Whole(Trials, 1, Limits.Trials) ?? saved.Trials,
                Seed = parsed.Read(Seed, ValueForms.Whole(0, ulong.MaxValue)) ?? saved.Seed ?? options.Seed,
                Threads = (int?)parsed.Whole(Threads, 1, Limits.Threads),
                Method = (ChannelMethod?)parsed.Read(Method, RunTable.Methods) ?? RunTable.MethodOf(saved),
                Detectors =
                    named.Length > 0 ? TypedOptions.At(Detectors, () => DetectorCatalog.Check(named)) : saved.Detectors,
            }
        );
    }
}
