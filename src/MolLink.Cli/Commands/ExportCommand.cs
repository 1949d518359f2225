using System.CommandLine;
using MolLink.Studies;

namespace MolLink.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("export", "Print the receiver as SBML, with the arrival rate as its input");
        var scenario = new ScenarioOptions(command, sweeps: false);
        Option<string> symbol = TypedOptions.Text(
            "--symbol",
            "S",
            "The symbol that is sent, without a stream [default: 1]"
        );
        command.Add(symbol);
        command.SetAction(parsed =>
        {
            int? sent = (int?)parsed.Whole(symbol, 0, Limits.Symbols - 1);
            var point = new ScenarioPoint(new([]), scenario.Document(parsed), new(), terminal.Interrupt);
            string sbml = point.Locating(() => ExportRun.Write(point.Model, sent));
            foreach (string notice in point.Link.Notices.Concat(ExportRun.Notices(point.Model)))
            {
                terminal.Warn(notice);
            }

            terminal.Out.Write(sbml);
        });
        return command;
    }
}
