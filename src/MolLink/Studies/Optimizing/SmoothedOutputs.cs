using MathNet.Numerics;

namespace MolLink.Studies;

/// <summary>
/// A candidate's outputs, each as a normal law, so that a decision counts as a chance of error and not as 0 or 1. On
/// the scale of square roots, each output is drawn towards the trend of its group, and blurred by as much as restores
/// the group's variance.
/// </summary>
internal sealed class SmoothedOutputs
{
    // Of Anscombe's transform.
    private const double Offset = 0.375;

    private readonly double[] centres,
        deviations;

    /// <param name="trials">That gave them.</param>
    /// <param name="outputs">For each decision, in molecules.</param>
    /// <param name="blur">
    /// The share of the standard deviation that is replaced by a normal law. With 0, errors are counted.
    /// </param>
    public SmoothedOutputs(EvaluationTrials trials, double[] outputs, double blur)
    {
        (Least, Most) = (outputs.Min(), outputs.Max());
        centres = Array.ConvertAll(outputs, Root);
        deviations = new double[outputs.Length];
        double kept = Math.Sqrt(1 - (blur * blur));
        foreach (int[] group in trials.Groups)
        {
            double[] residuals = Residuals(group, trials.ChosenCounts);
            double deviation = Math.Sqrt(residuals.Sum(residual => residual * residual) / group.Length);
            foreach ((int i, double residual) in group.Zip(residuals))
            {
                centres[i] -= (1 - kept) * residual;
                deviations[i] = blur * deviation;
            }
        }
    }

    /// <summary>Before smoothing.</summary>
    public double Least { get; }

    /// <inheritdoc cref="Least"/>
    public double Most { get; }

    /// <summary>The weighted mean on the scale of square roots, in molecules.</summary>
    public double Typical(double[] weights) => Math.Pow(Math.Max(0, centres.Zip(weights, (a, b) => a * b).Sum()), 2);

    /// <param name="threshold">A whole number of molecules, or infinite.</param>
    public Cut CutAt(double threshold)
    {
        double edge = Root(threshold + 0.5);
        double[] across = new double[centres.Length];
        for (int i = 0; i < across.Length; i++)
        {
            if (deviations[i] > 0 && double.IsFinite(edge))
            {
                across[i] =
                    0.5 * SpecialFunctions.Erfc(Math.Abs(centres[i] - edge) / (Constants.Sqrt2 * deviations[i]));
            }
        }

        return new Cut(edge, across);
    }

    /// <summary>The chance that an output lies between two cuts, from the tails that keep their digits.</summary>
    public double Between(int decision, Cut lower, Cut upper)
    {
        (double acrossLower, double acrossUpper) = (lower.Across[decision], upper.Across[decision]);
        if (centres[decision] > upper.Edge)
        {
            return acrossUpper - acrossLower;
        }

        return centres[decision] > lower.Edge ? 1 - acrossLower - acrossUpper : acrossLower - acrossUpper;
    }

    // Mirrored below 0, since a rise can be negative.
    private static double Root(double count) =>
        count >= 0 ? Math.Sqrt(count + Offset) : (2 * Math.Sqrt(Offset)) - Math.Sqrt(Offset - count);

    /// <summary>From the group's mean, or from its line against the arrivals where their number was chosen.</summary>
    private double[] Residuals(int[] group, long[]? counts)
    {
        double mean = group.Average(i => centres[i]);
        double[] y = Array.ConvertAll(group, i => centres[i] - mean);
        if (counts is null || group.All(i => counts[i] == counts[group[0]]))
        {
            return y;
        }

        double meanArrivals = group.Average(i => Root(counts[i]));
        double[] x = Array.ConvertAll(group, i => Root(counts[i]) - meanArrivals);
        double slope = x.Zip(y, (a, b) => a * b).Sum() / x.Sum(a => a * a);
        return [.. x.Zip(y, (a, b) => b - (slope * a))];
    }

    /// <summary>A threshold against the outputs.</summary>
    /// <param name="Edge">On the scale of square roots.</param>
    /// <param name="Across">For each output, the chance that it lies on the other side from its centre.</param>
    internal readonly record struct Cut(double Edge, double[] Across);
}
