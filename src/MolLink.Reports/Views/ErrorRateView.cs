using MolLink.Formats;
using static System.FormattableString;

namespace MolLink.Reports;

internal sealed class ErrorRateView : IView<ErrorRateResult>
{
    // With more, their intervals no longer fit beside them on a terminal.
    private const int MostDetectorsInDetail = 2;

    // A brief table divides the times into so many even steps, and adds a few at which a target is reached.
    private const int BriefSteps = 10;
    private const int MostTimesReached = 4;

    public string Title => "Error rate";

    public Table Data(ErrorRateResult result)
    {
        if (result.Stream is not null)
        {
            return StreamViews.Data(result);
        }

        int symbols = result.Rates.Select(rate => rate.Symbols).FirstOrDefault(2);
        int[] upper = [.. Enumerable.Range(2, symbols - 2)];
        bool hasLevels = symbols > 2;
        bool isRare = RareView.IsRare(result);
        string[] levelColumns =
        [
            "ser",
            "ser_low",
            "ser_high",
            .. upper.Select(symbol => Invariant($"threshold{symbol}")),
        ];
        string[] more = [.. hasLevels ? levelColumns : [], .. isRare ? RareView.Columns : []];
        var table = new Table("ber", [.. ErrorRateColumns.Names, "threshold", .. more]);
        foreach (ErrorRate rate in result.Rates)
        {
            Cell Threshold(int symbol) => rate.Thresholds.Count > 0 ? rate.Thresholds[symbol - 1] : Cell.Empty;
            Cell[] levels = hasLevels ? [rate.Ser, rate.SerLow, rate.SerHigh, .. upper.Select(Threshold)] : [];
            Cell[] rare = isRare ? RareView.Cells(rate) : [];
            table.Add([.. ErrorRateColumns.Cells(rate), Threshold(1), .. levels, .. rare]);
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
        int Width(ErrorRate[] curve) => detailed && curve[0].Trials > 0 ? 3 : 1;

        IEnumerable<string> columns = curves.SelectMany(curve => Headings(curve[0]).Take(Width(curve)));
        var table = new Table("ber", ["time (s)", .. columns]);
        for (int time = 0; curves.Length > 0 && time < curves[0].Length; time++)
        {
            table.Add([curves[0][time].Time, .. curves.SelectMany(curve => Cells(curve[time]).Take(Width(curve)))]);
        }

        return table;
    }

    public Table Brief(ErrorRateResult result)
    {
        Table whole = Readable(result);
        int last = whole.Rows.Count - 1;
        if (result.Stream is not null || last <= BriefSteps + MostTimesReached)
        {
            return whole;
        }

        int step = (last + BriefSteps - 1) / BriefSteps;
        int[] even = [.. Enumerable.Range(0, last).Where(time => time % step == 0), last];
        IEnumerable<int> reached = new ErrorRateAnswer(result).TimesReached.Except(even).Take(MostTimesReached);
        var brief = new Table(whole.Name, whole.Columns);
        foreach (int time in even.Concat(reached).Order())
        {
            brief.Add([.. whole.Rows[time]]);
        }

        return brief;
    }

    public IEnumerable<Passage> Answer(IReadOnlyList<Swept<ErrorRateResult>> results) => ErrorRateAnswer.Of(results);

    public IEnumerable<string> Summary(ErrorRateResult result) =>
        [WhyStopped(result), .. StreamViews.Notes(result), .. RareView.Notes(result)];

    public IReadOnlyList<string> HeldBack(ErrorRateResult result) => result.HeldBack;

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<ErrorRateResult>> results) =>
        ErrorRateFigures.Of(results);

    private static Cell[] Cells(ErrorRate rate) =>
        [
            rate.IsUpperBound ? $"< {Captions.Rate(rate.High)}" : Captions.Rate(rate.Ber),
            $"{Captions.Rate(rate.Low)} to {Captions.Rate(rate.High)}",
            Errors(rate),
        ];

    private static string[] Headings(ErrorRate rate)
    {
        string errors = rate switch
        {
            { Symbols: > 2 } => "symbol error rate",
            { EffectiveErrors: not null } => "effective errors",
            _ => "errors (0 + 1)",
        };
        return [rate.Detector, $"{rate.Detector} 95% interval", $"{rate.Detector} {errors}"];
    }

    private static Cell Errors(ErrorRate rate) =>
        rate switch
        {
            { Symbols: > 2, SerLow: 0 } => $"< {Captions.Rate(rate.SerHigh)}",
            { Symbols: > 2 } => Captions.Rate(rate.Ser),
            { EffectiveErrors: not null } => RareView.EffectiveErrors(rate),
            _ => Invariant($"{rate.Errors0} + {rate.Errors1}"),
        };

    private static string WhyStopped(ErrorRateResult result)
    {
        string sent = result.Stream is { } stream ? StreamViews.Described(stream) : "each symbol";
        sent = result.Stream is not null && RareView.IsRare(result) ? $"each symbol, in one slot of {sent}" : sent;
        string trials = $"{Captions.Trials(result.Trials)} of {sent}";
        string errors = Invariant($"{result.ErrorsWanted:N0}");
        return result.Stop switch
        {
            StopReason.Errors => $"Stopped on errors, with at least {errors} at every decision time, after {trials}.",
            StopReason.TimeLimit => $"Stopped at the time limit, after {trials}.",
            StopReason.Cancelled => $"Interrupted after {trials}.",
            _ when result.Trials == 0 => "The limit is a closed form, so no trial was run.",
            _ when result.ErrorsWanted is null => $"Stopped on trials, after {trials}.",
            _ => $"Stopped at the cap of {trials}, before every decision time had {errors} errors; "
                + "--trials sets the cap.",
        };
    }
}
