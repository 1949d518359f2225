using System.CommandLine;
using MolLink.Cli.Workbench;

namespace MolLink.Cli;

internal static class ServeCommand
{
    private const int UsualPort = 5170;

    public static Command Create(Terminal terminal)
    {
        var scenario = new Argument<string>("SCENARIO")
        {
            Description = "A TOML file, or a built-in scenario, to start from",
            DefaultValueFactory = _ => "paper",
        };
        Option<string> port = TypedOptions.Text("--port", "N", $"0 picks a free one [default: {UsualPort}]");
        var command = new Command("serve", "The workbench, for a browser on this computer") { scenario, port };
        command.SetAction(parsed =>
            Serve(
                (int)(parsed.Whole(port, 0, ushort.MaxValue) ?? UsualPort),
                Workspace.Open(parsed.GetRequiredValue(scenario)),
                terminal
            )
        );
        return command;
    }

    private static int Serve(int port, Workspace workspace, Terminal terminal)
    {
        WorkbenchServer
            .ServeAsync(workspace, port, terminal, address =>
            {
                terminal.Out.WriteLine($"The workbench is at {address}");
                terminal.Out.Flush();
                terminal.Say("Open that in a browser. Ctrl-C stops it.");
            })
            .GetAwaiter()
            .GetResult();
        return ExitCode.Interrupted;
    }
}
