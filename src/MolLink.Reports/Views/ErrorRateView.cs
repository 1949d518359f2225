using System.Globalization;
using MolLink.Formats;
using static System.FormattableString;

namespace MolLink.Reports;

internal sealed class ErrorRateView : IView<ErrorRateResult>
{
    // With more, their intervals no longer fit beside them on a terminal.
    private const int MostDetectorsInDetail = 2;

    public string Title => "Error rate";

    public Table Data(ErrorRateResult result)
    {
        if (result.Stream is not null)
        {
            return StreamViews.Data(result);
        }

        bool isRare = result.Rates.Any(rate => rate.EffectiveErrors is not null);
        int symbols = result.Rates.Select(rate => rate.Symbols).FirstOrDefault(2);
        int[] upper = [.. Enumerable.Range(2, symbols - 2)];
        string[] ofLevels =
            symbols > 2
                ? ["ser", "ser_low", "ser_high", .. upper.Select(symbol => Invariant($"threshold{symbol}"))]
                : [];
        string[] more = isRare ? ["effective_errors", "status"] : ofLevels;
        var table = new Table(
            "ber",
            ["detector", "time", "trials", "errors", "ber", "low", "high", "errors0", "errors1", "threshold", .. more]
        );
        foreach (ErrorRate rate in result.Rates)
        {
            Cell Threshold(int symbol) => rate.Thresholds.Count > 0 ? rate.Thresholds[symbol - 1] : Cell.Empty;
            Cell[] levels = symbols > 2 ? [rate.Ser, rate.SerLow, rate.SerHigh, .. upper.Select(Threshold)] : [];
            Cell[] cells = isRare ? [rate.EffectiveErrors, RareView.Status(rate)] : levels;
            table.Add([
                rate.Detector,
                rate.Time,
                rate.Trials,
                rate.Errors,
                rate.Ber,
                rate.Low,
                rate.High,
                rate.Errors0,
                rate.Errors1,
                Threshold(1),
                .. cells,
            ]);
        }

        return table;
    }

    public IEnumerable<Table> MoreData(ErrorRateResult result) => ConfusionView.Data(result);

    public IEnumerable<TableBlock> MoreReadable(ErrorRateResult result) => ConfusionView.Readable(result);

    public Table Readable(ErrorRateResult result)
    {
        if (result.Stream is not null)
        {
            return StreamViews.Readable(result, Cells);
        }

        ErrorRate[][] curves = [.. result.Rates.GroupBy(rate => rate.Detector, (_, rates) => rates.ToArray())];
        bool detailed = curves.Count(curve => curve[0].Trials > 0) <= MostDetectorsInDetail;
        bool InDetail(ErrorRate[] curve) => detailed && curve[0].Trials > 0;

        var table = new Table(
            "ber",
            [
                "time (s)",
                .. curves.SelectMany(curve =>
                    InDetail(curve)
                        ?
                        [
                            curve[0].Detector,
                            $"{curve[0].Detector} 95% interval",
                            $"{curve[0].Detector} {(curve[0].Symbols > 2 ? "symbol error rate" : curve[0].EffectiveErrors is null ? "errors (0 + 1)" : "effective errors")}",
                        ]
                        : new[] { curve[0].Detector }
                ),
            ]
        );
        for (int time = 0; curves.Length > 0 && time < curves[0].Length; time++)
        {
            table.Add([
                curves[0][time].Time,
                .. curves.SelectMany(curve => Cells(curve[time]).Take(InDetail(curve) ? 3 : 1)),
            ]);
        }

        return table;
    }

    public IEnumerable<string> Summary(ErrorRateResult result)
    {
        string trials =
            $"{Captions.Trials(result.Trials)} of {(result.Stream is { } stream ? StreamViews.Described(stream) : "each symbol")}";
        yield return result.Stop switch
        {
            StopReason.Errors => Invariant(
                $"Stopped on errors, with at least {result.ErrorsWanted:N0} at every decision time, after {trials}."
            ),
            StopReason.TimeLimit => $"Stopped at the time limit, after {trials}.",
            StopReason.Cancelled => $"Interrupted after {trials}.",
            _ when result.Trials == 0 => "The limit is a closed form, so no trial was run.",
            _ when result.ErrorsWanted is not null => Invariant(
                $"Stopped at the cap of {trials}, before every decision time had {result.ErrorsWanted:N0} errors; --trials sets the cap."
            ),
            _ => $"Stopped on trials, after {trials}.",
        };

        foreach (string note in StreamViews.Notes(result).Concat(RareView.Notes(result)))
        {
            yield return note;
        }
    }

    public IReadOnlyList<string> HeldBack(ErrorRateResult result) => result.HeldBack;

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<ErrorRateResult>> results) =>
        ErrorRateFigures.Of(results);

    private static Cell[] Cells(ErrorRate rate) =>
        [
            rate.IsUpperBound ? $"< {Short(rate.High)}" : Short(rate.Ber),
            $"{Short(rate.Low)} to {Short(rate.High)}",
            Errors(rate),
        ];

    private static Cell Errors(ErrorRate rate) =>
        rate.Symbols > 2 ? (rate.SerLow == 0 ? $"< {Short(rate.SerHigh)}" : Short(rate.Ser))
        : rate.EffectiveErrors is null ? Invariant($"{rate.Errors0} + {rate.Errors1}")
        : RareView.EffectiveErrors(rate);

    private static string Short(double rate) => rate == 0 ? "0" : rate.ToString("0.00e0", CultureInfo.InvariantCulture);
}
