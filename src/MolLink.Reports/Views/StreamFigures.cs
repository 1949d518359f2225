using MolLink.Studies;

namespace MolLink.Reports;

/// <summary>Error rate and information rate against a stream's period, and its eye diagram.</summary>
internal static class StreamFigures
{
    private const int MostEyes = 6;

    public static IEnumerable<FigureBlock> Of(IReadOnlyList<Swept<ErrorRateResult>> results, string boundCaption)
    {
        // One curve for each detector and each value of whatever else is swept.
        var curves = results
            .SelectMany(swept =>
                swept.Result.Rates.Select(rate =>
                    (
                        Rate: rate,
                        Name: string.Join(
                            ", ",
                            swept
                                .Point.Values.Where(value => value.Key != "stream.period")
                                .Select(value => $"{value.Key} = {value.Text}")
                                .Prepend(rate.Detector)
                        )
                    )
                )
            )
            .GroupBy(
                point => point.Name,
                (name, points) =>
                    (Name: name, Rates: points.Select(point => point.Rate).OrderBy(rate => rate.Time).ToArray())
            )
            .ToArray();
        var shown = curves.Take(Captions.MostCurves).ToArray();
        string cut = Captions.Showing(shown.Length, curves.Length);
        double[] periods = [.. shown.SelectMany(curve => curve.Rates).Select(rate => rate.Time)];
        var period = new Axis("Symbol period", "s") { Log = periods.Max() >= 30 * periods.Min() };
        Chart errors = ErrorRateFigures.Chart([
            .. shown.Select(curve =>
                ErrorRateFigures.AgainstTime(curve.Name, curve.Rates) with
                {
                    Style = SeriesStyle.LineAndPoints,
                }
            ),
        ]);
        yield return new FigureBlock(
            new Figure("ber", errors with { X = period }),
            $"Error rate against symbol period, with 95% intervals. {boundCaption}{cut}"
        );

        Series[] information =
        [
            .. shown.Select(curve => new Series(
                curve.Name,
                [.. curve.Rates.Select(rate => rate.Time)],
                [.. curve.Rates.Select(rate => rate.InformationRate!.BitsPerHour)]
            )
            {
                Style = SeriesStyle.LineAndPoints,
                Band = new Band(
                    [.. curve.Rates.Select(rate => rate.InformationRate!.Low)],
                    [.. curve.Rates.Select(rate => rate.InformationRate!.High)]
                ),
            }),
        ];
        yield return new FigureBlock(
            new Figure(
                "information",
                new Chart(period, new Axis("Information rate", "bits/h") { Min = 0 }, information)
            ),
            $"What the decisions tell of the symbols, with 95% intervals.{cut}"
        );

        var eyes = Captions.AtMost(MostEyes, results).Where(swept => swept.Result.Eye is not null).ToArray();
        if (eyes.Length > 0)
        {
            string panels =
                eyes.Length > 1 ? $" The panels are for {string.Join("; ", eyes.Select(swept => swept.Label))}." : "";
            yield return new FigureBlock(
                new Figure("eye", [.. eyes.Select(swept => Eye(swept.Result.Eye!()))]),
                $"Eye diagram: the first slots of one stream, laid over each other.{panels}"
            );
        }
    }

    private static Chart Eye(EyeDiagram eye) =>
        new(
            new Axis("Time in the slot", "s"),
            new Axis(eye.Quantity, "molecules"),
            [
                .. eye
                    .Slots.GroupBy(slot => slot.Symbol)
                    .OrderBy(slots => slots.Key)
                    .SelectMany(slots =>
                        slots
                            .Select(slot => new Series(null, eye.Times, slot.Values)
                            {
                                Colour = slots.Key,
                                Dash = 0,
                                Faint = true,
                            })
                            .Append(
                                new Series(
                                    $"{Captions.Symbol(slots.Key)}, mean",
                                    eye.Times,
                                    [.. eye.Times.Select((_, step) => slots.Average(slot => slot.Values[step]))]
                                )
                                {
                                    Colour = slots.Key,
                                }
                            )
                    ),
            ]
        );
}
