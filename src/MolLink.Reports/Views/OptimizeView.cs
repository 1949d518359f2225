using System.Globalization;
using MolLink.Formats;
using MolLink.Formats.Toml;
using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Reports;

internal sealed class OptimizeView : IView<OptimizeResult>
{
    private const int MostPanels = 8;
    private const string TooFewTrials = ", judged on too few trials";

    public string Title => "Optimized circuit";

    public static Table Constants(OptimizeResult result)
    {
        var table = new Table("constants", "name", "unit", "start", "value", "low", "high", "halved", "doubled");
        foreach (OptimizedConstant constant in result.Constants)
        {
            table.Add(
                constant.Key,
                constant.Unit,
                constant.Start,
                constant.Value,
                constant.Low,
                constant.High,
                constant.Halved,
                constant.Doubled
            );
        }

        return table;
    }

    public static Table ReadableConstants(OptimizeResult result)
    {
        static string Factor(double factor) =>
            double.IsNaN(factor)
                ? ""
                : "x " + factor.ToString(factor < 100 ? "0.00" : "0.0e0", CultureInfo.InvariantCulture);
        var table = new Table(
            "constants",
            "constant",
            "start",
            "optimized",
            "unit",
            "at bound",
            "errors if halved",
            "if doubled"
        );
        foreach (OptimizedConstant constant in result.Constants)
        {
            table.Add(
                ScenarioKey.LeafOf(constant.Key),
                Rounded(constant.Start),
                constant.Value,
                constant.Unit,
                BoundReached(constant),
                Factor(constant.Halved),
                Factor(constant.Doubled)
            );
        }

        return table;
    }

    public static Table History(IEnumerable<OptimizeProgress> history)
    {
        var table = new Table("search", "generation", "time", "estimate");
        foreach (OptimizeProgress step in history)
        {
            table.Add(step.Generation, step.Time, step.Ber);
        }

        return table;
    }

    public Table Data(OptimizeResult result)
    {
        var table = new Table("optimize", "design", "transmitter", "time", "trials", "errors", "ber", "low", "high");
        foreach ((string design, int sender, ErrorRate rate) in Rows(result))
        {
            table.Add(design, sender, rate.Time, rate.Trials, rate.Errors, rate.Ber, rate.Low, rate.High);
        }

        return table;
    }

    public Table Readable(OptimizeResult result)
    {
        var table = new Table("optimize", "design", "time (s)", "error rate", "95% interval", "errors");
        foreach ((string design, int sender, ErrorRate rate) in Rows(result))
        {
            bool counted = rate.Trials > 0;
            table.Add(
                Label(design, sender),
                rate.Time,
                rate.IsUpperBound ? $"< {Short(rate.High)}" : Short(rate.Ber),
                counted ? $"{Short(rate.Low)} to {Short(rate.High)}" : "",
                counted ? Errors(rate, result.Scenario) : ""
            );
        }

        return table;
    }

    public IEnumerable<string> Summary(OptimizeResult result)
    {
        string ended = result.Stop switch
        {
            StopReason.Cancelled => "Interrupted",
            StopReason.TimeLimit => "Stopped for the time limit",
            _ => "Finished",
        };
        string generations = result.History.Count == 1 ? "generation" : "generations";
        yield return Invariant($"{ended} after {result.History.Count:N0} {generations}. ")
            + $"The result decides {When(result.Scenario)}, {Thresholds(result.Scenario)}; "
            + "it was measured on fresh trials.";
        if (result.TargetBer is { } target)
        {
            yield return Invariant($"For an error rate of {target:0.##e0} the limit {OfLimit(result)}, ")
                + $"and the starting design {OfStart(result, target)}.";
        }
    }

