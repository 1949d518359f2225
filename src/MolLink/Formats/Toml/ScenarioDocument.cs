using System.Globalization;
using MolLink.Formats.Text;

namespace MolLink.Formats.Toml;

/// <summary>A scenario as it was typed, with the place of every key. It is immutable.</summary>
internal sealed class ScenarioDocument
{
    /// <summary>In bytes.</summary>
    public const int LargestFile = 1_000_000;

    /// <summary>The latest <c>format</c> that this release reads, and the one that it writes.</summary>
    public const int Format = 1;

    private readonly string? source;
    private readonly string name;
    private readonly Dictionary<string, string> tablePlaces;
    private readonly Dictionary<string, Entry> entries;

    private ScenarioDocument(
        string? source,
        string name,
        Dictionary<string, string> tablePlaces,
        Dictionary<string, Entry> entries
    )
    {
        (this.source, this.name, this.tablePlaces, this.entries) = (source, name, tablePlaces, entries);
        foreach (var entry in entries.Values)
        {
            Run = entry.Value is null ? Run : Run.With(entry.Key, entry.Value, entry.Place);
        }
    }

    /// <summary>The <c>[run]</c> table; all null without one.</summary>
    public RunSettings Run { get; } = new();

    /// <summary>The entries that name a file. None is opened before <see cref="ToScenario"/>.</summary>
    public IEnumerable<Entry> Files =>
        ScenarioKeys.Paths.Select(entries.GetValueOrDefault).OfType<Entry>().Where(entry => entry.Value is not null);

    /// <summary>Opens the file at this path if there is one, and else the built-in scenario of this name.</summary>
    public static ScenarioDocument Open(string pathOrName)
    {
        if (!File.Exists(pathOrName) && BuiltInScenarios.Find(pathOrName) is { } builtIn)
        {
            return Parse(BuiltInScenarios.Text(builtIn), $"{builtIn} (built-in)", builtIn);
        }

        if (!Path.Exists(pathOrName))
        {
            string hint = File.Exists(pathOrName + ".toml")
                ? $"did you mean {pathOrName}.toml?"
                : BuiltInScenarios.Nearest(pathOrName);
            throw new ScenarioException(null, $"there is no file or built-in scenario \"{pathOrName}\"; {hint}");
        }

        return Parse(
            TextFile.Read(pathOrName, LargestFile),
            pathOrName,
            Path.GetFileNameWithoutExtension(pathOrName),
            Path.GetDirectoryName(pathOrName)
        );
    }

    /// <param name="toml">The text of a scenario.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="name">The scenario's name, unless it gives its own.</param>
    /// <param name="folder">Where the paths in it start from.</param>
    public static ScenarioDocument Parse(string toml, string? source = null, string? name = null, string? folder = null)
    {
        if (toml.Length > LargestFile)
        {
            throw TextFile.TooLarge(source ?? "scenario", LargestFile);
        }

        var items = TomlReader.Read(TextFile.Normalise(toml), line =>
            (source is null ? "line " : source + ":") + line.ToString(CultureInfo.InvariantCulture)
        );

        // First, because a later format may have keys that are unknown here.
        if (
            items.FirstOrDefault(item => item.Key.Equals(KeyNames.Format, StringComparison.OrdinalIgnoreCase)) is
            { } format
        )
        {
            CheckFormat(format.Value, format.Place);
        }

        Dictionary<string, string> tablePlaces = [];
        Dictionary<string, Entry> entries = [];
        foreach (var (typed, value, place) in items)
        {
            if (value is null)
            {
                tablePlaces.TryAdd(KeyNames.Table(typed, place), place);
            }
            else if (KeyNames.Key(typed, place) is var key && !entries.TryAdd(key, new(key, value, place, Origin.File)))
            {
                throw new ScenarioException(
                    key,
                    $"this key is given twice, first at {entries[key].Place}; remove one",
                    place
                );
            }
        }

        foreach (string key in ScenarioKeys.Paths)
        {
            if (
                folder is not null
                && entries.GetValueOrDefault(key) is { Value: { Items: null, Text.Length: > 0 } path } file
            )
            {
                entries[key] = file with { Value = new(Path.Combine(folder, path.Text)) };
            }
        }

        return new(source, name ?? ScenarioKeys.Blank.Name, tablePlaces, entries);
    }

    /// <summary>With settings of the form <c>table.key=value</c>. Of two for one key, the later stands.</summary>
    public ScenarioDocument With(params IEnumerable<string> settings) => With(settings, Origin.Set);

    /// <summary>At one point of a sweep.</summary>
    public ScenarioDocument With(SweepPoint point) => With(point.Settings, Origin.Sweep);

    /// <summary>The checked scenario.</summary>
    /// <exception cref="ScenarioException">With the place of the fault.</exception>
    public Scenario ToScenario()
    {
        try
        {
            return ScenarioReader.Read(ScenarioKeys.Blank with { Name = name }, entries);
        }
        catch (ScenarioException fault) when (fault.Place is null)
        {
            throw Locate(fault);
        }
    }

    /// <summary>
    /// The same error with its place: the line or setting that gave its key, or else the line of the key's table, or
    /// else the file.
    /// </summary>
    public ScenarioException Locate(ScenarioException fault)
    {
        if (fault.Place is not null)
        {
            return fault;
        }

        string key = fault.Key ?? "";
        string? place = entries.GetValueOrDefault(key)?.Place
            ?? tablePlaces.GetValueOrDefault(key.Split('.')[0])
            ?? source;
        return new(fault.Key, fault.Reason, place);
    }

    private static void CheckFormat(TomlValue? value, string place)
    {
        var form = ValueForms.Whole(1, ulong.MaxValue) with { Expected = FormattableString.Invariant($"{Format}") };
        if (value is not null && form.ReadAt(value, KeyNames.Format, place) is > Format and var format)
        {
            throw new ScenarioException(
                KeyNames.Format,
                FormattableString.Invariant($"format {format} is from a later release of MolLink, ")
                    + FormattableString.Invariant($"and this one reads format {Format}; update MolLink"),
                place
            );
        }
    }

    private ScenarioDocument With(IEnumerable<string> settings, Origin origin)
    {
        Dictionary<string, Entry> changed = new(entries);
        foreach (string setting in settings)
        {
            var entry = Entry.FromSetting(setting, origin);
            CheckFormat(entry.Key == KeyNames.Format ? entry.Value : null, entry.Place);
            if (
                entry.Value is null
                && !changed.ContainsKey(entry.Key)
                && NetworkKeys.Tables.Contains(ScenarioKey.TableOf(entry.Key))
            )
            {
                throw new ScenarioException(entry.Key, "the scenario has no such entry to leave out", entry.Place);
            }

            changed[entry.Key] = entry;
        }

        return new(source, name, tablePlaces, changed);
    }
}
