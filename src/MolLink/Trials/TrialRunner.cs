using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Paper;
using MolLink.Studies;

namespace MolLink.Trials;

/// <summary>What came of one trial.</summary>
/// <param name="Id">Which trial.</param>
/// <param name="Counts">By observable, then time.</param>
/// <param name="Courses">Each detector's <see cref="Detector.Courses"/>.</param>
/// <param name="Census">Where the vesicles were, when each was walked and observables were asked for.</param>
internal sealed record TrialOutcome(TrialId Id, double[][] Counts, double[][][] Courses, VesicleCensus? Census);

/// <summary>Runs trials of a link, and shows each to every detector. Threads may share one.</summary>
internal sealed class TrialRunner
{
    // Walking vesicles and filtering a path are slow, and do not use the lanes.
    private const int SlowBlock = 16;

    private readonly double[] times;
    private readonly ArrivalSource source;
    private readonly Detector[] detectors;
    private readonly Evidence needed;
    private readonly int reported;

    // The scenario's receiver, and the front-end that gives the path. They are one when the receiver has no back-end.
    private readonly ReceiverRun? whole,
        front;
    private readonly long size;

    public TrialRunner(
        LinkModel link,
        ChannelMethod method,
        Detector[] detectors,
        IReadOnlyList<Observable> observables
    )
    {
        (times, this.detectors, reported) = (link.Times, detectors, observables.Count);
        source = new ArrivalSource(link, method);
        needed = detectors.Aggregate(Evidence.None, (all, detector) => all | detector.Reads);
        bool needsPath = needed.HasFlag(Evidence.Path),
            needsOwnPath = needsPath && link.Scenario.Receiver.BackEnd;
        if (
            (needsPath && !needsOwnPath)
            || reported > 0
            || (needed & ~(Evidence.Path | Evidence.Arrivals | Evidence.ArrivalTimes)) != 0
        )
        {
            whole = new ReceiverRun(
                link.Receiver,
                times,
                source.Expected,
                observables,
                [.. detectors.Where(detector => !needsOwnPath || detector.Reads != Evidence.Path)]
            );
        }

        front =
            needsOwnPath
                ? new ReceiverRun(
                    link.FrontEndAlone,
                    times,
                    source.Expected,
                    [],
                    [.. detectors.Where(detector => detector.Reads == Evidence.Path)]
                )
            : needsPath ? whole
            : null;
        double jumps = needsPath ? 2 * link.Rule.FrontEnd.GMinus * link.Rule.FrontEnd.XT * times[^1] : 0;
        size =
            ((long)times.Length * ((whole?.Recorded ?? 0) + detectors.Sum(detector => 1 + detector.Estimates.Count)))
            + source.Size
            + (long)Math.Min(jumps, Limits.PathJumps);

        // A block holds trials of every symbol, and is sized for two.
        size *= (link.Alphabet.Count + 1) / 2;
    }

    public string Engine => (whole ?? front)?.Engine ?? "arrivals alone";

    /// <summary>The most trials of one symbol to give to <see cref="Run"/> at once.</summary>
    public int LargestBlock =>
        Math.Min(source.Walks || front is not null ? SlowBlock : int.MaxValue, TrialRange.BlockFor(size));

    /// <summary>In the order of <paramref name="ids"/>, as each ends.</summary>
    public IEnumerable<TrialOutcome> Run(TrialId[] ids, CancellationToken cancellation)
    {
        using var stage = Stage.Begin("reading a batch of trials");
        VesicleCensus?[] censuses =
        [
            .. ids.Select(_ => source.Walks && reported > 0 ? new VesicleCensus(times) : null),
        ];
        Func<IArrivals>[] arrivals = [.. ids.Select((id, i) => source.For(id, censuses[i], cancellation))];
        RecordingTrial[]? ownPaths = front == whole ? null : front?.Run(ids, arrivals, cancellation);
        IEnumerable<RecordingTrial?> trials = whole?.RunEach(ids, arrivals, cancellation)
            ?? Enumerable.Repeat<RecordingTrial?>(null, ids.Length);
        foreach ((int i, RecordingTrial? trial) in trials.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            TrialId id = ids[i];
            Observation seen = (whole?.Observe(trial!) ?? new Observation(times)) with
            {
                Arrivals = needed.HasFlag(Evidence.Arrivals) ? Count(arrivals[i]()) : [],
                ArrivalTimes = arrivals[i],
                Interference = needed.HasFlag(Evidence.ArrivalTimes) ? source.Interference.RatesIn(id) : [],
                Path = front is null ? [] : ((PathTrial)(ownPaths?[i] ?? trial!)).Path,
            };

            // Training trials only choose thresholds.
            double[][][] courses =
            [
                .. detectors.Select(detector =>
                    id.Set == TrialSet.Scored || detector.HasThreshold ? detector.Courses(seen, cancellation) : []
                ),
            ];
            stage.Report((i + 1.0) / ids.Length);
            yield return new TrialOutcome(id, trial?.Counts[..reported] ?? [], courses, censuses[i]);
        }
    }

    private double[] Count(IArrivals arrivals)
    {
        double[] counts = new double[times.Length];
        double count = 0,
            next = arrivals.Next();
        for (int i = 0; i < times.Length; i++)
        {
            for (; next <= times[i]; next = arrivals.Next())
            {
                count++;
            }

            counts[i] = count;
        }

        return counts;
    }
}
