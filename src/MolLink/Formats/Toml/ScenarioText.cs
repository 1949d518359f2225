using System.Text.RegularExpressions;
using MolLink.Formats.Text;

namespace MolLink.Formats.Toml;

/// <summary>
/// Does to the text of a scenario what <c>--set</c> does to its meaning, and keeps its comments and layout.
/// </summary>
internal static partial class ScenarioText
{
    public static string With(string toml, params IEnumerable<string> settings)
    {
        string text = TextFile.Normalise(toml);
        _ = ScenarioDocument.Parse(text);
        foreach (Entry entry in settings.Select(setting => Entry.FromSetting(setting, Origin.Set)))
        {
            text = Displaced(entry).Aggregate(text, (sofar, key) => Put(sofar, key, null));
            text = Put(text, entry.Key, entry.Value is null ? null : Write(entry.Value));
        }

        return text;
    }

    /// <summary>The keys that cannot stand in a file beside this entry.</summary>
    private static IEnumerable<string> Displaced(Entry entry)
    {
        if (entry is { Key: ScenarioKeys.Kind, Value: { } kind })
        {
            Scenario blank = ScenarioKeys
                .All.First(key => key.Name == entry.Key)
                .Read(ScenarioKeys.Blank, kind, entry.Place);
            return ScenarioKeys
                .All.Where(key => ScenarioKey.TableOf(key.Name) == "transmitter" && !key.Applies(blank))
                .Select(key => key.Name);
        }

        return entry.Value is not null && ScenarioKeys.Rival(entry.Key) is { } rival ? [rival] : [];
    }

    private static string Write(TomlValue value)
    {
        if (value.Items is { } items)
        {
            return $"[{string.Join(", ", items.Select(Write))}]";
        }

        return Bare().IsMatch(value.Text) ? value.Text : TomlValue.Quote(value.Text);
    }

    private static string Put(string text, string key, string? value)
    {
        Spot[] spots = [.. Spots(text)];
        if (
            Array.Find(spots, spot =>
                spot.Item.Value is not null && KeyNames.Key(spot.Item.Key, spot.Item.Place) == key
            ) is
            { } found
        )
        {
            if (value is not null)
            {
                return Replace(text, found, value);
            }

            if (found.IsInline)
            {
                throw new ScenarioException(
                    key,
                    "this has to go, and stands inside braces; remove it by hand",
                    found.Item.Place
                );
            }

            return text[..found.LineStart] + text[Math.Min(text.Length, LineEnd(text, found.End) + 1)..];
        }

        if (value is null)
        {
            return text;
        }

        string table = ScenarioKey.TableOf(key),
            line = $"{TomlValue.Key(ScenarioKey.LeafOf(key))} = {value}";
        int header = Array.FindIndex(spots, spot =>
            spot.IsHeader && spot.Item.Key.Equals(table, StringComparison.OrdinalIgnoreCase)
        );
        if (table == "")
        {
            return $"{line}\n{text}";
        }

        if (header < 0)
        {
            return $"{text.TrimEnd('\n')}\n\n[{table}]\n{line}\n";
        }

        int tableEnd = spots
            .Skip(header + 1)
            .TakeWhile(spot => !spot.IsHeader)
            .Append(spots[header])
            .Max(spot => spot.End);
        return text.Insert(LineEnd(text, tableEnd), "\n" + line);
    }

    /// <summary>A comment after the value keeps its column where there is room.</summary>
    private static string Replace(string text, Spot spot, string value)
    {
        string rest = text[spot.End..],
            next = rest.TrimStart(' ');
        return text[..spot.Start]
            + (
                next.StartsWith('#') && rest.Length - next.Length > 1
                    ? $"{value} ".PadRight(text.Length - next.Length - spot.Start) + next
                    : value + rest
            );
    }

    private static IEnumerable<Spot> Spots(string text)
    {
        int[] lineStarts = [0, .. Enumerable.Range(1, text.Length).Where(at => text[at - 1] == '\n')];
        Dictionary<string, int> lineOf = [];
        string Place(int line)
        {
            string place = FormattableString.Invariant($"line {line}");
            lineOf[place] = line;
            return place;
        }

        int at = 0,
            inlineUntil = 0;
        foreach (TomlItem item in TomlReader.Read(text, Place))
        {
            int lineStart = lineStarts[lineOf[item.Place] - 1];
            bool isInline = lineStart < inlineUntil;
            if (!isInline && text.AsSpan(lineStart).TrimStart().StartsWith('['))
            {
                yield return new(item, lineStart, lineStart, lineStart, IsHeader: true, IsInline: false);
                continue;
            }

            at = Math.Min(text.Length, Find(text, Math.Max(at, lineStart), "=") + 1);
            at += text.AsSpan(at).Length - text.AsSpan(at).TrimStart().Length;
            int end = at + text.AsSpan(at..Find(text, at, isInline ? "#\n,}" : "#\n")).TrimEnd().Length;
            yield return new(item, lineStart, at, end, IsHeader: false, isInline);
            (at, inlineUntil) = item.Value is null
                ? (Math.Min(text.Length, at + 1), Math.Max(inlineUntil, end))
                : (end, inlineUntil);
        }
    }

    /// <summary>The first of these signs that is outside quotes and brackets, or else the end.</summary>
    private static int Find(string text, int from, string signs)
    {
        for (int at = from, depth = 0; at < text.Length; at++)
        {
            char c = text[at];
            if (depth <= 0 && signs.Contains(c, StringComparison.Ordinal))
            {
                return at;
            }

            depth += c switch
            {
                '[' or '{' => 1,
                ']' or '}' => -1,
                _ => 0,
            };
            at = Math.Max(at, EndOfCommentOrString(text, at));
        }

        return text.Length;
    }

    private static int LineEnd(string text, int from) =>
        text.IndexOf('\n', from) is >= 0 and var end ? end : text.Length;

    /// <summary>The place itself where neither starts there.</summary>
    private static int EndOfCommentOrString(string text, int at)
    {
        if (text[at] == '#')
        {
            return LineEnd(text, at);
        }

        if (!TomlTidier.IsQuote(text[at]))
        {
            return at;
        }

        string triple = new(text[at], 3);
        return text.AsSpan(at).StartsWith(triple, StringComparison.Ordinal)
            ? text.IndexOf(triple, at + 3, StringComparison.Ordinal) + 2
            : TomlTidier.ClosingQuote(text, at);
    }

    [GeneratedRegex(@"^(true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?)\z")]
    private static partial Regex Bare();

    /// <summary>Where an item's line starts, and where its value starts and ends.</summary>
    private sealed record Spot(TomlItem Item, int LineStart, int Start, int End, bool IsHeader, bool IsInline);
}
