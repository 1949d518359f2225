using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Paper;
using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>What a recorded trace can show to each detector.</summary>
internal sealed class TraceEvidence(RecordedTrace trace, bool scenarioHasBackEnd)
{
    private const string FrontEndOnly = "the filter is defined for the front-end alone";

    private double Start => trace.Times[0];

    /// <summary>Why the trace cannot feed a detector that reads this, or null if it can.</summary>
    public string? Lack(Needs needs)
    {
        bool readsPath = needs.Path is not null;
        return true switch
        {
            _ when needs.ArrivalTimes =>
                "the ratio of the symbols' arrival rates varies, and decode only counts arrivals",
            _ when needs.Output && trace.Output is null => "the trace has no column J*",
            _ when needs.Integrated.Contains(EnzymaticReceiver.FreeKName) && trace.FreeK is null =>
                "the trace has no column K",
            _ when needs.ArrivalCounts
                    && (
                        trace.Events is null || (!trace.Events.Contains(EventList.Arrival) && trace.Active.Max() > 0)
                    ) => "the trace is not an event list with its arrivals",
            _ when needs.ArrivalCounts && trace.Gaps.InFreeK is { } sign =>
                $"every arrival is needed, and rows are missing: {sign}",
            _ when (readsPath || needs.Rises is not null) && trace.Gaps.InActive is { } sign =>
                $"every jump of X* is needed, and the trace looks sampled: {sign}",
            _ when (readsPath || needs.ArrivalCounts) && Start > 0 => Invariant(
                $"the trace must begin with the symbol, at time 0, and it begins at {Start} s"
            ),
            _ when readsPath && trace.Active[0] > 0 => Invariant(
                $"the filter begins with X* = 0, and the trace with X* = {trace.Active[0]}"
            ),
            _ when readsPath && (trace.Output is not null || Names("-Y")) =>
                $"{FrontEndOnly}, and this trace is of a whole circuit; record one with receiver.back_end = false",
            _ => null,
        };
    }

    /// <summary>How the detector's values may differ from those on a whole record.</summary>
    public IEnumerable<string> Caveats(Detector detector)
    {
        bool integrates = detector.Needs.Integrated.Count > 0;
        if (
            (
                (detector.Needs.Output || detector.Needs.Integrated.Contains(EnzymaticReceiver.FreeKName))
                    ? trace.Gaps.InFreeK
                    : null
            ) is
            { } sign
        )
        {
            yield return $"approximate, with each count held until the next row, as the trace looks sampled: {sign}";
        }

        if (detector.Needs.Path is not null && scenarioHasBackEnd && !Names("X + K"))
        {
            yield return $"{FrontEndOnly}, so the trace is taken to be of one, though the scenario has a whole circuit; receiver.back_end = false says that it is";
        }

        if (integrates && Start > 0)
        {
            yield return Invariant($"the ratio counts from {Start} s, where the trace begins, not from time 0");
        }
    }

    /// <param name="detector">One that lacks nothing.</param>
    /// <param name="timeline">Within the trace.</param>
    public Recording Record(Detector detector, Timeline timeline)
    {
        double[] times = timeline.Times;
        int[] rows = new int[times.Length];
        for (int i = 0, row = 0; i < times.Length; rows[i++] = row)
        {
            while (row + 1 < trace.Times.Length && trace.Times[row + 1] <= times[i])
            {
                row++;
            }
        }

        double[] Sum(Func<int, double> gain)
        {
            double[] sums = new double[rows.Length];
            double sum = 0;
            for (int i = 0, row = 0; i < rows.Length; sums[i++] = sum)
            {
                while (row < rows[i])
                {
                    sum += gain(++row);
                }
            }

            return sums;
        }

        double[] Integral(Formula integrand)
        {
            double At(int row) => integrand.Evaluate([trace.FreeK?[row] ?? 0, trace.Active[row]]);
            return
            [
                .. Sum(row => At(row - 1) * (trace.Times[row] - trace.Times[row - 1]))
                    .Select((sum, i) => sum + (At(rows[i]) * (times[i] - trace.Times[rows[i]]))),
            ];
        }

        double Rise(int row) => trace.Active[row] - trace.Active[row - 1];
        Needs needs = detector.Needs;
        Formula[] counts =
        [
            .. needs.Integrated.Select(name => new Formula.Count(name == EnzymaticReceiver.FreeKName ? 0 : 1)),
        ];
        return new Recording(timeline)
        {
            IsForeign = true,
            ArrivalCounts = needs.ArrivalCounts ? Sum(row => trace.Events![row] == EventList.Arrival ? 1 : 0) : [],
            Output = needs.Output ? Array.ConvertAll(rows, row => trace.Output![row]) : [],
            Rises = needs.Rises is not null ? Sum(row => Math.Max(0, Rise(row))) : [],
            Integrals = [.. detector.Integrands(counts).Select(Integral)],
            Path = needs.Path is not null
                ?
                [
                    .. Enumerable
                        .Range(1, trace.Times.Length - 1)
                        .Where(row => Rise(row) != 0)
                        .Select(row => new Jump(trace.Times[row], Rise(row) > 0)),
                ]
                : [],
        };
    }

    private bool Names(string part) => trace.Events?.Any(name => name.Contains(part, StringComparison.Ordinal)) == true;
}
