using System.CommandLine;
using System.CommandLine.Help;
using MolLink.Formats;
using MolLink.Formats.Text;

namespace MolLink.Cli;

/// <summary>
/// The <c>mollink</c> command: finds the subcommand, runs it, and turns what goes wrong into one message and an exit
/// code.
/// </summary>
internal static class Tool
{
    public static Command Commands(Terminal terminal) =>
        new("mollink", "Design and exactly simulate molecular-communication receivers. Start with: mollink ber paper")
        {
            new HelpOption(),
            new Option<bool>("--version") { Description = "Show the version" },
            NewCommand.Create(terminal),
            DesignCommand.Create(terminal),
            ChannelCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            BerCommand.Create(terminal),
            MergeCommand.Create(terminal),
            OptimizeCommand.Create(terminal),
            DecodeCommand.Create(terminal),
            ExportCommand.Create(terminal),
            ReproduceCommand.Create(terminal),
            ServeCommand.Create(terminal),
        };

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            int code = LiveDisplay.Around(terminal, live => Dispatch(args, live));
            terminal.Out.Flush();
            return code;
        }
        catch (ScenarioException fault)
        {
            return Fail(terminal, fault.Message, ExitCode.BadInput);
        }
        catch (OperationCanceledException) when (terminal.Interrupt.IsCancellationRequested)
        {
            terminal.Say("Interrupted.");
            return ExitCode.Interrupted;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Fail(terminal, fault.Message, ExitCode.Failure);
        }
        catch (OutOfMemoryException)
        {
            return Fail(
                terminal,
                "out of memory; use a smaller lattice, fewer decision times or fewer threads",
                ExitCode.Failure
            );
        }
        catch (Exception fault)
        {
            terminal.Error.WriteLine(
                $"error: this is a fault in MolLink {Product.Version}; please report it, with the command "
                    + $"and this text:\n{fault}"
            );
            return ExitCode.Failure;
        }
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        if (args is ["--version"])
        {
            terminal.Out.WriteLine(Product.Version);
            return ExitCode.Success;
        }

        string[] words = args switch
        {
            [] => ["--help"],
            ["help", .. var rest] => [.. rest, "--help"],
            _ => args,
        };
        ParseResult parsed = Commands(terminal)
            .Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        return parsed.Action is not HelpAction && Misuse(parsed) is { } misuse
            ? Fail(terminal, misuse, ExitCode.BadInput)
            : parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
    }

    private static string? Misuse(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command.Subcommands.Count > 0)
        {
            string names = string.Join(", ", command.Subcommands.Select(known => known.Name));
            return parsed.UnmatchedTokens is [var typed, ..]
                ? $"there is no command \"{Spelling.Excerpt(typed)}\"; the nearest is "
                    + $"{Spelling.ByNearness(typed, command.Subcommands.Select(known => known.Name)).First()}, of "
                    + $"{names}"
                : $"name a command: {names}";
        }

        // The parser takes an unknown option for the scenario when it comes first.
        IEnumerable<string> loose = command
            .Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        string see = $"see mollink {command.Name} --help";
        if (loose.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
        {
            string nearest = Spelling
                .ByNearness(
                    unknown.Split('=')[0],
                    command.Options.Where(option => !option.Hidden).Select(option => option.Name).Append("--help")
                )
                .First();
            return $"{command.Name} has no option {Spelling.Excerpt(unknown)}; the nearest is {nearest}; {see}";
        }

        if (parsed.UnmatchedTokens is [var extra, ..])
        {
            return $"\"{Spelling.Excerpt(extra)}\" was not expected; put quotes round a value with a space, as "
                + $"in --set \"decision.until=300 s\"; {see}";
        }

        return parsed.Errors is [var first, ..]
            ? $"{MissingArgument(parsed) ?? first.Message.TrimEnd('.')}; {see}"
            : null;
    }

    private static string? MissingArgument(ParseResult parsed) =>
        parsed.CommandResult.Command.Arguments.FirstOrDefault(argument =>
            argument.Arity.MinimumNumberOfValues > (parsed.GetResult(argument)?.Tokens.Count ?? 0)
        )
            is { } missing
            ? $"{missing.Name} is missing: {char.ToLowerInvariant(missing.Description![0])}{missing.Description[1..]}"
            : null;

    private static int Fail(Terminal terminal, string message, int code)
    {
        terminal.Say($"error: {message}");
        return code;
    }
}
