using System.CommandLine;
using MolLink.Channels;
using MolLink.Formats.Toml;
using MolLink.Studies;

namespace MolLink.Cli;

/// <summary>The scenario that a command works on, with <c>--set</c> and <c>--sweep</c>.</summary>
internal sealed class ScenarioOptions
{
    public ScenarioOptions(Command command, bool sweeps = true)
    {
        command.Add(Scenario);
        command.Add(Set);
        if (sweeps)
        {
            command.Add(Sweep);
        }
    }

    public Argument<string> Scenario { get; } =
        new("SCENARIO") { Description = "A TOML file, or a built-in scenario such as paper" };

    public Option<string[]> Set { get; } =
        new("--set") { HelpName = "table.key=value", Description = "Change a key of the scenario; may repeat" };

    public Option<string[]> Sweep { get; } =
        new("--sweep") { HelpName = "table.key=a,b,c", Description = "Run for each value of a key; may repeat" };

    public ScenarioDocument Document(ParseResult parsed) =>
        ScenarioDocument.Open(parsed.GetRequiredValue(Scenario)).With(parsed.GetValue(Set) ?? []);

    /// <summary>Every point of the sweep, checked.</summary>
    public ScenarioPoint[] Points(ParseResult parsed, CancellationToken interrupt) =>
        ScenarioPoint.AllOf(Document(parsed), parsed.GetValue(Sweep) ?? [], new ChannelCache(), interrupt);
}
