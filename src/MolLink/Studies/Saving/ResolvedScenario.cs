using System.Globalization;
using System.Text;
using MolLink.Channels;
using MolLink.Formats;
using MolLink.Formats.Text;
using MolLink.Formats.Toml;

namespace MolLink.Studies;

/// <summary>A run as its output folder alone can repeat it.</summary>
/// <param name="Text">The first point of the sweep, with its <c>[run]</c> table.</param>
/// <param name="Sweeps">As <c>--sweep</c> takes them.</param>
internal sealed record ResolvedScenario(string Text, string[] Sweeps)
{
    private const string NoFile = "default";

    public IEnumerable<string> SweepOptions => Sweeps.SelectMany(sweep => new[] { "--sweep", sweep });

    /// <summary>Copies the files that the scenarios read into the folder, and names the copies.</summary>
    public static ResolvedScenario Of(
        IReadOnlyList<Scenario> points,
        IEnumerable<string> sweeps,
        RunSettings settings,
        OutputFolder folder
    )
    {
        string Copies(string key, Func<Scenario, string?> file, Func<string, string> save)
        {
            IEnumerable<string> copies = points.Select(point => file(point) is { } path ? save(path) : NoFile);
            return $"{key}={string.Join(',', copies.Distinct())}";
        }

        string Repeated(string sweep) =>
            Entry.Split(sweep, "--sweep").Key switch
            {
                NetworkKeys.Sbml => Copies(NetworkKeys.Sbml, s => s.Receiver.Network?.Sbml, folder.SaveModel),
                ChannelFile.Key => Copies(ChannelFile.Key, s => s.Channel?.File, folder.SaveMeasurement),
                _ => sweep,
            };
        return new(TextOf(points[0], settings, folder), [.. sweeps.Select(Repeated)]);
    }

    /// <summary>
    /// The TOML of a scenario that is to be saved in the folder, beside copies of the files that it reads.
    /// </summary>
    /// <param name="scenario">Its paths start from the current folder.</param>
    /// <param name="settings">Its <c>[run]</c> table.</param>
    /// <param name="folder">Null for the current folder, where the paths hold as they are.</param>
    public static string TextOf(Scenario scenario, RunSettings settings, OutputFolder? folder)
    {
        string? model = scenario.Receiver.Network?.Sbml;
        if (folder is not null && model is not null)
        {
            model = folder.SaveModel(model);
        }

        if (folder is not null && scenario.Channel is { } measured)
        {
            scenario = scenario with { Channel = measured with { File = folder.SaveMeasurement(measured.File) } };
        }

        return ScenarioFile.ToToml(scenario, settings with { Version = Product.Version }, model);
    }

    /// <summary>The scenario, with the files that it names looked for in the folder.</summary>
    public ScenarioDocument DocumentIn(string folder) =>
        ScenarioDocument.Parse(Text, $"the scenario saved in {folder}", folder: folder);

    /// <summary>The paths of the copies in the folder that it reads.</summary>
    public IEnumerable<string> CopiesIn(string folder) =>
        Directory
            .EnumerateFiles(folder, "model*.xml")
            .Concat(Directory.EnumerateFiles(folder, "measured*.csv"))
            .Where(copy =>
                Sweeps.Append(Text).Any(text => text.Contains(Path.GetFileName(copy), StringComparison.Ordinal))
            );

    /// <summary>The sweeps for a command that is not run from the folder: a swept file is one of its copies.</summary>
    public ResolvedScenario From(string folder)
    {
        string InFull(string file) =>
            file == NoFile ? file : TomlValue.Quote(Path.GetFullPath(Path.Combine(folder, file)));
        string WithFullPaths(string sweep) =>
            sweep.Split('=', 2) is [(NetworkKeys.Sbml or ChannelFile.Key) and var key, var files]
                ? $"{key}={string.Join(',', files.Split(',').Select(InFull))}"
                : sweep;
        return this with { Sweeps = [.. Sweeps.Select(WithFullPaths)] };
    }

    /// <summary>
    /// Writes resolved.toml for a run of ber that has no results yet. While a run is extended, the old file stays
    /// with the old results that it describes.
    /// </summary>
    public void SaveAhead(OutputFolder folder)
    {
        string file = FileOfRun();
        string path = folder.PathOf(OutputFolder.ScenarioFile);
        bool isExtension =
            File.Exists(folder.PathOf("ber.csv"))
            && File.Exists(path)
            && ScenarioDocument.Parse(Text).Run is not { Trials: null, Errors: null }
            && WithoutItsEnd(HeldFile.ReadAllText(path)).SequenceEqual(WithoutItsEnd(file));
        if (!isExtension)
        {
            folder.Save(OutputFolder.ScenarioFile, file);
        }
    }

    /// <summary>For a run that is saved, and so must be read again.</summary>
    /// <exception cref="ScenarioException">Written in full, it is larger than a scenario may be.</exception>
    public ResolvedScenario Reopenable()
    {
        if (Encoding.UTF8.GetByteCount(FileOfRun()) <= ScenarioDocument.LargestFile)
        {
            return this;
        }

        string limit = ScenarioDocument.LargestFile.ToString("N0", CultureInfo.InvariantCulture);
        throw new ScenarioException(
            null,
            $"written in full, this scenario passes the limit of {limit} bytes, so it cannot be saved",
            "--out"
        );
    }

    public static string Heading(string work) => $"To repeat this {work}";

    public string CommandLine(string name, IEnumerable<string> options) =>
        ShellWords.Join(["mollink", name, OutputFolder.ScenarioFile, .. options, .. SweepOptions]);

    public string FileText(string command, string work) => $"# {Heading(work)}: {Printable.Line(command)}\n{Text}";

    /// <summary>The lines that an extension cannot change.</summary>
    private static IEnumerable<string> WithoutItsEnd(string file) =>
        TextFile
            .Normalise(file)
            .Split('\n')
            .Where(line => !line.StartsWith('#') && line.Split(" = ")[0] is not ("trials" or "errors" or "version"));

    private string FileOfRun() => FileText(CommandLine(SavedRun.Ber, []), "run");
}
