using MolLink.Chemistry;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>The receiver's counts all along a stream, and what was being sent.</summary>
internal sealed class StreamSimulation
{
    /// <summary>Stands for a stream where a result names its symbol.</summary>
    public const int NoSymbol = -1;

    public const string Sent = "sent";

    private readonly StreamLink link;
    private readonly SimulationOptions options;
    private readonly ReceiverRun receiver;
    private readonly double[] times;
    private readonly int[] slots;
    private readonly string[] quantities;

    public StreamSimulation(LinkModel model, SimulationOptions options)
    {
        times = Check(model, options);
        (link, this.options) = (new StreamLink(model, options.Method), options);
        slots =
        [
            .. times
                .Select(time => Array.BinarySearch(link.Edges, time))
                .Select(found => Math.Max(0, (found < 0 ? ~found : found) - 1)),
        ];
        IReadOnlyList<Observable> observables = model.ObservablesBeside(Sent);
        quantities = [Sent, .. observables.Select(observable => observable.Name)];
        receiver = link.Receiver(times, observables, []);
    }

    /// <summary>Refuses what needs no solved channel to be refused, and gives the output times.</summary>
    public static double[] Check(LinkModel model, SimulationOptions options)
    {
        options.Check();
        if (options.Symbol is not null)
        {
            throw new ScenarioException("symbol", "a stream sends many symbols; choose them with stream.symbols");
        }

        if (options.Detectors is [_, ..])
        {
            throw new ScenarioException("run.detectors", "on a stream, detectors decide once a slot; ber runs them");
        }

        StreamLink.Check(options.Method);
        double[] edges = StreamLink.EdgesOf(model.Scenario.Stream!);
        double every = model.Scenario.Decision.Every,
            count = (edges[^1] / every) + 1;
        if (count > Limits.OutputTimes)
        {
            throw new ScenarioException(
                "decision.every",
                FormattableString.Invariant(
                    $"the stream would have {count:N0} output times, and the limit is {Limits.OutputTimes:N0}; "
                ) + "raise decision.every or lower stream.length"
            );
        }

        double[] times = [.. OutputTimes.Of(edges[^1], every).Union(edges).Order()];
        CourseTally.CheckTraces(options.Traces, times.Length);
        model.CheckObservablesBeside(Sent);
        return times;
    }

    public SimulationResult Run(Action<long>? progress, CancellationToken cancellation)
    {
        CourseTally all = NewTally();
        long done = 0;
        var work = new TrialBlocks(options.ThreadCount);
        int largest = TrialRange.BlockFor((long)times.Length * quantities.Length);
        IEnumerable<TrialRange> blocks = new TrialRange(0, options.TrialCount).TaperedBlocks(largest);
        foreach ((TrialRange range, CourseTally more) in work.Run(blocks, RunBlock, cancellation))
        {
            all.Add(more);
            done = range.End;
            progress?.Invoke(done);
        }

        StopReason reason = done == options.TrialCount ? StopReason.Trials : StopReason.Cancelled;
        return new SimulationResult(
            times,
            done == 0 ? [] : [.. all.Courses(NoSymbol, quantities)],
            done,
            reason,
            receiver.Engine
        )
        {
            HeldBack = work.HeldBack.Names,
        };
    }

    private CourseTally NewTally() => new(quantities.Length, times.Length, options.Traces);

    private CourseTally RunBlock(TrialRange range, CancellationToken cancellation)
    {
        CourseTally tally = NewTally();
        TrialId[] ids = TrialId.Of(range, options.Seed, [0]);
        SentStream[] sent = [.. ids.Select(id => new SentStream(link, id))];
        foreach (
            (TrialId id, SentStream stream, RecordingTrial trial) in ids.Zip(
                sent,
                StreamLink.Run(receiver, ids, sent, cancellation)
            )
        )
        {
            tally.Add(
                id.Index,
                [
                    [.. slots.Select(slot => (double)stream.Symbols[0][slot])],
                    .. trial.Counts,
                ]
            );
        }

        return tally;
    }
}
