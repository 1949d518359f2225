using MolLink.Formats.Text;

namespace MolLink.Formats.Toml;

/// <summary>
/// Finds the key or table that was typed, in any letter case and with - for _, or says which is nearest.
/// </summary>
internal static class KeyNames
{
    public const string Format = "format";

    private static readonly string[] Keys = [Format, .. ScenarioKeys.All.Select(key => key.Name), .. RunSettings.Keys];
    private static readonly string[] Tables =
    [
        .. Keys.Select(ScenarioKey.TableOf).Where(table => table.Length > 0).Distinct(),
        .. NetworkKeys.Tables,
        OptimizeSettings.RangesTable,
    ];

    public static string Key(string typed, string place) =>
        Find(Keys, typed)
        ?? NetworkTables.Key(typed, place)
        ?? OptimizeTable.Key(typed)
        ?? throw new ScenarioException(Spelling.Excerpt(typed), WhyNotAKey(typed), place);

    public static string Table(string typed, string place) =>
        Find(Tables, typed)
        ?? throw new ScenarioException(
            Spelling.Excerpt(typed),
            Find(Keys, typed) is null
                ? $"unknown table; the nearest is [{Spelling.ByNearness(typed, Tables).First()}]"
                : "this is a key, not a table; write key = value",
            place
        );

    private static string? Find(string[] names, string typed)
    {
        string plain = typed.Trim().Replace('-', '_');
        return Array.Find(names, name => name.Equals(plain, StringComparison.OrdinalIgnoreCase));
    }

    private static string WhyNotAKey(string typed)
    {
        if (Find([.. NetworkKeys.Tables], ScenarioKey.LeafOf(typed)) is { } own)
        {
            return $"this is a table; write [{own}] on a line of its own, "
                + "and its entries below it as in `mollink new ligand-receptor`";
        }

        if (Find([OptimizeSettings.RangesTable], typed) is { } ranges)
        {
            return $"this is a table; give the range of one constant, as in {ranges}.g0 = [\"1 /s\", \"10 /s\"]";
        }

        if (Find(Tables, typed) is { } named)
        {
            string example = Keys.First(key => ScenarioKey.TableOf(key) == named);
            return $"this is a table; give one of its keys, such as {example}";
        }

        string leaf = ScenarioKey.LeafOf(typed);
        string? table = Find(Tables, ScenarioKey.TableOf(typed));

        // A right key under the wrong header is as likely as a slip of the finger, so the table only breaks ties.
        string nearest = Keys.OrderBy(key => Spelling.Distance(leaf, ScenarioKey.LeafOf(key)))
            .ThenBy(key => Spelling.Distance(typed, key))
            .First();
        int distance = Spelling.Distance(leaf, ScenarioKey.LeafOf(nearest));
        if (table is null || distance <= leaf.Length / 3)
        {
            string home = ScenarioKey.TableOf(nearest) is { Length: > 0 } header
                ? $"under [{header}]"
                : "above the first table";
            return $"unknown key; the nearest is {nearest}"
                + (ScenarioKey.TableOf(nearest) == table ? "" : $", which goes {home}");
        }

        string[] siblings = [.. Keys.Where(key => ScenarioKey.TableOf(key) == table)];
        return $"unknown key; the nearest is {Spelling.ByNearness(typed, siblings).First()}, "
            + $"and [{table}] takes {string.Join(", ", siblings.Select(ScenarioKey.LeafOf))}";
    }
}
