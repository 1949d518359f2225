using System.CommandLine;
using MolLink.Formats.Sbml.Export;
using MolLink.Studies;

namespace MolLink.Cli;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("export", "Print the receiver as SBML, with the arrival rate as its input");
        var scenario = new ScenarioOptions(command, sweeps: false);
        Option<string> symbol = TypedOptions.Text("--symbol", "S", "The symbol that is sent [default: 1]");
        command.Add(symbol);
        command.SetAction(parsed =>
        {
            int sent = (int)(parsed.Whole(symbol, 0, Limits.Symbols - 1) ?? 1);
            var point = new ScenarioPoint(new([]), scenario.Document(parsed), new(), terminal.Interrupt);
            string sbml = point.Locating(() => point.Link.ToSbml(sent, terminal.Interrupt));
            foreach (string notice in point.Link.Notices)
            {
                terminal.Warn(notice);
            }

            if (point.Model.Channel.StartsSteady)
            {
                terminal.Warn(
                    FormattableString.Invariant(
                        $"medium.start: SBML has no random start, so the input's steady count arrives in the first {ArrivalText.Burst:0e0} s"
                    )
                );
            }

            terminal.Out.Write(sbml);
        });
        return command;
    }
}
