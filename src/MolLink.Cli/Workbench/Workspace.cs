using MolLink.Channels;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;

namespace MolLink.Cli.Workbench;

/// <summary>
/// The scenario that the workbench was started on. Every text from a request becomes a scenario here, so that none
/// reads outside its folder.
/// </summary>
/// <param name="Name">Of the file or the built-in scenario.</param>
/// <param name="Toml">Its text, which may have faults: the page shows them.</param>
/// <param name="Folder">A full path; null for a built-in scenario.</param>
internal sealed record Workspace(string Name, string Toml, string? Folder)
{
    // The page asks several things of one text. Only the latest is kept, so that memory does not grow.
    private volatile Solved latest = new("", new ChannelCache());

    public static Workspace Open(string pathOrName)
    {
        if (File.Exists(pathOrName))
        {
            return new(
                Path.GetFileNameWithoutExtension(pathOrName),
                TextFile.Read(pathOrName, WorkbenchLimits.BodyBytes / 2),
                Path.GetDirectoryName(Path.GetFullPath(pathOrName))
            );
        }

        return BuiltInScenarios.Find(pathOrName) is { } name
            ? new(name, BuiltInScenarios.Text(name), null)
            : throw new ScenarioException(
                null,
                $"there is no file or built-in scenario \"{pathOrName}\"; {BuiltInScenarios.Nearest(pathOrName)}"
            );
    }

    /// <summary>Does some work on the scenario in a text, and gives any fault the line of its key.</summary>
    public T With<T>(string toml, Func<Link, RunSettings, T> work)
    {
        var document = ScenarioDocument.Parse(toml, folder: Folder);
        try
        {
            foreach (Entry file in document.Files)
            {
                Admit(file);
            }

            Scenario scenario = document.ToScenario();
            WorkbenchLimits.Check(scenario);
            Solved solved = latest = latest is var known && known.Toml == toml ? known : new(toml, new ChannelCache());
            return work(new Link(scenario, solved.Channels), document.Run);
        }
        catch (ScenarioException fault) when (fault.Place is null)
        {
            throw document.Locate(fault);
        }
    }

    /// <summary>A scenario as text, with the paths in it starting from the folder again.</summary>
    public string Write(Scenario scenario, RunSettings run) =>
        ScenarioFile.ToToml(
            scenario with
            {
                Channel = scenario.Channel is { } measured
                    ? measured with
                    {
                        File = Path.GetRelativePath(Folder!, measured.File),
                    }
                    : null,
            },
            run,
            scenario.Receiver.Network?.Sbml is { } sbml ? Path.GetRelativePath(Folder!, sbml) : null
        );

    private void Admit(Entry file)
    {
        if (Folder is null)
        {
            throw new ScenarioException(
                file.Key,
                "the workbench was started on a built-in scenario, so it reads no files; start it on a "
                    + "scenario in the folder of this file"
            );
        }

        string path = file.Value!.Text;
        string? within =
            path == "" || path.Contains('\0', StringComparison.Ordinal)
                ? null
                : Path.GetRelativePath(Folder, Path.GetFullPath(path));
        string[] steps = within?.Split(Path.DirectorySeparatorChar) ?? [];
        if (within is null || Path.IsPathRooted(within) || steps[0] == "..")
        {
            throw new ScenarioException(
                file.Key,
                "the workbench reads only files within the folder of the scenario that it was started on; "
                    + "copy this one there"
            );
        }

        string reached = Folder;
        foreach (string step in steps)
        {
            reached = Path.Combine(reached, step);
            if (new FileInfo(reached).LinkTarget is not null)
            {
                throw new ScenarioException(
                    file.Key,
                    $"the workbench follows no symbolic link, and \"{step}\" is one; copy the file into the "
                        + "scenario's folder"
                );
            }
        }
    }

    private sealed record Solved(string Toml, ChannelCache Channels);
}
