using MathNet.Numerics;

namespace MolLink.Studies;

/// <summary>
/// A smooth stand-in for the error count. On the scale of square roots, each trial's output is drawn towards the trend
/// of trials with about as many arrivals, and blurred by a normal law that restores their variance. A trial then counts
/// as a chance of error, not as 0 or 1.
/// </summary>
internal sealed class SmoothError : IErrorCurve
{
    private const int Neighbours = 32,
        ThresholdsAtOnce = 12;

    private readonly Strata strata;
    private readonly double[] centres,
        blurs;
    private readonly double largest;

    /// <param name="strata">The trials.</param>
    /// <param name="outputs">Each trial's output, in molecules.</param>
    /// <param name="blur">
    /// The share of the standard deviation that is replaced by a normal law. With 0, errors are counted.
    /// </param>
    public SmoothError(Strata strata, double[] outputs, double blur)
    {
        (this.strata, largest) = (strata, outputs.Max());
        (centres, blurs) = ([.. outputs.Select(Root)], new double[outputs.Length]);
        double kept = Math.Sqrt(1 - (blur * blur));
        foreach (int[] group in Enumerable.Range(0, outputs.Length).Chunk(Neighbours))
        {
            double meanX = group.Average(i => Root(strata.Counts[i])),
                meanY = group.Average(i => centres[i]);
            double[] x = [.. group.Select(i => Root(strata.Counts[i]) - meanX)],
                y = [.. group.Select(i => centres[i] - meanY)];
            double slope =
                strata.Counts[group[0]] == strata.Counts[group[^1]]
                    ? 0
                    : x.Zip(y, (a, b) => a * b).Sum() / x.Sum(a => a * a);
            double[] residuals = [.. x.Zip(y, (a, b) => b - (slope * a))];
            double deviation = Math.Sqrt(residuals.Sum(residual => residual * residual) / group.Length);
            foreach ((int i, double residual) in group.Zip(residuals))
            {
                (centres[i], blurs[i]) = (centres[i] - ((1 - kept) * residual), blur * deviation);
            }
        }
    }

    /// <summary>The whole threshold that serves the worst transmitter best, found on ever finer grids.</summary>
    public (double Threshold, double Error) Best()
    {
        (double low, double high) = (0, largest);
        while (true)
        {
            bool isLast = high - low <= ThresholdsAtOnce;
            double[] grid =
            [
                .. Enumerable
                    .Range(0, ThresholdsAtOnce + 1)
                    .Select(i =>
                        isLast
                            ? Math.Min(low + i, high)
                            : Math.Round(
                                Math.Pow(double.Lerp(Math.Sqrt(low), Math.Sqrt(high), (double)i / ThresholdsAtOnce), 2)
                            )
                    )
                    .Distinct(),
            ];
            double[] errors = [.. grid.Select(At)];
            int best = Array.IndexOf(errors, errors.Min());
            if (isLast)
            {
                return (grid[best], errors[best]);
            }

            (low, high) = (grid[Math.Max(0, best - 1)], grid[Math.Min(grid.Length - 1, best + 1)]);
        }
    }

    /// <summary>The error rate of the worst transmitter, when symbol 1 is decided above this many molecules.</summary>
    public double At(double threshold)
    {
        double edge = Root(threshold + 0.5);
        double[] errors = new double[strata.Weights.Length];
        for (int i = 0; i < centres.Length; i++)
        {
            double across =
                blurs[i] > 0
                    ? 0.5 * SpecialFunctions.Erfc(Math.Abs(centres[i] - edge) / (Constants.Sqrt2 * blurs[i]))
                    : 0;
            (double above, double below) = centres[i] > edge ? (1 - across, across) : (across, 1 - across);
            for (int sender = 0; sender < errors.Length; sender++)
            {
                errors[sender] +=
                    0.5 * ((strata.Weights[sender].Symbol0[i] * above) + (strata.Weights[sender].Symbol1[i] * below));
            }
        }

        return Math.Max(errors.Max(), 1e-300);
    }

    // Anscombe's transform.
    private static double Root(double count) => Math.Sqrt(count + 0.375);
}
