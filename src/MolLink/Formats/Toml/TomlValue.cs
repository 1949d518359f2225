using System.Globalization;
using System.Text;
using MolLink.Formats.Text;

namespace MolLink.Formats.Toml;

/// <summary>
/// A list, or else the text of one value. The key decides what the text means, so 20, 20.0 and "20" read alike.
/// </summary>
internal sealed record TomlValue(string Text, IReadOnlyList<TomlValue>? Items = null)
{
    /// <summary>Any text as a TOML string on one line.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var rune in text.EnumerateRunes())
        {
            quoted.Append(
                rune.Value switch
                {
                    '"' or '\\' => "\\" + rune.ToString(),
                    _ when Rune.IsControl(rune)
                            || rune.Value is 0x2028 or 0x2029 or 0xFEFF or 0xFFFD or 0xFFFE or 0xFFFF => "\\u"
                        + rune.Value.ToString("X4", CultureInfo.InvariantCulture),
                    _ => rune.ToString(),
                }
            );
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>Any text as one part of a key.</summary>
    public static string Key(string name) =>
        name.Length > 0 && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') ? name : Quote(name);

    /// <summary>For a message.</summary>
    public override string ToString()
    {
        if (Items is null)
        {
            return $"\"{Spelling.Excerpt(Text)}\"";
        }

        IEnumerable<string> items = Items.Select(item => item.Items is null ? item.Text : "[...]");
        return $"[{Spelling.Excerpt(string.Join(", ", items))}]";
    }
}
