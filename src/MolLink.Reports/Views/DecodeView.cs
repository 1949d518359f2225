using MolLink.Detection;
using MolLink.Formats;
using MolLink.Signals;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Reports;

internal sealed class DecodeView : IView<DecodeResult>
{
    public string Title => "Decoded trace";

    public Table Data(DecodeResult result)
    {
        int symbols = Alphabet.Of(result.Scenario.Transmitter).Count;
        int[] withChance = symbols > 2 ? [.. Enumerable.Range(0, symbols)] : [];
        var table = new Table(
            "decode",
            ["detector", "time", "value", "decision", .. withChance.Select(symbol => Invariant($"p{symbol}"))]
        );
        foreach (TraceDecision at in result.Decisions)
        {
            IEnumerable<Cell> chances = withChance.Select(symbol => HasChances(at) ? at.Chances[symbol] : Cell.Empty);
            table.Add([at.Detector, at.Time, at.Value, (long?)at.Decision, .. chances]);
        }

        return table;
    }

    public Table Readable(DecodeResult result)
    {
        var table = new Table("decode", ["time (s)", .. result.Decisions.Select(at => at.Detector).Distinct()]);
        foreach (IGrouping<double, TraceDecision> row in result.Decisions.GroupBy(at => at.Time))
        {
            table.Add([row.Key, .. row.Select(at => (Cell)Described(at))]);
        }

        return table;
    }

    public IEnumerable<string> Summary(DecodeResult result)
    {
        double[] times = result.Trace.Rows.Times;
        bool areRatios = result.Decisions.All(at => !HasChances(at) && IsRatio(at.Detector, result));
        yield return (areRatios ? "Log-likelihood ratios" : "Values")
            + Invariant($" and (decisions) from {times.Length:N0} rows, {times[0]:G6} to {times[^1]:G6} s, ")
            + $"read as {KindOf(result.Trace)}.";
        if (result.Decisions.Any(HasChances))
        {
            yield return "A detector without a threshold shows the posterior chance of the symbol that it decides.";
        }

        if (result.Scenario.Stream is not null)
        {
            yield return "Each row is the end of a slot. A decision may also rest on what came after it.";
        }
    }

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<DecodeResult>> results)
    {
        Swept<DecodeResult>[] shown = Captions.AtMost(Captions.MostCurves, results);
        ReceiverTrace trace = results[0].Result.Trace;
        IEnumerable<string> names = shown
            .SelectMany(swept => swept.Result.Decisions, (_, at) => at.Detector)
            .Distinct();

        // A panel each, as the closed forms can be a hundred times the exact ratio.
        Panel[] charts =
        [
            .. trace.Counts.Take(1).Select(count => ChartOf(count, trace)),
            .. names.Select(name => ChartOf(name, shown)),
        ];
        yield return new FigureBlock(
            new Figure("decode", charts),
            "The trace, and each detector's value on it. An infinite ratio is not drawn."
                + Captions.Showing(shown.Length, results.Count)
        );
    }

    private static bool HasChances(TraceDecision at) => at.Chances.Count > 0;

    private static bool IsRatio(string detector, DecodeResult result) =>
        DetectorCatalog.GivesRatio(detector, result.Scenario);

    private static string Described(TraceDecision at)
    {
        if (at.Decision is not { } symbol)
        {
            return ((Cell)at.Value).ToString(4);
        }

        Cell shown = HasChances(at) ? at.Chances[symbol] : at.Value;
        return Invariant($"{shown.ToString(4)} ({symbol})");
    }

    private static string KindOf(ReceiverTrace trace)
    {
        if (trace.Gaps.InAll is not null)
        {
            return "samples";
        }

        return trace.Rows.Events is null ? $"a list of every jump of {trace.Counts[0].Name}" : "an event list";
    }

    private static string UnitOf(string detector, DecodeResult result)
    {
        if (DetectorCatalog.GivesPosterior(detector, result.Scenario))
        {
            return "likeliest symbol";
        }

        return IsRatio(detector, result) ? "log-likelihood ratio" : "molecules";
    }

    private static Chart ChartOf(TracedCount count, ReceiverTrace trace)
    {
        (double[] times, double[] values) = (trace.Rows.Times, trace[count]);
        int[] steps = [0, .. trace.Rows.LaterRows.Where(row => row == times.Length - 1 || trace.Step(count, row) != 0)];
        var path = new Series(null, [.. steps.Select(row => times[row])], [.. steps.Select(row => values[row])])
        {
            Style = SeriesStyle.Step,
        };
        return new Chart(Captions.Time, new Axis(count.Name, "molecules") { Min = 0 }, path);
    }

    private static Chart ChartOf(string detector, Swept<DecodeResult>[] results)
    {
        Series CurveOf(Swept<DecodeResult> swept)
        {
            TraceDecision[] own = [.. swept.Result.Decisions.Where(at => at.Detector == detector)];
            string? label = swept.Label == "" ? null : swept.Label;
            double[] times = [.. own.Select(at => at.Time)];
            if (swept.Result.Scenario.Stream is { } stream && own.Length > 0)
            {
                // Each is known at the end of its slot, and is drawn across it.
                double[] bySlot = [.. own.Select(at => HasChances(at) ? at.Decision ?? at.Value : at.Value)];
                return new Series(label, [times[0] - stream.Period, .. times], [.. bySlot, bySlot[^1]])
                {
                    Style = SeriesStyle.Step,
                };
            }

            var curve = new Series(label, times, [.. own.Select(at => at.Value)]);
            return own.Any(HasChances) ? curve with { Style = SeriesStyle.Step } : curve;
        }

        var axis = new Axis(detector, UnitOf(detector, results[0].Result));
        return new Chart(Captions.Time, axis, [.. results.Select(CurveOf)]);
    }
}
