using System.Globalization;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>Words and limits that the views share.</summary>
internal static class Captions
{
    /// <summary>More curves than the palette has colours cannot be told apart.</summary>
    public const int MostCurves = 8;

    public static Axis Time { get; } = new("Time", "s");

    public static string Symbol(int symbol) =>
        symbol == SimulationRun.NoSymbol ? "stream" : Invariant($"symbol {symbol}");

    public static string Trials(long trials) => Invariant($"{trials:N0} {(trials == 1 ? "trial" : "trials")}");

    public static string Rate(double rate) => rate == 0 ? "0" : rate.ToString("0.00e0", CultureInfo.InvariantCulture);

    /// <summary>Evenly spread, with the first and the last.</summary>
    public static T[] AtMost<T>(int most, IReadOnlyList<T> items) =>
        items.Count <= most
            ? [.. items]
            :
            [
                .. Enumerable
                    .Range(0, most)
                    .Select(i => items[most == 1 ? 0 : (int)Math.Round((double)i * (items.Count - 1) / (most - 1))]),
            ];

    /// <summary>A sentence for a caption when <see cref="AtMost"/> left some out.</summary>
    public static string Showing(int shown, int all) =>
        shown == all
            ? ""
            : Invariant($" The figure shows {shown} of the sweep's {all} points; the table has them all.");
}
