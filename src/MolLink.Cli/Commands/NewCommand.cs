using System.CommandLine;
using MolLink.Formats.Toml;

namespace MolLink.Cli;

internal static class NewCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME")
        {
            Description = "The built-in scenario to start from",
            DefaultValueFactory = _ => "paper",
        };
        Option<bool> list = TypedOptions.Switch("--list", "Print the names of the built-in scenarios");
        var command = new Command("new", "Print a commented scenario to start from") { name, list };
        command.SetAction(parsed =>
            terminal.Out.Write(
                parsed.GetValue(list)
                    ? string.Concat(BuiltInScenarios.Names.Select(known => known + "\n"))
                    : BuiltInScenarios.Text(parsed.GetRequiredValue(name))
            )
        );
        return command;
    }
}
