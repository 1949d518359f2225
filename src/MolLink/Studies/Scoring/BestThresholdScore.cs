using System.Numerics;
using System.Runtime.InteropServices;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Chooses thresholds for each time on training trials, and counts errors at them on the others. Both are kept as
/// histograms.
/// </summary>
internal sealed class BestThresholdScore(Detector detector, double[] times, Alphabet? alphabet = null)
    : CountingScore(detector, times, alphabet)
{
    private readonly ValueBins binning = detector.CountsMolecules ? ValueBins.OfCounts : ValueBins.OfRatios;
    private readonly Dictionary<Bin, Tally>[] histograms = [.. times.Select(_ => new Dictionary<Bin, Tally>())];

    public override bool Trains => true;

    public override long FewestTrainingErrors =>
        histograms.Min(histogram => Decide(histogram, tally => tally.Training).Errors);

    public override void Add(TrialId trial, Recording recording, CancellationToken cancellation) =>
        Add(trial, Detector.SeriesToDecide(recording, cancellation));

    /// <summary>Takes the detector's <see cref="Detector.Series"/>.</summary>
    public void Add(TrialId trial, params double[][] series)
    {
        Tally one = trial.Set == TrialSet.Training ? new(1, 0) : new(0, 1);
        for (int time = 0; time < histograms.Length; time++)
        {
            Add(time, new Bin(binning.Edge(series[0][time]), trial.Symbol), one);
        }
    }

    public override IEnumerable<BigInteger> Save() =>
        histograms.SelectMany(histogram =>
            histogram
                .OrderBy(entry => (entry.Key.Edge, entry.Key.Symbol))
                .SelectMany(entry =>
                    new[] { BitsOf(entry.Key.Edge), entry.Key.Symbol, entry.Value.Training, entry.Value.Scored }
                )
                .Prepend(histogram.Count)
        );

    public override void Load(Queue<BigInteger> saved)
    {
        for (int time = 0; time < histograms.Length; time++)
        {
            for (BigInteger bins = saved.Dequeue(); bins > 0; bins--)
            {
                Add(
                    time,
                    new Bin(FromBits(saved.Dequeue()), (int)saved.Dequeue()),
                    new Tally((long)saved.Dequeue(), (long)saved.Dequeue())
                );
            }
        }
    }

    public override void Add(Score other)
    {
        for (int time = 0; time < histograms.Length; time++)
        {
            foreach ((Bin bin, Tally tally) in ((BestThresholdScore)other).histograms[time])
            {
                Add(time, bin, tally);
            }
        }
    }

    protected override Decisions Decide(int time) => Decide(histograms[time], tally => tally.Scored);

    private Decisions Decide(Dictionary<Bin, Tally> histogram, Func<Tally, long> trials)
    {
        double[] thresholds = Choose(histogram);
        long[] counts = new long[Alphabet.Count * Alphabet.Count];
        foreach ((Bin bin, Tally tally) in histogram)
        {
            counts[(bin.Symbol * Alphabet.Count) + Slicer.Decide(thresholds, bin.Edge)] += trials(tally);
        }

        return new(Alphabet.Count, counts, thresholds);
    }

    private double[] Choose(Dictionary<Bin, Tally> histogram)
    {
        double[] edges =
        [
            .. histogram.Where(entry => entry.Value.Training > 0).Select(entry => entry.Key.Edge).Distinct().Order(),
        ];
        if (edges.Length == 0)
        {
            return new double[Alphabet.Count - 1];
        }

        long[][] trained = Array.ConvertAll(edges, edge =>
            Enumerable
                .Range(0, Alphabet.Count)
                .Select(symbol => histogram.GetValueOrDefault(new Bin(edge, symbol)).Training)
                .ToArray()
        );
        return Array.ConvertAll(BestCuts.Of(trained, Alphabet), below =>
            below == 0
                ? binning.Edge(edges[0] - Math.Max(1, Math.Abs(edges[0])))
                : binning.Between(edges[below - 1], edges[Math.Min(below, edges.Length - 1)])
        );
    }

    private void Add(int time, Bin bin, Tally more)
    {
        ref Tally tally = ref CollectionsMarshal.GetValueRefOrAddDefault(histograms[time], bin, out _);
        tally = new Tally(tally.Training + more.Training, tally.Scored + more.Scored);
    }

    private readonly record struct Bin(double Edge, int Symbol);

    private readonly record struct Tally(long Training, long Scored);
}
