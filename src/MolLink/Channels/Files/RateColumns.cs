using MolLink.Formats.Csv;

namespace MolLink.Channels;

/// <summary>Tells a measured channel's columns of rates from its remarks, such as a dose of "10 nM".</summary>
/// <param name="Taken">From left to right.</param>
/// <param name="Doubtful">Those that are skipped, though they might have been meant as rates.</param>
internal sealed record RateColumns(int[] Taken, int[] Doubtful)
{
    /// <param name="csv">The table.</param>
    /// <param name="columns">Those that could hold rates.</param>
    /// <param name="fewest">How many the channel needs.</param>
    public static RateColumns Of(NumericCsv csv, int[] columns, int fewest)
    {
        int[] plain = [.. columns.Where(column => csv.Texts(column).Any(cell => CsvNumber.TryParse(cell, out _)))];

        // "1/s" is the unit of the plain column before it, and not a rate of 1.
        bool GivesUnits(int column) =>
            plain.Contains(column - 1) && UnitColumns.Follows(csv, column - 1, CsvMeasure.Rate);
        int[] others = [.. columns.Except(plain).Where(column => !GivesUnits(column))];
        int[] rates = [.. others.Where(column => Units(csv, column).Any(IsRate))];
        int[] measures = [.. others.Except(rates).Where(column => Units(csv, column).All(unit => unit is not null))];
        int[] unknown = [.. measures.Where(column => !Units(csv, column).All(unit => CsvUnit.IsKnown(unit!)))];
        int[] unsure = [.. rates, .. unknown];

        // Where plain numbers make a whole channel, "5 Hz" beside them may be the stirrer's, and "2b" a sample's name.
        if (plain.Length >= fewest)
        {
            int[] named = [.. unsure.Where(column => RateHeading.Of(csv, column).NamesRate)];
            return new([.. plain.Union(named).Order()], [.. unsure.Except(named).Order()]);
        }

        if (plain.Length + rates.Length >= fewest)
        {
            return new([.. plain.Union(rates).Order()], unknown);
        }

        // Reading these says what is wrong with their unit.
        return new([.. plain.Union(rates).Union(measures).Order()], []);
    }

    private static bool IsRate(string? unit) => unit is not null && CsvUnit.PerSecond(unit) is not null;

    /// <summary>Each once. Null stands for the cells that do not start with a number.</summary>
    private static IEnumerable<string?> Units(NumericCsv csv, int column) =>
        csv.Texts(column).Distinct().Select(UnitOf).Distinct();

    private static string? UnitOf(string cell) =>
        CsvNumber.TryParse(cell, out _, out ReadOnlySpan<char> unit) ? CsvUnit.Bare(unit.ToString()) : null;
}
