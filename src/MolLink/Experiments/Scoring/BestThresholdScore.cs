using System.Runtime.InteropServices;
using MolLink.Detection;

namespace MolLink.Experiments;

/// <summary>Chooses a threshold for each time on training trials, and counts errors at it on the others. Both are kept as histograms.</summary>
internal sealed class BestThresholdScore(Detector detector, double[] times) : Score(detector, times)
{
    // A bin is named by its upper edge. Edges have few digits, which bounds their number: counts up to 4,096 have a bin each.
    private const int CountBits = 12, RatioBits = 7;
    private const double FinestStep = 1.0 / 1024;

    private readonly Dictionary<double, Bin>[] histograms = [.. times.Select(_ => new Dictionary<double, Bin>())];

    public override bool Trains => true;

    public override void Add(TrialId trial, double[] values)
    {
        var one = new Bin(trial.Set == TrialSet.Training ? (2 * trial.Symbol) - 1 : 0, trial is { Set: TrialSet.Scored, Symbol: 0 } ? 1 : 0, trial is { Set: TrialSet.Scored, Symbol: 1 } ? 1 : 0, trial.Set == TrialSet.Training);
        for (int time = 0; time < values.Length; time++)
        {
            Add(time, Edge(values[time]), one);
        }
    }

    public override void Add(Score other)
    {
        for (int time = 0; time < histograms.Length; time++)
        {
            foreach ((double edge, Bin bin) in ((BestThresholdScore)other).histograms[time])
            {
                Add(time, edge, bin);
            }
        }
    }

    protected override (long Errors0, long Errors1, double Threshold) Decide(int time)
    {
        double threshold = Choose([.. histograms[time].Where(entry => entry.Value.Trained).OrderBy(entry => entry.Key)]);
        return (histograms[time].Sum(entry => entry.Key > threshold ? entry.Value.Scored0 : 0), histograms[time].Sum(entry => entry.Key > threshold ? 0 : entry.Value.Scored1), threshold);
    }

    /// <summary>The middle of the thresholds that make the fewest errors in training, which matters when the symbols lie far apart.</summary>
    private double Choose(KeyValuePair<double, Bin>[] bins)
    {
        long errors = 0;
        long[] errorsAt = [.. bins.Select(bin => errors += bin.Value.TrainingExcess)];
        long fewest = errorsAt.DefaultIfEmpty().Min();
        int[] best = [.. Enumerable.Range(0, bins.Length).Where(bin => errorsAt[bin] == fewest)];
        if (best.Length == 0)
        {
            return 0;
        }

        int middle = best[(best.Length - 1) / 2];
        double edge = bins[middle].Key, next = bins[Math.Min(middle + 1, bins.Length - 1)].Key;
        double halfway = Edge(Detector.CountsMolecules ? Math.Floor((edge + next) / 2) : (edge + next) / 2);
        return halfway < next ? halfway : edge;
    }

    private void Add(int time, double edge, Bin more)
    {
        ref Bin bin = ref CollectionsMarshal.GetValueRefOrAddDefault(histograms[time], edge, out _);
        bin = new Bin(bin.TrainingExcess + more.TrainingExcess, bin.Scored0 + more.Scored0, bin.Scored1 + more.Scored1, bin.Trained || more.Trained);
    }

    private double Edge(double value)
    {
        if (!double.IsFinite(value))
        {
            return value;
        }

        double step = Math.Max(FinestStep, Math.ScaleB(1, Math.Max(Math.ILogB(value), -64) + 1 - (Detector.CountsMolecules ? CountBits : RatioBits)));
        return Math.Ceiling(value / step) * step;
    }

    /// <param name="TrainingExcess">Training trials of symbol 1 less those of symbol 0: the errors that raising the threshold over this bin adds.</param>
    /// <param name="Scored0">Scored trials of symbol 0.</param>
    /// <param name="Scored1">Scored trials of symbol 1.</param>
    /// <param name="Trained">Whether a training trial fell here. Only those bins may sway the choice.</param>
    private readonly record struct Bin(long TrainingExcess, long Scored0, long Scored1, bool Trained);
}
