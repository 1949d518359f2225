using System.Numerics;
using System.Runtime.InteropServices;
using MolLink.Detection;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Counts slots by what was sent and what the detector gave. A stream's number puts it in one of a few groups, which
/// are independent of each other, so their spread gives the interval whatever threshold is chosen later.
/// </summary>
internal sealed class StreamScore(Detector detector, StreamLink link) : Score(detector, [link.Stream.Period])
{
    private const int Groups = 64,
        Training = -1,
        FewGroups = 10;
    private const double SecondsInHour = 3600;

    private static readonly ValueBins Binning = ValueBins.OfCounts with { FinestStep = 1 };

    private readonly double[]? given =
        detector.HasThreshold && link.Model.Scenario.Decision.Threshold is { Kind: not ThresholdKind.Best } threshold
            ? Slicer.Thresholds(threshold, detector.Scale, link.Levels)
            : null;

    // The value is a bin of the output where thresholds are still to be chosen, and otherwise a verdict.
    private readonly Dictionary<(int Group, int Sent, double Value), long> counts = [];

    public override bool Trains => Detector.HasThreshold && given is null;

    public override long FewestErrors => Decided(Thresholds()).Sum(slots => slots.WrongBits);

    public override long FewestTrainingErrors => Decided(Thresholds(), ofTraining: true).Sum(slots => slots.WrongBits);

    public override void Add(TrialId trial, params double[][] courses) =>
        Add(trial, new SentStream(link, trial).Symbols[0], courses[0]);

    public void Add(TrialId trial, byte[] sent, double[] values)
    {
        int group = trial.Set == TrialSet.Training ? Training : (int)(trial.Index % Groups);
        for (int slot = 0; slot < values.Length; slot++)
        {
            // Adding 0 turns -0 into 0.
            double value =
                Trains ? Binning.Edge(values[slot]) + 0
                : given is null ? values[slot]
                : Verdict.For(Slicer.Decide(given, values[slot])).Value;
            CollectionsMarshal.GetValueRefOrAddDefault(counts, (group, sent[slot], value), out _)++;
        }
    }

    public override IEnumerable<BigInteger> Save() =>
        counts
            .OrderBy(entry => entry.Key)
            .SelectMany(entry => new[] { entry.Key.Group, entry.Key.Sent, BitsOf(entry.Key.Value), entry.Value });

    public override void Load(Queue<BigInteger> saved)
    {
        while (saved.Count > 0)
        {
            counts.Add(((int)saved.Dequeue(), (int)saved.Dequeue(), FromBits(saved.Dequeue())), (long)saved.Dequeue());
        }
    }

    public override void Add(Score other)
    {
        foreach (((int, int, double) key, long count) in ((StreamScore)other).counts)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out _) += count;
        }
    }

    public override ErrorRate At(int time, long trials)
    {
        (double[] thresholds, int levels, int bits) = (Thresholds(), link.Levels, link.Model.Alphabet.Bits);
        Slots[][] groups =
        [
            .. Decided(thresholds)
                .GroupBy(slots => slots.Group)
                .OrderBy(group => group.Key)
                .Select(group => group.ToArray()),
        ];
        (long Errors, long Bits)[] tallies =
        [
            .. groups.Select(group => (group.Sum(slots => slots.WrongBits), bits * group.Sum(slots => slots.Count))),
        ];
        Decisions made = Decide(time);
        long errors = tallies.Sum(tally => tally.Errors),
            errors0 = groups.Sum(group => group.Where(slots => slots.Sent == 0).Sum(slots => slots.WrongBits));
        (double serLow, double serHigh) = StreamInterval.OfErrors(
            [
                .. groups.Select(group =>
                    (
                        group.Where(slots => slots.Verdict.Symbol != slots.Sent).Sum(slots => slots.Count),
                        group.Sum(slots => slots.Count)
                    )
                ),
            ],
            link.Stream.Slots
        );
        (double low, double high) = StreamInterval.OfErrors(tallies, (long)bits * link.Stream.Slots);
        long[][] confusions = [.. groups.Select(group => group.Aggregate(new long[levels * levels], (cells, slots) =>
                {
                    cells[(slots.Sent * levels) + slots.Verdict.Symbol] += slots.Count;
                    return cells;
                }))];
        (double value, double least, double most) = StreamInterval.OfInformation(
            confusions,
            levels,
            tallies.Count(tally => tally.Errors > 0) < FewGroups ? bits * high : null
        );
        double slotsInHour = SecondsInHour / link.Stream.Period,
            allBits = tallies.Sum(tally => tally.Bits);
        return new ErrorRate(
            Detector.Name,
            Times[time],
            new(errors / allBits, low, high),
            new(made.Errors * bits / allBits, serLow, serHigh)
        )
        {
            Trials = (long)allBits / bits,
            Errors = errors,
            Errors0 = errors0,
            Errors1 = errors - errors0,
            Levels = new([.. thresholds.Select(threshold => threshold * Detector.Scale)]),
            Shares = new([
                .. made
                    .Counts.Chunk(levels)
                    .SelectMany(row => row.Select(count => (double)count / Math.Max(1, row.Sum()))),
            ]),
            InformationRate = new(value * slotsInHour, least * slotsInHour, most * slotsInHour),
        };
    }

    protected override Decisions Decide(int time)
    {
        double[] thresholds = Thresholds();
        long[] cells = new long[link.Levels * link.Levels];
        foreach (Slots slots in Decided(thresholds))
        {
            cells[(slots.Sent * link.Levels) + slots.Verdict.Symbol] += slots.Count;
        }

        return new(link.Levels, cells, thresholds);
    }

    private IEnumerable<Slots> Decided(double[] thresholds, bool ofTraining = false) =>
        counts
            .Where(entry => (entry.Key.Group == Training) == ofTraining)
            .Select(entry => new Slots(
                entry.Key.Group,
                entry.Key.Sent,
                Trains ? Verdict.For(Slicer.Decide(thresholds, entry.Key.Value)) : Verdict.From(entry.Key.Value),
                entry.Value
            ));

    /// <summary>
    /// Each best threshold parts the training slots of the symbols below it from those above with the fewest errors; of
    /// several, it is the middle one.
    /// </summary>
    private double[] Thresholds()
    {
        var bins = counts
            .Where(entry => entry.Key.Group == Training)
            .GroupBy(entry => entry.Key.Value)
            .OrderBy(bin => bin.Key)
            .ToArray();
        return bins.Length == 0
            ? given ?? []
            :
            [
                .. Enumerable
                    .Range(0, link.Levels - 1)
                    .Select(below =>
                    {
                        long errors = 0;
                        long[] errorsBelow =
                        [
                            0,
                            .. bins.Select(bin =>
                                errors += bin.Sum(entry => entry.Key.Sent > below ? entry.Value : -entry.Value)
                            ),
                        ];
                        int next = BestCuts.MiddleOfFewest(errorsBelow, 0, bins.Length);
                        return next == 0 ? bins[0].Key - 1
                            : next == bins.Length ? bins[^1].Key
                            : Binning.Between(bins[next - 1].Key, bins[next].Key);
                    })
                    .Order(),
            ];
    }

    private readonly record struct Slots(int Group, int Sent, Verdict Verdict, long Count)
    {
        public long WrongBits => Count * Verdict.WrongBits(Sent);
    }
}
