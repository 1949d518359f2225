using MolLink.Formats.Csv;
using static System.FormattableString;

namespace MolLink.Channels;

/// <summary>Says which column is which symbol, in a measured channel that has a column for each.</summary>
internal static class SymbolColumns
{
    /// <summary>The column of symbol 0, then of 1, and so on.</summary>
    /// <param name="csv">The table.</param>
    /// <param name="columns">Those whose cells could be rates.</param>
    /// <param name="time">The column of times.</param>
    /// <param name="fewest">How many symbols the channel needs.</param>
    /// <param name="notices">Is told of columns that are skipped, or taken in doubt.</param>
    public static int[] Of(NumericCsv csv, int[] columns, int time, int fewest, List<string>? notices)
    {
        int[] named = [.. columns.Where(column => RateHeading.Of(csv, column).NamesRate)];
        int[] labelled = [.. columns.Where(column => RateHeading.Of(csv, column).StartsWithRate)];

        // "rate0_sd" gives way to "rate0", and one such heading alone does not outweigh "response".
        int[] rates = named.Length >= fewest ? named : labelled;
        if (named.Length >= fewest || labelled.Length >= Math.Max(2, fewest))
        {
            notices?.AddRange(
                columns
                    .Except(rates)
                    .Select(column =>
                        $"{csv.NameOf(column)} of {ChannelFile.Key} is skipped, since other headings name the rates; "
                        + "if it holds rates too, head it as they are"
                    )
            );
            return InOrder(csv, rates);
        }

        // Position decides, though a column before time is often a row number.
        bool IsOdd(int column) => named.Length > 0 ? !labelled.Contains(column) : column < time && columns[^1] > time;
        int[] ordered = InOrder(csv, columns);
        notices?.AddRange(
            ordered
                .Index()
                .Where(symbol => IsOdd(symbol.Item))
                .Select(symbol =>
                    Invariant($"{csv.NameOf(symbol.Item)} of {ChannelFile.Key} is taken as symbol {symbol.Index}; ")
                    + "to say which columns hold rates, head them rate0, rate1 and so on"
                )
        );
        return ordered;
    }

    // Headings such as "rate1, rate0" say which symbol is which; otherwise position does.
    private static int[] InOrder(NumericCsv csv, int[] columns)
    {
        string Digits(int column) => string.Concat(RateHeading.Of(csv, column).Stem.Where(char.IsAsciiDigit));
        string[] numbers = [.. columns.Select(Digits)];
        int[] places = [.. columns.Select((_, symbol) => Array.IndexOf(numbers, Invariant($"{symbol}")))];
        return places.Contains(-1) ? columns : [.. places.Select(place => columns[place])];
    }
}
