namespace MolLink.Experiments;

/// <summary>A factor on the rate of each kind of event: first the arrivals in each of <see cref="TiltedLink.Bins"/> spans of time, then each group of reactions.</summary>
internal sealed class Tilt(double[] factors)
{
    private readonly double[] logs = Array.ConvertAll(factors, Math.Log);

    public double[] Factors { get; } = factors;

    public static Tilt None(int kinds) => new([.. Enumerable.Repeat(1.0, kinds)]);

    /// <summary>Further on the arrivals and less far on the reactions. It covers the trials whose arrivals nearly suffice, which the tuned tilt gives huge weights.</summary>
    public Tilt OnArrivals() => new([.. Factors.Select((factor, kind) => Math.Pow(factor, kind < TiltedLink.Bins ? 1.4 : 0.6))]);

    /// <summary>How much likelier a trial is, up to one time, with this tilt than without, as a logarithm.</summary>
    public double LogRatio(TiltedTrial trial, int time)
    {
        double sum = 0;
        double[] fired = trial.Fired[time], expected = trial.Expected[time];
        for (int kind = 0; kind < logs.Length; kind++)
        {
            sum += (fired[kind] * logs[kind]) - ((Factors[kind] - 1) * expected[kind]);
        }

        return sum;
    }
}

/// <summary>What the weight of a trial needs, at each time.</summary>
/// <param name="Output">The count that is thresholded.</param>
/// <param name="Fired">The events so far, by kind.</param>
/// <param name="Expected">The integral of their rate without a tilt, by kind.</param>
internal sealed record TiltedTrial(double[] Output, double[][] Fired, double[][] Expected);
