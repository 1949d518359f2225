using MolLink.Receivers;
using MolLink.Units;

namespace MolLink.Formats.Toml;

/// <summary>
/// Reads and writes the tables of a user's receiver, whose keys are the user's own names and keep their letter case.
/// </summary>
internal static class NetworkTables
{
    private static readonly ValueForm<ReactionRate> Rate = new(
        "a rate with its unit, such as \"0.1 /s\" or \"0.016 /(nM s)\"",
        ReadRate,
        rate => TomlValue.Quote(rate.ToString())
    );

    private static readonly ValueForm<IReadOnlyList<ReactionRate>> Rates = new(
        $"{Rate.Expected}, or the name of a constant; for <->, two of them in square brackets",
        value =>
            value.Items is { Count: 0 or > 2 }
                ? throw new FormatException($"{value} is not one rate or two")
                : [.. (value.Items ?? [value]).Select(Rate.Read)],
        rates => rates is [var only] ? Rate.Write(only) : $"[{string.Join(", ", rates.Select(Rate.Write))}]"
    );

    /// <summary>The key in its proper spelling, if it is in one of these tables.</summary>
    public static string? Key(string typed, string place)
    {
        string? table = NetworkKeys.Tables.FirstOrDefault(known =>
            known.Equals(ScenarioKey.TableOf(typed).Trim(), StringComparison.OrdinalIgnoreCase)
        );
        string leaf = ScenarioKey.LeafOf(typed).Trim();
        return table is null
            ? null
            : $"{table}.{(table == NetworkKeys.Reactions ? ReactionList.Read(leaf, place).ToString() : leaf)}";
    }

    /// <summary>Whether giving this key means that the receiver is the user's own.</summary>
    public static bool Defines(string key) =>
        key
            is NetworkKeys.Input
                or NetworkKeys.Output
                or NetworkKeys.OutputScale
                or NetworkKeys.Sbml
                or NetworkKeys.Amounts
                or NetworkKeys.ScaleToVoxel
        || NetworkKeys.Tables.Contains(ScenarioKey.TableOf(key));

    public static ReceiverNetwork Read(IEnumerable<Entry> entries)
    {
        return new()
        {
            Input = "",
            Output = "",
            Reactions =
            [
                .. Table(NetworkKeys.Reactions, Rates)
                    .Select(row => new ReceiverReaction(
                        row.Key,
                        row.Value[0],
                        row.Value is [_, var reverse] ? reverse : null
                    )),
            ],
            Constants = Table(NetworkKeys.Constants, Rate),
            Parameters = Table(NetworkKeys.Parameters, ValueForms.Number),
            Initial = Table(NetworkKeys.Initial, ValueForms.Amount),
            Report = Table(NetworkKeys.Report, ValueForms.Text),
        };

        Dictionary<string, T> Table<T>(string table, ValueForm<T> form) =>
            entries
                .Where(entry => entry.Value is not null && ScenarioKey.TableOf(entry.Key) == table)
                .ToDictionary(
                    entry => ScenarioKey.LeafOf(entry.Key),
                    entry => form.ReadAt(entry.Value!, entry.Key, entry.Place)
                );
    }

    /// <summary>Dotted keys, with the name in quotes where TOML needs them, and their values.</summary>
    public static IEnumerable<(string Key, string Value)> Write(ReceiverNetwork own)
    {
        return
        [
            .. own.Reactions.Select(reaction =>
                Row(
                    NetworkKeys.Reactions,
                    Equation.Parse(reaction.Equation).ToString(),
                    Rates.Write(reaction.Reverse is { } back ? [reaction.Rate, back] : [reaction.Rate])
                )
            ),
            .. own.Constants.Select(row => Row(NetworkKeys.Constants, row.Key, Rate.Write(row.Value))),
            .. own.Parameters.Select(row => Row(NetworkKeys.Parameters, row.Key, ValueForms.Number.Write(row.Value))),
            .. own.Initial.Select(row => Row(NetworkKeys.Initial, row.Key, ValueForms.Amount.Write(row.Value))),
            .. own.Report.Select(row => Row(NetworkKeys.Report, row.Key, TomlValue.Quote(row.Value))),
        ];

        static (string, string) Row(string table, string name, string value) =>
            ($"{table}.{TomlValue.Key(name)}", value);
    }

    private static ReactionRate ReadRate(TomlValue value)
    {
        string text = ValueForms.Text.Read(value).Trim();
        if (Equation.IsName(text))
        {
            return ReactionRate.Named(text);
        }

        if (!Quantity.TryParse(text, out Quantity quantity, out string? problem))
        {
            throw new FormatException($"{value} {problem}");
        }

        for (int order = 0; order <= Limits.ReactionOrder; order++)
        {
            if (quantity.Dimension == ReactionRate.Molecules(0, order).Dimension)
            {
                return ReactionRate.Molecules(quantity.Value, order);
            }

            if (quantity.In(Dimension.RateConstant(order)) is { } constant)
            {
                return ReactionRate.Nanomolar(constant, order);
            }
        }

        throw new FormatException(
            quantity.Dimension == Dimension.None
                ? $"{value} has no unit"
                : $"{value} has the wrong kind of unit, that of {quantity.Dimension}"
        );
    }
}
