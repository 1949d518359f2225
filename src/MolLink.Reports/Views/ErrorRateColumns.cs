using MolLink.Formats;

namespace MolLink.Reports;

/// <summary>What every table of error rates begins with, of a single symbol or of a stream.</summary>
internal static class ErrorRateColumns
{
    public static string[] Names =>
        ["detector", "time", "trials", "errors", "ber", "low", "high", "errors0", "errors1"];

    public static Cell[] Cells(ErrorRate rate) =>
        [rate.Detector, rate.Time, rate.Trials, rate.Errors, rate.Ber, rate.Low, rate.High, rate.Errors0, rate.Errors1];
}
