using MolLink.Chemistry;
using MolLink.Detection;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>What a recorded trace can show to each detector.</summary>
internal sealed class TraceEvidence(RecordedTrace trace, bool scenarioHasBackEnd)
{
    private const string FrontEndOnly = "the filter is defined for the front-end alone";

    private double Start => trace.Times[0];

    /// <summary>Why the trace cannot feed a detector that reads this, or null if it can.</summary>
    public string? Lack(Evidence needed)
    {
        bool Reads(Evidence any) => (needed & any) != 0;
        return true switch
        {
            _ when Reads(Evidence.ArrivalTimes) =>
                "the ratio of the symbols' arrival rates varies, and decode only counts arrivals",
            _ when Reads(Evidence.Output) && trace.Output is null => "the trace has no column J*",
            _ when Reads(Evidence.FreeK) && trace.FreeK is null => "the trace has no column K",
            _ when Reads(Evidence.Arrivals)
                    && (
                        trace.Events is null || (!trace.Events.Contains(EventList.Arrival) && trace.Active.Max() > 0)
                    ) => "the trace is not an event list with its arrivals",
            _ when Reads(Evidence.Arrivals) && trace.Gaps.InFreeK is { } sign =>
                $"every arrival is needed, and rows are missing: {sign}",
            _ when Reads(Evidence.Path | Evidence.Activations) && trace.Gaps.InActive is { } sign =>
                $"every jump of X* is needed, and the trace looks sampled: {sign}",
            _ when Reads(Evidence.Path | Evidence.Arrivals) && Start > 0 => Invariant(
                $"the trace must begin with the symbol, at time 0, and it begins at {Start} s"
            ),
            _ when Reads(Evidence.Path) && trace.Active[0] > 0 => Invariant(
                $"the filter begins with X* = 0, and the trace with X* = {trace.Active[0]}"
            ),
            _ when Reads(Evidence.Path) && (trace.Output is not null || Names("-Y")) =>
                $"{FrontEndOnly}, and this trace is of a whole circuit; record one with receiver.back_end = false",
            _ => null,
        };
    }

    /// <summary>How the detector's values may differ from those on a whole record.</summary>
    public IEnumerable<string> Caveats(Detector detector)
    {
        bool integrates = detector.Reads.HasFlag(Evidence.Active);
        if (((detector.Reads & (Evidence.FreeK | Evidence.Output)) != 0 ? trace.Gaps.InFreeK : null) is { } sign)
        {
            yield return $"approximate, with each count held until the next row, as the trace looks sampled: {sign}";
        }

        if (detector.Reads.HasFlag(Evidence.Path) && scenarioHasBackEnd && !Names("X + K"))
        {
            yield return $"{FrontEndOnly}, so the trace is taken to be of one, though the scenario has a whole circuit; receiver.back_end = false says that it is";
        }

        if (integrates && Start > 0)
        {
            yield return Invariant($"the ratio counts from {Start} s, where the trace begins, not from time 0");
        }
    }

    /// <param name="detector">One that lacks nothing.</param>
    /// <param name="times">Rising, within the trace.</param>
    public Observation Observe(Detector detector, double[] times)
    {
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
        Evidence reads = detector.Reads;
        return new Observation(times)
        {
            Arrivals = reads.HasFlag(Evidence.Arrivals)
                ? Sum(row => trace.Events![row] == EventList.Arrival ? 1 : 0)
                : [],
            Output = reads.HasFlag(Evidence.Output) ? Array.ConvertAll(rows, row => trace.Output![row]) : [],
            Activations = reads.HasFlag(Evidence.Activations) ? Sum(row => Math.Max(0, Rise(row))) : [],
            Integrals = detector.Integrand(new Formula.Count(0), new Formula.Count(1)) is { } integrand
                ? new() { [detector] = Integral(integrand) }
                : [],
            Path = reads.HasFlag(Evidence.Path)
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
