using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Receivers;
using MolLink.Signals;

namespace MolLink.Trials;

/// <summary>What was recorded of one trial.</summary>
/// <param name="Sent">Its message and arrivals.</param>
/// <param name="Counts">By the observables that were asked for, then time.</param>
/// <param name="Recordings">
/// For each detector. A training trial only chooses thresholds, so a detector that has none is shown nothing.
/// </param>
internal sealed record RecordedTrial(Transmission Sent, double[][] Counts, Recording?[] Recordings);

/// <summary>
/// The source of simulated recordings: runs trials of a link, and records what each detector needs. Threads may share
/// one.
/// </summary>
internal sealed class Recorder
{
    // Walking vesicles and filtering a path are slow, and do not use the lanes.
    private const int SlowBlock = 16;

    private readonly ArrivalSource source;
    private readonly Timeline timeline;
    private readonly Detector[] detectors;
    private readonly int reported;

    // Of the scenario's receiver, if anything reads it, and of those that detectors read in its place.
    private readonly ReceiverRun? main;
    private readonly ReceiverRun[] others;

    public Recorder(TrialSetup setup, Timeline timeline, Detector[] detectors, IReadOnlyList<Observable> observables)
    {
        (source, this.timeline, this.detectors, reported) = (setup.Source, timeline, detectors, observables.Count);
        ILookup<IReceiver?, Detector> readers = detectors
            .Where(detector => detector.Needs.ReadsReceiver)
            .ToLookup(detector => detector.OwnReceiver);
        if (reported > 0 || readers.Contains(null))
        {
            IReceiver receiver = setup.Receiver.Value;
            main = new(receiver, setup.PlanFor(receiver, timeline.Times), observables, [.. readers[null]]);
        }

        TrialSetup withoutReset = setup with { HasIdealReset = false };
        others =
        [
            .. readers
                .Where(same => same.Key is not null)
                .Select(same => new ReceiverRun(
                    same.Key!,
                    withoutReset.PlanFor(same.Key!, timeline.Times),
                    [],
                    [.. same]
                )),
        ];
    }

    /// <summary>Describes the simulator; null when only arrivals are drawn.</summary>
    public string? Engine => (main ?? others.FirstOrDefault())?.Engine;

    public bool KeepsPaths => detectors.Any(detector => detector.Needs.Path is not null);

    /// <summary>The most trials of each symbol to run at once.</summary>
    public int LargestBlock =>
        Math.Min(source.Walks || KeepsPaths ? SlowBlock : int.MaxValue, TrialRange.BlockFor(Size()));

    /// <summary>In order, as each ends.</summary>
    public IEnumerable<RecordedTrial> Run(TrialId[] ids, CancellationToken cancellation)
    {
        double[]? tallyTimes = reported > 0 ? timeline.Times : null;
        return Run([.. ids.Select(id => source.Send(id, cancellation, tallyTimes))], cancellation);
    }

    /// <summary>The same for arrivals that were drawn elsewhere, as tilted ones are.</summary>
    public IEnumerable<RecordedTrial> Run(Transmission[] sent, CancellationToken cancellation)
    {
        using var stage = Stage.Begin("reading a batch of trials");
        Dictionary<Transmission, RecordingTrial>[] inOthers = Array.ConvertAll(others, run =>
            RunShown(run, sent, cancellation)
        );
        using IEnumerator<RecordingTrial>? inMain = main?.Run(sent, cancellation).GetEnumerator();
        foreach ((int index, Transmission one) in sent.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            inMain?.MoveNext();
            Recording? RecordingFor(Detector detector)
            {
                if (!IsShown(one, detector))
                {
                    return null;
                }

                Recording arrivals = OfArrivals(one, detector.Needs);
                int other = Array.FindIndex(others, run => run.Detectors.Contains(detector));
                if (other >= 0)
                {
                    return others[other].Show(detector, inOthers[other][one], arrivals);
                }

                return detector.Needs.ReadsReceiver ? main!.Show(detector, inMain!.Current, arrivals) : arrivals;
            }

            yield return new(one, inMain?.Current.Counts[..reported] ?? [], Array.ConvertAll(detectors, RecordingFor));
            stage.Report((index + 1.0) / sent.Length);
        }
    }

    private static bool IsShown(Transmission sent, Detector detector) =>
        sent.Id.Set != TrialSet.Training || detector.HasThreshold;

    private static Dictionary<Transmission, RecordingTrial> RunShown(
        ReceiverRun run,
        Transmission[] sent,
        CancellationToken cancellation
    )
    {
        Transmission[] shown = [.. sent.Where(one => run.Detectors.Any(detector => IsShown(one, detector)))];
        return shown.Zip(run.Run(shown, cancellation)).ToDictionary();
    }

    private Recording OfArrivals(Transmission sent, Needs needs) =>
        new(timeline)
        {
            Message = sent.Message,
            ArrivalCounts = needs.ArrivalCounts ? Count(sent.Arrivals()) : [],
            ArrivalTimes = needs.ArrivalTimes ? sent.Arrivals : null,
        };

    private double[] Count(IArrivals arrivals)
    {
        double[] counts = new double[timeline.Times.Length];
        double count = 0,
            next = arrivals.Next();
        foreach ((int index, double time) in timeline.Times.Index())
        {
            for (; next <= time; next = arrivals.Next())
            {
                count++;
            }

            counts[index] = count;
        }

        return counts;
    }

    /// <summary>The values that a trial keeps. A block holds trials of every symbol, and is sized for two.</summary>
    private long Size()
    {
        int sent = timeline.Slots.IsStream ? 1 : 0;
        int atEachTime = sent + (main?.Recorded ?? 0) + detectors.Sum(detector => 1 + detector.Estimates.Count);
        double jumps = detectors.Select(detector => detector.JumpRate).DefaultIfEmpty().Max() * timeline.Times[^1];
        long size = ((long)timeline.Times.Length * atEachTime) + source.Size + (long)Math.Min(jumps, Limits.PathJumps);
        return size * ((source.Messages.TrialSymbols.Length + 1) / 2);
    }
}
