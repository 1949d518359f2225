using MolLink.Formats;

namespace MolLink.Reports;

/// <summary>How each rare error rate was found.</summary>
internal static class RareView
{
    /// <summary>They come last in a table of rare errors.</summary>
    public static string[] Columns => ["effective_errors", "status"];

    public static bool IsRare(ErrorRateResult result) => result.Rates.Any(rate => rate.EffectiveErrors is not null);

    /// <summary>Whether its estimate cannot be trusted. A count of no errors can be.</summary>
    public static bool IsBound(ErrorRate rate) => rate is { EffectiveErrors: not null, IsUpperBound: true };

    /// <summary>Of a stream, for a person to read.</summary>
    public static Cell BitsPerHour(ErrorRate rate)
    {
        Cell bits = rate.InformationRate!.BitsPerHour;
        return IsBound(rate) ? $"> {bits.ToString(3)}" : bits;
    }

    public static Cell[] Cells(ErrorRate rate) => [rate.EffectiveErrors, Status(rate)];

    public static string Status(ErrorRate rate) =>
        rate switch
        {
            { IsUpperBound: true } => "bound",
            { IsSolved: true } or { Trials: 0 } => "exact",
            _ => "trusted",
        };

    public static Cell EffectiveErrors(ErrorRate rate) =>
        rate.IsSolved ? "solved" : Math.Round(rate.EffectiveErrors ?? 0);

    public static IEnumerable<string> Notes(ErrorRateResult result) =>
        result.Rates.Any(rate => rate.IsSolved)
            ? ["The circuit's rates solve its master equation. Its trials only check them."]
            : [];
}
