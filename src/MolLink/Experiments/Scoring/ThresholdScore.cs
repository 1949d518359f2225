using MolLink.Detection;

namespace MolLink.Experiments;

/// <summary>Counts errors at a fixed threshold, which is in the units of the detector's values.</summary>
internal class ThresholdScore(Detector detector, double[] times, double threshold) : Score(detector, times)
{
    // By time, then symbol.
    private readonly long[] errors = new long[2 * times.Length];

    public static double InUnitsOf(Detector detector, Threshold threshold) => Slicer.Thresholds(threshold, detector.Scale, 2)[0];

    public override void Add(TrialId trial, double[] values)
    {
        for (int time = 0; time < values.Length; time++)
        {
            errors[(2 * time) + trial.Symbol] += (values[time] > threshold) == (trial.Symbol == 1) ? 0 : 1;
        }
    }

    public override void Add(Score other)
    {
        long[] more = ((ThresholdScore)other).errors;
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] += more[i];
        }
    }

    protected override (long Errors0, long Errors1, double Threshold) Decide(int time) => (errors[2 * time], errors[(2 * time) + 1], threshold);
}
