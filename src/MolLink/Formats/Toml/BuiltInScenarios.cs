using MolLink.Formats.Text;

namespace MolLink.Formats.Toml;

/// <summary>The files of the repository's scenarios folder, which the library carries.</summary>
internal static class BuiltInScenarios
{
    private const string Folder = "scenarios/";
    private const string Extension = ".toml";

    private static readonly Dictionary<string, string> Resources = typeof(BuiltInScenarios)
        .Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
        .ToDictionary(resource => resource[Folder.Length..^Extension.Length].Replace('\\', '/'));

    /// <summary>Such as <c>paper</c>; one in a subfolder is <c>folder/name</c>.</summary>
    public static IReadOnlyList<string> Names => [.. Resources.Keys.Order(StringComparer.Ordinal)];

    /// <summary>The proper spelling of a name that was typed in any letter case, or null.</summary>
    public static string? Find(string name) =>
        Resources.Keys.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The file, with its comments.</summary>
    /// <exception cref="ScenarioException">There is none of this name.</exception>
    public static string Text(string name)
    {
        string known = Find(name)
            ?? throw new ScenarioException(
                null,
                $"there is no built-in scenario \"{Spelling.Excerpt(name)}\"; {Nearest(name)}"
            );
        using var reader = new StreamReader(
            typeof(BuiltInScenarios).Assembly.GetManifestResourceStream(Resources[known])!
        );
        return TextFile.Normalise(reader.ReadToEnd());
    }

    /// <summary>The end of a message about an unknown name.</summary>
    public static string Nearest(string name)
    {
        IEnumerable<string> nearest = Spelling.ByNearness(Path.GetFileNameWithoutExtension(name), Names).Take(5);
        return $"the nearest built-in ones are {string.Join(", ", nearest)}";
    }
}
