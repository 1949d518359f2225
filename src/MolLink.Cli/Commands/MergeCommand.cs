using System.CommandLine;
using MolLink.Formats.Text;
using MolLink.Studies;

namespace MolLink.Cli;

internal static class MergeCommand
{
    public static Command Create(Terminal terminal)
    {
        var places = new Argument<string[]>("SHARDS")
        {
            Description = "The folders that the shards were saved in, or their files",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("merge", "Join the shards of a ber run, and give its results") { places };
        var outputs = new OutputOptions(command, savesRuns: true);
        command.SetAction(parsed => Run(outputs.Read(parsed, terminal), parsed.GetRequiredValue(places)));
        return command;
    }

    private static int Run(Output output, string[] places)
    {
        var shards = new ShardSet(places.SelectMany(ShardFiles.At));
        if (output.Folder is not null)
        {
            return Merge(shards, output);
        }

        // Without --out, shards that share a folder are merged in it.
        if (places is [var only] && ShardFiles.In(only).Any())
        {
            return Merge(shards, output with { Folder = new OutputFolder(only) });
        }

        string temporary = Directory.CreateTempSubdirectory("mollink").FullName;
        try
        {
            return Merge(shards, output with { Folder = new OutputFolder(temporary), SavesResults = false });
        }
        finally
        {
            HeldFile.Change(() => Directory.Delete(temporary, recursive: true));
        }
    }

    private static int Merge(ShardSet shards, Output output)
    {
        shards.MergeInto(output.Folder!);
        return BerCommand.Finish(output.Terminal, output, shards.Resolved.From(output.Folder!.Name));
    }
}