    public IReadOnlyList<string> HeldBack(OptimizeResult result) => result.HeldBack;

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<OptimizeResult>> results)
    {
        OptimizeResult result = results[0].Result;
        yield return ErrorRateFigure(result);

        OptimizedConstant[] known =
        [
            .. result
                .Constants.Where(constant => double.IsFinite(constant.Halved + constant.Doubled))
                .OrderByDescending(Effect),
        ];
        if (known.Length > 0)
        {
            yield return SensitivityFigure(known);
        }

        if (result.History.Count > 1)
        {
            yield return SearchFigure(result);
        }
    }

    private static string When(Scenario found) =>
        found.Stream is { } stream
            ? Invariant($"at {stream.Period} s into each slot of {StreamViews.Described(stream)}")
            : Invariant($"at {found.Decision.Until} s");

    private static string Thresholds(Scenario found)
    {
        string[] counts = [.. found.Decision.Threshold.Values.Select(count => Invariant($"{count}"))];
        if (counts.Length == 1)
        {
            return $"for symbol 1 above {counts[0]} molecules";
        }

        return Invariant($"for symbols 1 to {counts.Length} above ")
            + $"{string.Join(", ", counts[..^1])} and {counts[^1]} molecules";
    }

    private static string OfLimit(OptimizeResult result) =>
        result.IsLimitSimulated
            ? Invariant($"needs about {Rounded(result.LimitTime)} s or more, as simulated")
            : Invariant($"needs {result.LimitTime:G4} s");

    private static string OfStart(OptimizeResult result, double target)
    {
        // A stream is measured at its own period only.
        bool isStream = result.Scenario.Stream is not null;
        if (result.StartInFull.FirstOrDefault(rate => rate.Ber <= target) is not { } first)
        {
            return Invariant($"does not reach it {(isStream ? "at" : "by")} {result.StartInFull[^1].Time} s");
        }

        bool isRough = first.Trials * target < 3;
        if (isStream)
        {
            return Invariant($"reaches it at its period of {first.Time} s{(isRough ? TooFewTrials : "")}");
        }

        return Invariant($"needs about {first.Time} s{(isRough ? " or more" + TooFewTrials : "")}");
    }

    private static string BoundReached(OptimizedConstant constant)
    {
        if (constant.Value == constant.High)
        {
            return "upper";
        }

        return constant.Value == constant.Low ? "lower" : "";
    }

    // A stream counts wrong bits, and a single symbol wrong symbols.
    private static string Errors(ErrorRate rate, Scenario scenario)
    {
        int bits = scenario.Stream is null ? 1 : Alphabet.Of(scenario.Transmitter).Bits;
        return Invariant($"{rate.Errors:N0} of {bits * rate.Trials:N0}{(bits > 1 ? " bits" : "")}");
    }

    private static double Rounded(double value) => double.Parse(Invariant($"{value:G3}"), CultureInfo.InvariantCulture);

    private static FigureBlock ErrorRateFigure(OptimizeResult result)
    {
        static IEnumerable<Series> Curves(OptimizeMeasurement measured, int sender) =>
            Designs(measured).Select(design => Curve(Label(design.Name, sender), design.Rates));
        Series[] curves = [.. result.Measurements.Take(Captions.MostCurves / 3).SelectMany(Curves)];
        string time = result.Scenario.Stream is null ? "Decision time" : "Period";
        return new FigureBlock(
            new Figure("ber", ErrorRateFigures.Chart(curves) with { X = new Axis(time, "s") }),
            $"Error rate against {time.ToLowerInvariant()} on fresh trials, with 95% intervals. "
                + "The result's threshold is fixed, and chosen for the last time."
        );
    }

    private static FigureBlock SensitivityFigure(OptimizedConstant[] known)
    {
        Axis factor = new("Factor on the error rate")
        {
            Log = true,
            Min = Math.Min(0.5, known.Min(constant => Math.Min(constant.Halved, constant.Doubled)) / 1.2),
            Max = 1.5 * Math.Max(1.5, known.Max(constant => Math.Max(constant.Halved, constant.Doubled))),
        };
        int inPanel = Math.Clamp(40 / (1 + known.Max(constant => ScenarioKey.LeafOf(constant.Key).Length)), 1, 7);
        Chart[] panels = [.. known.Chunk(inPanel).Take(MostPanels).Select(some => Sensitivity(some, factor))];
        return new FigureBlock(
            new Figure("sensitivity", panels),
            "How the error rate changes when one constant is halved or doubled, even past its bound, and the threshold "
                + "is chosen anew; the most sensitive first. These are the search's smoothed estimates."
        );
    }

    private static FigureBlock SearchFigure(OptimizeResult result)
    {
        double[] generations = [.. result.History.Select(step => (double)step.Generation)];
        var errors = new Chart(
            new Axis("Generation"),
            new Axis("Estimated error rate") { Log = true },
            new Series(null, generations, [.. result.History.Select(step => step.Ber)])
        );
        var times = new Chart(
            new Axis("Generation"),
            new Axis(result.Scenario.Stream is null ? "Decision time" : "Period", "s"),
            new Series(null, generations, [.. result.History.Select(step => step.Time)])
        );
        return new FigureBlock(
            result.TargetBer is null ? new Figure("search", errors) : new Figure("search", errors, times),
            "The course of the search, by its own estimate for one of each generation's best candidates."
        );
    }

    // A change that halves the errors matters as much as one that doubles them.
    private static double Effect(OptimizedConstant constant) =>
        Math.Max(Math.Abs(Math.Log(constant.Halved)), Math.Abs(Math.Log(constant.Doubled)));

    // A stream has one point, which a line alone would not show.
    private static Series Curve(string label, IReadOnlyList<ErrorRate> rates)
    {
        Series curve = ErrorRateFigures.AgainstTime(label, rates);
        return rates.Count == 1 ? curve with { Style = SeriesStyle.LineAndPoints } : curve;
    }

    private static Chart Sensitivity(OptimizedConstant[] constants, Axis factor)
    {
        double[] places = [.. constants.Select((_, i) => i + 1.0)];
        return new Chart(
            new Axis("Constant")
            {
                Min = 0.5,
                Max = constants.Length + 0.5,
                Names = [.. constants.Select(constant => ScenarioKey.LeafOf(constant.Key))],
            },
            factor,
            new Series("halved", places, [.. constants.Select(constant => constant.Halved)])
            {
                Style = SeriesStyle.Points,
            },
            new Series("doubled", places, [.. constants.Select(constant => constant.Doubled)])
            {
                Style = SeriesStyle.Points,
            }
        )
        {
            ReferenceLines = [new(1)],
        };
    }

    private static (string Name, IReadOnlyList<ErrorRate> Rates)[] Designs(OptimizeMeasurement measured) =>
        [("optimized", measured.Optimized), ("start", measured.Start), ("limit", measured.Limit)];

    private static IEnumerable<(string, int, ErrorRate)> Rows(OptimizeResult result) =>
        result.Measurements.SelectMany(
            (measured, sender) => Designs(measured).Select(design => (design.Name, sender, design.Rates[^1]))
        );

    private static string Label(string design, int sender) =>
        sender == 0 ? design : Invariant($"{design}, transmitter {sender}");

    private static string Short(double rate) => rate == 0 ? "0" : rate.ToString("0.00e0", CultureInfo.InvariantCulture);
}
