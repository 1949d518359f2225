using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>The source of recordings that are read from a trace.</summary>
internal sealed class TraceRecorder
{
    private readonly ReceiverTrace trace;
    private readonly RecordedTrace rows;
    private readonly Timeline timeline;
    private readonly bool hasIdealReset;

    // For each time of the timeline, the row that holds then; -1 before the trace begins.
    private readonly int[] holding;

    public TraceRecorder(ReceiverTrace trace, Timeline timeline, bool hasIdealReset)
    {
        (this.trace, rows, this.timeline, this.hasIdealReset) = (trace, trace.Rows, timeline, hasIdealReset);
        holding = new int[timeline.Times.Length];
        int row = -1;
        foreach ((int index, double time) in timeline.Times.Index())
        {
            while (row + 1 < rows.Times.Length && rows.Times[row + 1] <= time)
            {
                row++;
            }

            holding[index] = row;
        }
    }

    /// <param name="detector">One that the trace can feed. See <see cref="TraceEvidence.Lack"/>.</param>
    /// <param name="message">What was sent, if the detector must be told.</param>
    public Recording Record(Detector detector, Message? message)
    {
        Needs needs = detector.Needs;
        return new Recording(timeline)
        {
            IsForeign = true,
            Message = message,
            ArrivalCounts = needs.ArrivalCounts ? Total(row => IsArrival(row) ? 1 : 0) : [],
            ArrivalTimes = needs.ArrivalTimes ? ArrivalTimes() : null,
            Output = needs.Output ? [.. holding.Zip(timeline.Times, OutputAt)] : [],
            Rises = needs.Rises is { } rising ? Rises(trace.Find(rising)!) : [],
            Integrals = Integrals(detector),
            Path = needs.Path is { } jumping ? Path(trace.Find(jumping)!) : [],
        };
    }

    private bool IsArrival(int row) => rows.Events![row] == EventList.Arrival;

    private Func<IArrivals> ArrivalTimes()
    {
        List<double> times = [.. rows.LaterRows.Where(IsArrival).Select(row => rows.Times[row])];
        return () => new ListedArrivals(times);
    }

    /// <summary>A slot is read before the reset at its end.</summary>
    private double OutputAt(int row, double time)
    {
        TracedCount output = trace.Layout.Output;
        if (row < 0)
        {
            return output.Initial;
        }

        bool IsReset(int later) =>
            trace.EventNames.Contains(EventList.Reset)
                ? rows.Events![later] == EventList.Reset
                : hasIdealReset && rows.Events is null && time > 0 && rows.Times[later - 1] == time;

        int read = row;
        for (int later = row; later > 0 && rows.Times[later] == time; later--)
        {
            if (IsReset(later))
            {
                read = later - 1;
            }
        }

        return trace[output][read];
    }

    private double[] Rises(TracedCount count) => Total(row => Math.Max(0, trace.Step(count, row)));

    private Jump[] Path(TracedCount count) =>
        [
            .. rows
                .LaterRows.Where(row => trace.Step(count, row) != 0)
                .Select(row => new Jump(rows.Times[row], trace.Step(count, row) > 0)),
        ];

    private double[][] Integrals(Detector detector)
    {
        double[][] columns = [.. detector.Needs.Integrated.Select(name => trace[trace.Find(name)!])];
        Formula[] counts = [.. columns.Select((_, index) => new Formula.Count(index))];
        return [.. detector.Integrands(counts).Select(integrand => Integral(integrand, columns))];
    }

    private double[] Integral(Formula integrand, double[][] columns)
    {
        double Since(int row, double time) =>
            row < 0
                ? 0
                : integrand.Evaluate(Array.ConvertAll(columns, column => column[row])) * (time - rows.Times[row]);

        double[] toRows = Total(row => Since(row - 1, rows.Times[row]));
        return [.. toRows.Select((sum, index) => sum + Since(holding[index], timeline.Times[index]))];
    }

    /// <summary>At each time, the sum of what the rows after the first have added.</summary>
    private double[] Total(Func<int, double> gain)
    {
        double[] totals = new double[holding.Length];
        double total = 0;
        int row = 1;
        foreach ((int index, int last) in holding.Index())
        {
            for (; row <= last; row++)
            {
                total += gain(row);
            }

            totals[index] = total;
        }

        return totals;
    }
}
