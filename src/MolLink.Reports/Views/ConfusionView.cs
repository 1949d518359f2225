using MolLink.Formats;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>
/// Which symbol is decided when each is sent. With two symbols, the columns errors0 and errors1 already say it.
/// Rare errors that have only a bound have no matrix.
/// </summary>
internal static class ConfusionView
{
    private const string Name = "confusion";

    public static IEnumerable<Table> Data(ErrorRateResult result)
    {
        var table = new Table(Name, "detector", "time", "sent", "decided", "share");
        foreach (ErrorRate rate in result.Rates.Where(rate => rate.Symbols > 2))
        {
            for (int sent = 0; sent < rate.Symbols; sent++)
            {
                for (int decided = 0; decided < rate.Symbols; decided++)
                {
                    Cell share = RareView.IsBound(rate) ? Cell.Empty : rate.Confusion(sent, decided);
                    table.Add(rate.Detector, rate.Time, sent, decided, share);
                }
            }
        }

        return table.Rows.Count > 0 ? [table] : [];
    }

    /// <summary>Each detector's matrix at the last decision time.</summary>
    public static IEnumerable<TableBlock> Readable(ErrorRateResult result) =>
        Last(result)
            .Where(rate => !RareView.IsBound(rate))
            .Select(rate =>
            {
                int[] symbols = [.. Enumerable.Range(0, rate.Symbols)];
                var table = new Table(Name, ["sent", .. symbols.Select(symbol => Invariant($"decided {symbol}"))]);
                Array.ForEach(symbols, sent =>
                    table.Add([
                        sent,
                        .. symbols.Select(decided => (Cell)((Cell)rate.Confusion(sent, decided)).ToString(3)),
                    ])
                );
                return new TableBlock(table, Invariant($"Confusion matrix of {rate.Detector} at {rate.Time} s"));
            });

    private static IEnumerable<ErrorRate> Last(ErrorRateResult result) =>
        result.Rates.Where(rate => rate.Symbols > 2).GroupBy(rate => rate.Detector, (_, rates) => rates.Last());
}
