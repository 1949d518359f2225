using MolLink.Formats;
using static System.FormattableString;

namespace MolLink.Reports;

internal sealed class DecodeView : IView<DecodeResult>
{
    public string Title => "Decoded trace";

    public Table Data(DecodeResult result)
    {
        var table = new Table("decode", "detector", "time", "value", "decision");
        foreach (TraceDecision at in result.Decisions)
        {
            table.Add(at.Detector, at.Time, at.Value, (long?)at.Decision);
        }

        return table;
    }

    public Table Readable(DecodeResult result)
    {
        var table = new Table("decode", ["time (s)", .. result.Decisions.Select(at => at.Detector).Distinct()]);
        foreach (IGrouping<double, TraceDecision> row in result.Decisions.GroupBy(at => at.Time))
        {
            table.Add([
                row.Key,
                .. row.Select(at =>
                    (Cell)(((Cell)at.Value).ToString(4) + (at.Decision is { } symbol ? Invariant($" ({symbol})") : ""))
                ),
            ]);
        }

        return table;
    }

    public IEnumerable<string> Summary(DecodeResult result)
    {
        RecordedTrace trace = result.Trace;
        string kind =
            trace.Gaps.InActive is not null ? "samples"
            : trace.Events is null ? "a list of every jump of X*"
            : "an event list";
        yield return Invariant(
            $"Log-likelihood ratios and (decisions) from {trace.Times.Length:N0} rows, {trace.Times[0]:G6} to {trace.Times[^1]:G6} s, read as {kind}."
        );
    }

    public IEnumerable<FigureBlock> Figures(IReadOnlyList<Swept<DecodeResult>> results)
    {
        var shown = Captions.AtMost(Captions.MostCurves, results);
        RecordedTrace trace = results[0].Result.Trace;
        int[] steps =
        [
            .. Enumerable
                .Range(0, trace.Times.Length)
                .Where(row => row == 0 || row == trace.Times.Length - 1 || trace.Active[row] != trace.Active[row - 1]),
        ];
        var path = new Series(
            null,
            [.. steps.Select(row => trace.Times[row])],
            [.. steps.Select(row => trace.Active[row])]
        )
        {
            Style = SeriesStyle.Step,
        };

        // A panel each, as the closed forms can be a hundred times the exact ratio.
        IEnumerable<Chart> ratios = shown
            .SelectMany(swept => swept.Result.Decisions)
            .Select(at => at.Detector)
            .Distinct()
            .Select(name => new Chart(
                Captions.Time,
                new Axis(name, "log-likelihood ratio"),
                [
                    .. shown.Select(swept =>
                    {
                        TraceDecision[] own = [.. swept.Result.Decisions.Where(at => at.Detector == name)];
                        return new Series(
                            swept.Label == "" ? null : swept.Label,
                            [.. own.Select(at => at.Time)],
                            [.. own.Select(at => at.Value)]
                        );
                    }),
                ]
            ));
        yield return new FigureBlock(
            new Figure("decode", [new Chart(Captions.Time, new Axis("X*", "molecules") { Min = 0 }, path), .. ratios]),
            "The trace, and each detector's ratio on it. An infinite ratio is not drawn."
                + Captions.Showing(shown.Length, results.Count)
        );
    }
}
