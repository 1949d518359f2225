using System.CommandLine;
using MolLink.Reports;

namespace MolLink.Cli;

internal static class ChannelCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("channel", "What reaches the receiver, without simulating");
        var scenario = new ScenarioOptions(command);
        var output = new OutputOptions(command);
        command.SetAction(parsed =>
            new ScenarioRun<LinkArrivals>(parsed, scenario, output.Read(parsed, terminal), new ChannelView()).Run(
                point =>
                {
                    var channel = new LinkArrivals(point.Model, point.Link.Channel(terminal.Interrupt));
                    return new(_ => channel) { IsQuick = true };
                }
            )
        );
        return command;
    }
}
