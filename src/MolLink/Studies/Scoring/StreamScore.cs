using System.Numerics;
using System.Runtime.InteropServices;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Counts slots by what was sent and what the detector gave. A stream's number puts it in one of a few groups, which
/// are independent of each other, so their spread gives the interval whatever threshold is chosen later.
/// </summary>
/// <param name="detector">Whose decisions are counted.</param>
/// <param name="timing">The slots of each stream.</param>
/// <param name="alphabet">Ours.</param>
/// <param name="given">The thresholds, unless the best are to be chosen or the detector has none.</param>
internal sealed class StreamScore(Detector detector, Slots timing, Alphabet alphabet, double[]? given)
    : CountingScore(detector, [timing.Period], alphabet)
{
    private const int Groups = 64,
        Training = -1,
        FewGroups = 10;
    private const double SecondsInHour = 3600;

    private readonly ValueBins binning = detector.CountsMolecules
        ? ValueBins.OfCounts with
        {
            FinestStep = 1,
        }
        : ValueBins.OfRatios;

    // The value is a bin of the output where thresholds are still to be chosen, and otherwise a verdict.
    private readonly Dictionary<(int Group, int Sent, double Value), long> counts = [];

    public override bool Trains => Detector.HasThreshold && given is null;

    public override long FewestErrors => Decided(Thresholds()).Sum(slots => slots.WrongBits);

    public override long FewestTrainingErrors => Decided(Thresholds(), ofTraining: true).Sum(slots => slots.WrongBits);

    public override void Add(TrialId trial, Recording recording, CancellationToken cancellation) =>
        Add(trial, recording.Message!.Own, Values(recording, cancellation));

    public void Add(TrialId trial, byte[] sent, double[] values)
    {
        int group = trial.Set == TrialSet.Training ? Training : (int)(trial.Index % Groups);
        for (int slot = 0; slot < values.Length; slot++)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, (group, sent[slot], values[slot]), out _)++;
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
        (double[] thresholds, int levels, int bits) = (Thresholds(), Alphabet.Count, Alphabet.Bits);
        Alike[][] groups =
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
            timing.Count
        );
        (double low, double high) = StreamInterval.OfErrors(tallies, (long)bits * timing.Count);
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
        double slotsInHour = SecondsInHour / timing.Period,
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
        long[] cells = new long[Alphabet.Count * Alphabet.Count];
        foreach (Alike slots in Decided(thresholds))
        {
            cells[(slots.Sent * Alphabet.Count) + slots.Verdict.Symbol] += slots.Count;
        }

        return new(Alphabet.Count, cells, thresholds);
    }

    /// <summary>What is counted of each slot.</summary>
    private double[] Values(Recording recording, CancellationToken cancellation)
    {
        if (Detector is LikelihoodDetector deciding)
        {
            return Array.ConvertAll(deciding.Verdicts(recording, cancellation), verdict => verdict.Value);
        }

        double[] levels = recording.Timeline.AtSlotEnds(Detector.SeriesToDecide(recording, cancellation)[0]);
        // Adding 0 turns -0 into 0.
        return Array.ConvertAll(levels, level =>
            given is null ? binning.Edge(level) + 0 : Verdict.For(Slicer.Decide(given, level)).Value
        );
    }

    private IEnumerable<Alike> Decided(double[] thresholds, bool ofTraining = false) =>
        counts
            .Where(entry => (entry.Key.Group == Training) == ofTraining)
            .Select(entry => new Alike(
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
        if (bins.Length == 0)
        {
            return Detector.HasThreshold ? given ?? [] : Posterior.Thresholds(Alphabet);
        }

        double Above(int symbol)
        {
            // Against a threshold below every bin.
            long[] addedErrors = new long[bins.Length + 1];
            for (int bin = 0; bin < bins.Length; bin++)
            {
                long added = bins[bin].Sum(entry => entry.Key.Sent > symbol ? entry.Value : -entry.Value);
                addedErrors[bin + 1] = addedErrors[bin] + added;
            }

            int next = BestCuts.MiddleOfFewest(addedErrors, 0, bins.Length);
            if (next == 0)
            {
                return bins[0].Key - 1;
            }

            return next == bins.Length ? bins[^1].Key : binning.Between(bins[next - 1].Key, bins[next].Key);
        }

        return [.. Enumerable.Range(0, Alphabet.Count - 1).Select(Above).Order()];
    }

    /// <summary>Slots of one group that were sent and decided alike.</summary>
    private readonly record struct Alike(int Group, int Sent, Verdict Verdict, long Count)
    {
        public long WrongBits => Count * Verdict.WrongBits(Sent);
    }
}
