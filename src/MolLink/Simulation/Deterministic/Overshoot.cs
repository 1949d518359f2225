namespace MolLink.Simulation;

/// <summary>
/// Tells a value that is negative from one that has passed 0 only by its error. Size cannot tell them apart, but the
/// equations can: no value goes below 0 unless its rate at 0 is negative.
/// </summary>
internal sealed class Overshoot(NetworkRates rates, Tolerances tolerances, ErrorMargins margins)
{
    // A value that reached 0 less than this share of the time ago, and of its peak, is still at 0.
    private const double JustNow = 1e-12;

    // Where the rates are looked at, as shares of the step. A value may dip and be on its way back by the end.
    private static readonly double[] Checkpoints = [1, 0, 0.25, 0.5, 0.75];

    private readonly bool[] isNegative = new bool[rates.Size];
    private readonly double[] point = new double[rates.Places],
        slopes = new double[rates.Size];
    private readonly List<int> inDoubt = [];

    /// <summary>A value starts, or an event sets it.</summary>
    public void Set(int place, double value) => isNegative[place] = value < 0;

    /// <summary>After a step, which may have been cut short at this time and these values.</summary>
    public void Follow(StepCurve step, double time, double[] values)
    {
        inDoubt.Clear();
        for (int place = 0; place < rates.Size; place++)
        {
            isNegative[place] = values[place] < (isNegative[place] ? 0 : -margins.Values[place]);
            if (!isNegative[place] && values[place] < 0 && -values[place] > JustFallen(place, step))
            {
                inDoubt.Add(place);
            }
        }

        // One that proves negative may pull others down.
        for (int before = int.MaxValue; inDoubt.Count > 0 && inDoubt.Count < before; )
        {
            before = inDoubt.Count;
            foreach (double share in Checkpoints)
            {
                MarkPulledDown(step, step.Start + (share * (time - step.Start)));
            }
        }
    }

    /// <summary>The amounts, with 0 for each that is below it only by its error.</summary>
    public double[] Removed(double[] values) =>
        [.. isNegative.Select((isReal, place) => isReal ? values[place] : Math.Max(values[place], 0))];

    private double JustFallen(int place, StepCurve step) =>
        JustNow * Math.Min(step.End * Math.Abs(step.Rises[^1][place]) / step.Length, tolerances.Peak(place));

    private void MarkPulledDown(StepCurve step, double time)
    {
        step.ValuesAt(time, point);
        Removed(point).CopyTo(point, 0);
        inDoubt.ForEach(place => point[place] = 0);
        rates.Slopes(time, point, slopes);
        inDoubt.ForEach(place => isNegative[place] = slopes[place] < 0);
        inDoubt.RemoveAll(place => isNegative[place]);
    }
}
