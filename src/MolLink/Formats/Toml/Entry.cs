using MolLink.Formats.Text;

namespace MolLink.Formats.Toml;

/// <summary>Where a value comes from. A later origin wins over an earlier one.</summary>
internal enum Origin
{
    File,
    Set,
    Sweep,
}

/// <summary>A known key with its value as typed. Without a value, the key counts as left out.</summary>
internal sealed record Entry(string Key, TomlValue? Value, string Place, Origin Origin)
{
    /// <summary>Reads <c>table.key=value</c> from the command line.</summary>
    public static Entry FromSetting(string setting, Origin origin)
    {
        string place = PlaceOf(setting, origin);
        var (key, text) = Split(setting, place);
        return new(
            key,
            text.Equals("default", StringComparison.OrdinalIgnoreCase) ? null : ValueOf(key, text, place),
            place,
            origin
        );
    }

    public static string PlaceOf(string setting, Origin origin) =>
        $"{(origin == Origin.Sweep ? "--sweep" : "--set")} {Spelling.Excerpt(setting)}";

    /// <summary>The key in its proper spelling, and the text after the equals sign.</summary>
    public static (string Key, string Text) Split(string setting, string place)
    {
        if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } typed, var text])
        {
            throw new ScenarioException(null, "expected table.key=value, such as design.H_M0=333nM", place);
        }

        string key = KeyNames.Key(typed, place);
        if (setting.Length > ScenarioDocument.LargestFile)
        {
            throw TextFile.TooLarge(place, ScenarioDocument.LargestFile);
        }

        if (text.Length == 0)
        {
            throw new ScenarioException(key, "the value after = is missing", place);
        }

        return (key, text);
    }

    private static TomlValue ValueOf(string key, string text, string place)
    {
        if (text[0] != '[' && !TomlTidier.IsQuote(text[0]))
        {
            return new(text);
        }

        string line = $"{TomlValue.Key(ScenarioKey.LeafOf(key))} = {TextFile.Normalise(text)}";
        if (TomlReader.Read(line, _ => place) is not [{ Value: { } value }])
        {
            throw new ScenarioException(key, "expected one value", place);
        }

        return value;
    }
}
