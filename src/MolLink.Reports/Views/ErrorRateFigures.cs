using MolLink.Formats.Toml;
using MolLink.Units;

namespace MolLink.Reports;

/// <summary>Error rate against decision time, and against a swept value.</summary>
internal static class ErrorRateFigures
{
    private const string BoundCaption =
        "A downward marker is an upper bound, where the trials cannot resolve the error rate.";

    public static IEnumerable<FigureBlock> Of(IReadOnlyList<Swept<ErrorRateResult>> results)
    {
        string[] detectors =
        [
            .. results.SelectMany(swept => swept.Result.Rates).Select(rate => rate.Detector).Distinct(),
        ];
        if (detectors.Length == 0)
        {
            yield break;
        }

        if (results.All(swept => swept.Result.Stream is not null))
        {
            foreach (FigureBlock figure in StreamFigures.Of(results, BoundCaption))
            {
                yield return figure;
            }

            yield break;
        }

        // A curve that the sweep does not move, such as the limit in a sweep of the circuit, is drawn once.
        string[] unmoved =
        [
            .. detectors.Where(detector =>
                results.Count > 1
                && results.All(swept => Curve(swept, detector).SequenceEqual(Curve(results[0], detector)))
            ),
        ];
        string[] moved = [.. detectors.Except(unmoved)];
        var shown = Captions.AtMost(
            Math.Max(1, (Captions.MostCurves - unmoved.Length) / Math.Max(1, moved.Length)),
            results
        );
        Series[] curves =
        [
            .. shown.SelectMany(swept =>
                moved.Select(detector => AgainstTime(swept.Name(detector), Curve(swept, detector)))
            ),
            .. unmoved.Select(detector => AgainstTime(detector, Curve(results[0], detector))),
        ];
        yield return new FigureBlock(
            new Figure("ber", Chart(curves)),
            "Error rate against decision time, with 95% intervals. "
                + $"{BoundCaption}{Captions.Showing(shown.Length, results.Count)}"
        );

        if (shown.Any(swept => swept.Result.Rates.Any(rate => rate.Symbols > 2)))
        {
            Series SymbolErrors(string label, ErrorRate[] rates) =>
                AgainstTime(label, Array.ConvertAll(rates, rate => rate.OfSymbols()));
            Chart symbols = Chart([
                .. shown.SelectMany(swept =>
                    moved.Select(detector => SymbolErrors(swept.Name(detector), Curve(swept, detector)))
                ),
                .. unmoved.Select(detector => SymbolErrors(detector, Curve(results[0], detector))),
            ]);
            yield return new FigureBlock(
                new Figure("ser", symbols with { Y = symbols.Y with { Label = "Symbol error rate" } }),
                "Symbol error rate against decision time, with 95% intervals. "
                    + $"{BoundCaption}{Captions.Showing(shown.Length, results.Count)}"
            );
        }

        if (AgainstSweptValue(results, detectors) is { } chart)
        {
            yield return new FigureBlock(
                new Figure("ber-sweep", chart),
                $"Error rate at the last decision time, with 95% intervals. {BoundCaption}"
            );
        }
    }

    public static Series AgainstTime(string label, IReadOnlyList<ErrorRate> rates) =>
        SeriesOf(label, [.. rates.Select(rate => rate.Time)], rates);

    /// <summary>
    /// The log axis ends a little below what the trials resolve: a closed form would drag it down by many decades.
    /// </summary>
    public static Chart Chart(params IReadOnlyList<Series> curves)
    {
        double lowest = curves
            .Where(curve => curve.Band is not null)
            .SelectMany(curve => curve.Y)
            .Where(rate => rate > 0)
            .DefaultIfEmpty()
            .Min();
        var axis = new Axis("Bit error rate")
        {
            Log = true,
            Max = 1,
            Min = lowest > 0 ? Math.Pow(10, Math.Min(-3, Math.Floor(Math.Log10(lowest / 3)))) : null,
        };
        return new Chart(new Axis("Decision time", "s"), axis, curves) { UpperBoundLabel = "upper bound (95%)" };
    }

    private static ErrorRate[] Curve(Swept<ErrorRateResult> swept, string detector) =>
        [.. swept.Result.Rates.Where(rate => rate.Detector == detector)];

    private static Series SeriesOf(string label, double[] x, IReadOnlyList<ErrorRate> rates) =>
        rates.All(rate => rate.Trials == 0)
            ? new Series(label, x, [.. rates.Select(rate => rate.Ber)]) { Style = SeriesStyle.Dashed }
            : new Series(label, x, [.. rates.Select(rate => rate.IsUpperBound ? rate.High : rate.Ber)])
            {
                Band = new Band([.. rates.Select(rate => rate.Low)], [.. rates.Select(rate => rate.High)]),
                IsUpperBound = [.. rates.Select(rate => rate.IsUpperBound)],
            };

    private static Chart? AgainstSweptValue(IReadOnlyList<Swept<ErrorRateResult>> results, string[] detectors)
    {
        Quantity?[] values =
        [
            .. results.Select(swept =>
                swept.Point.Values is [var only]
                && Quantity.TryParse(only.Text.Trim('"', '\''), out Quantity value, out _)
                    ? value
                    : (Quantity?)null
            ),
        ];
        if (
            results.Count < 2
            || values.Any(value => value is null || value.Value.Dimension != values[0]!.Value.Dimension)
        )
        {
            return null;
        }

        var points = results
            .Zip(values, (swept, value) => (swept, X: value!.Value.Value))
            .OrderBy(point => point.X)
            .ToArray();
        Series[] curves =
        [
            .. detectors
                .Take(Captions.MostCurves)
                .Select(detector =>
                {
                    var ends = points
                        .Select(point => (point.X, Rate: Curve(point.swept, detector).LastOrDefault()))
                        .Where(end => end.Rate is not null)
                        .ToArray();
                    Series series = SeriesOf(
                        detector,
                        [.. ends.Select(end => end.X)],
                        [.. ends.Select(end => end.Rate!)]
                    );
                    return series.Band is null ? series : series with { Style = SeriesStyle.LineAndPoints };
                }),
        ];
        Dimension dimension = values[0]!.Value.Dimension;
        var axis = new Axis(
            ScenarioKey.LeafOf(results[0].Point.Values[0].Key),
            dimension == Dimension.None ? null : dimension.ToString()
        )
        {
            Log = points[0].X > 0 && points[^1].X >= 30 * points[0].X,
        };
        return Chart(curves) with { X = axis };
    }
}
