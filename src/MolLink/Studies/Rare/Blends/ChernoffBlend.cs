namespace MolLink.Studies;

/// <summary>
/// The arrivals of the likeliest errors between two Poisson rates a and b have the rate a^(1 - θ) b^θ, with the θ at
/// which the evidence comes out even (Chernoff, 1952). This gives that rate as a step from a to b in each span of time.
/// </summary>
/// <param name="own">The mean number of arrivals in each span, from the message sent.</param>
/// <param name="rival">The same from its rival.</param>
internal sealed class ChernoffBlend(double[] own, double[] rival)
{
    private const int Halvings = 10;

    private readonly double[] logRatios = [.. own.Zip(rival, (a, b) => a > 0 && b > 0 ? Math.Log(b / a) : double.NaN)];

    /// <param name="spans">How many have passed at the decision.</param>
    /// <param name="logPriorRatio">The evidence that the rival needs.</param>
    public double[] Steps(int spans, double logPriorRatio)
    {
        double theta = Theta(spans, logPriorRatio);
        return [.. own.Select((_, span) => StepIn(span, theta))];
    }

    /// <inheritdoc cref="Steps"/>
    public double Theta(int spans, double logPriorRatio)
    {
        (double low, double high) = (0, 1);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = MeanEvidence(middle, spans) < logPriorRatio ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    /// <summary>
    /// The logarithm of Chernoff's bound on the chance that the rival gets its evidence, for any θ between 0 and 1.
    /// </summary>
    public double LogBound(double theta, double logPriorRatio)
    {
        double sum = -theta * logPriorRatio;
        foreach ((int span, double log) in logRatios.Index())
        {
            sum -= ((1 - theta) * own[span]) + (theta * rival[span]);
            sum += double.IsNaN(log) ? 0 : own[span] * Math.Exp(theta * log);
        }

        return sum;
    }

    private double MeanEvidence(double theta, int spans)
    {
        double sum = 0;
        for (int span = 0; span < spans; span++)
        {
            double log = logRatios[span];
            sum += own[span] - rival[span];
            sum += double.IsNaN(log) ? 0 : own[span] * Math.Exp(theta * log) * log;
        }

        return sum;
    }

    private double StepIn(int span, double theta)
    {
        // Where one of them is silent, an arrival would settle the matter.
        double log = logRatios[span];
        if (double.IsNaN(log))
        {
            return rival[span] < own[span] ? 1 : 0;
        }

        return Math.Abs(log) < 1e-6 ? theta : Math.Clamp((Math.Exp(theta * log) - 1) / (Math.Exp(log) - 1), 0, 1);
    }
}
