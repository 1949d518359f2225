using System.Numerics;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Counts decisions at fixed thresholds, which are in the units of the detector's values.</summary>
internal class ThresholdScore(Detector detector, double[] times, Alphabet alphabet, double[] thresholds)
    : CountingScore(detector, times, alphabet)
{
    // By time, then the symbol sent, then the symbol decided.
    private readonly long[] counts = new long[times.Length * alphabet.Count * alphabet.Count];

    public override void Add(TrialId trial, Recording recording, CancellationToken cancellation) =>
        Add(trial, Detector.SeriesToDecide(recording, cancellation));

    /// <summary>Takes the detector's <see cref="Detector.Series"/>.</summary>
    public virtual void Add(TrialId trial, params double[][] series)
    {
        (double[] values, int symbols) = (series[0], Alphabet.Count);
        for (int time = 0; time < values.Length; time++)
        {
            counts[(((time * symbols) + trial.Symbol) * symbols) + Decided(values[time])]++;
        }
    }

    public override IEnumerable<BigInteger> Save() => counts.Select(count => (BigInteger)count);

    public override void Load(Queue<BigInteger> saved) => Fill(counts, saved, count => (long)count);

    public override void Add(Score other)
    {
        long[] more = ((ThresholdScore)other).counts;
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] += more[i];
        }
    }

    /// <summary>A detector that has no thresholds gives the symbol itself.</summary>
    protected int Decided(double value) => thresholds.Length == 0 ? (int)value : Slicer.Decide(thresholds, value);

    protected override Decisions Decide(int time)
    {
        int cells = Alphabet.Count * Alphabet.Count;
        return new(Alphabet.Count, counts[(time * cells)..((time + 1) * cells)], thresholds);
    }
}
