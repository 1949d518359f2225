using MolLink.Formats;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>Tables and words for the error rates of a stream.</summary>
internal static class StreamViews
{
    public static string Described(StreamSettings stream) =>
        Invariant($"a stream of {stream.Slots:N0} {(stream.Symbols is null ? "random" : "given")} ")
        + Invariant($"symbols{(stream.IdealReset ? ", with an ideal reset" : "")}");

    public static Table Data(ErrorRateResult result)
    {
        bool isRare = RareView.IsRare(result);
        var table = new Table(
            "ber",
            [
                .. ErrorRateColumns.Names,
                "threshold",
                "bits_per_hour",
                "bits_per_hour_low",
                "bits_per_hour_high",
                .. isRare ? RareView.Columns : [],
            ]
        );
        foreach (ErrorRate rate in result.Rates)
        {
            InformationRate information = rate.InformationRate!;
            table.Add([
                .. ErrorRateColumns.Cells(rate),
                rate.Threshold,
                information.BitsPerHour,
                information.Low,
                information.High,
                .. isRare ? RareView.Cells(rate) : [],
            ]);
        }

        return table;
    }

    /// <param name="result">Of a stream.</param>
    /// <param name="cells">Starts with a rate and its interval.</param>
    public static Table Readable(ErrorRateResult result, Func<ErrorRate, Cell[]> cells)
    {
        bool isRare = RareView.IsRare(result);
        string errors = isRare ? "effective errors" : "errors";
        var table = new Table("ber", ["detector", "period (s)", "ber", "95% interval", errors, "bits per hour"]);
        foreach (ErrorRate rate in result.Rates)
        {
            table.Add([
                rate.Detector,
                rate.Time,
                .. cells(rate).Take(2),
                isRare ? RareView.EffectiveErrors(rate) : rate.Errors,
                RareView.BitsPerHour(rate),
            ]);
        }

        return table;
    }

    public static IEnumerable<string> Notes(ErrorRateResult result)
    {
        IEnumerable<string> filters = result
            .Rates.Select(rate => rate.Detector)
            .Where(name => DetectorCatalog.TraitsOf(name).Needs.Path is not null);
        if (result.Stream is { } stream && stream.Memory < stream.Slots - 1)
        {
            foreach (string name in filters)
            {
                yield return Invariant(
                    $"{name} truncates its search: of sequences that share their last {stream.Memory} "
                ) + "symbols it keeps the likeliest; stream.memory sets this.";
            }
        }

        foreach (ErrorRate rate in result.Rates.Where(rate => result.Stream is not null && rate.Thresholds.Count > 1))
        {
            string levels = string.Join(", ", rate.Thresholds.Select(level => ((Cell)level).ToString(6)));
            yield return $"{rate.Detector} parts the symbols at {levels}.";
        }

        if (result is { Stream: not null, Trials: 1 } && !RareView.IsRare(result))
        {
            yield return "Intervals come from independent streams, so one stream gives none; run more trials.";
        }
    }
}
