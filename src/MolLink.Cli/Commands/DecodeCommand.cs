using System.CommandLine;
using MolLink.Reports;
using MolLink.Studies;

namespace MolLink.Cli;

internal static class DecodeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("decode", "Decide from a recorded trace of the receiver");
        var scenario = new ScenarioOptions(command);
        var file = new Argument<string>("TRACE")
        {
            Description = "A CSV file of times and counts, or from simulate --events",
        };
        var detectors = new Option<string[]>("--detectors")
        {
            HelpName = "a,b",
            Description = $"Any of {string.Join(", ", DetectorCatalog.Names)} [default: those that the trace can feed]",
        };
        command.Add(file);
        command.Add(detectors);
        var options = new OutputOptions(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            string[] named = TypedOptions.At(detectors, () =>
                DetectorCatalog.Check((parsed.GetValue(detectors) ?? []).SelectMany(list => list.Split(',')))
            );
            Output output = options.Read(parsed, terminal);
            ScenarioPoint first = scenario.Points(parsed, terminal.Interrupt)[0];
            first.Locating(() => DecodeRun.Compile(first.Model, named));
            RecordedTrace trace = Stage.Around("reading the trace", () => TraceFile.Load(path));
            KeepTraceSafe(path, output);
            string[] typed = named.Length == 0 ? [] : [detectors.Name, string.Join(',', named)];
            DecodeRun Prepare(ScenarioPoint point) => new(point.Model, trace, named);
            return new ScenarioRun<DecodeResult>(parsed, scenario, output, new DecodeView())
            {
                Check = point => Prepare(point),
            }.Run(point =>
                new(_ => Prepare(point).Run(terminal.Interrupt))
                {
                    Options = [Path.GetFullPath(path), .. typed],
                    Warnings = result => result.Notices,
                    UsesCircuit = true,
                    IsQuick = true,
                }
            );
        });
        return command;
    }

    private static void KeepTraceSafe(string path, Output output)
    {
        if (output.Folder?.PathOf("decode.csv") is not { } saved || !File.Exists(saved))
        {
            return;
        }

        if (Path.GetFullPath(saved).Equals(Path.GetFullPath(path), StringComparison.OrdinalIgnoreCase))
        {
            string reason = $"the results would replace the trace \"{path}\"; name another folder";
            throw new ScenarioException(null, reason, "--out");
        }
    }
}
