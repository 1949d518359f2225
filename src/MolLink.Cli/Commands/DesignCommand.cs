using System.CommandLine;
using MolLink.Reports;
using MolLink.Studies;

namespace MolLink.Cli;

internal static class DesignCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("design", "Constants of the circuit, with checks");
        var scenario = new ScenarioOptions(command);
        var output = new OutputOptions(command);
        Job<CircuitDesign> Prepare(ScenarioPoint point)
        {
            CircuitDesign design = point.Link.Design(terminal.Interrupt);
            return new(_ => design) { Warnings = result => result.Warnings, IsQuick = true };
        }

        command.SetAction(parsed =>
            new ScenarioRun<CircuitDesign>(parsed, scenario, output.Read(parsed, terminal), new DesignView())
            {
                Check = point => point.Model.CheckObservablesBeside(),
            }.Run(Prepare)
        );
        return command;
    }
}
