using System.CommandLine;
using MolLink.Reports;
using MolLink.Studies;

namespace MolLink.Cli;

internal static class DecodeCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("decode", "Decide from a recorded trace of X*");
        var scenario = new ScenarioOptions(command);
        var file = new Argument<string>("TRACE")
        {
            Description = "A CSV file of time and X*, or from simulate --events",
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
            first.Locating(() => DecodeRun.Decodable(first.Link.Scenario));
            RecordedTrace trace = Stage.Around("reading the trace", () => TraceFile.Load(path));
            if (
                output.Folder?.PathOf("decode.csv") is { } saved
                && File.Exists(saved)
                && Path.GetFullPath(saved).Equals(Path.GetFullPath(path), StringComparison.OrdinalIgnoreCase)
            )
            {
                throw new ScenarioException(
                    null,
                    $"the results would replace the trace \"{path}\"; name another folder",
                    "--out"
                );
            }

            return new ScenarioRun<DecodeResult>(parsed, scenario, output, new DecodeView())
            {
                Check = point => DecodeRun.Check(point.Model, trace, named),
            }.Run(point =>
            {
                var run = new DecodeRun(point.Model, trace, named);
                return new(_ => run.Run(terminal.Interrupt))
                {
                    Options =
                    [
                        Path.GetFullPath(path),
                        .. named.Length == 0 ? Array.Empty<string>() : [detectors.Name, string.Join(',', named)],
                    ],
                    Warnings = result => result.Notices,
                    UsesCircuit = true,
                    IsQuick = true,
                };
            });
        });
        return command;
    }
}
