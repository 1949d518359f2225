namespace MolLink.Studies;

/// <summary>Tilts of which each trial takes one at random. Some trials take none, so that no weight is large.</summary>
internal sealed class TiltMixture(IEnumerable<Tilt> tilts)
{
    /// <summary>Of the trials that take no tilt, where there is any.</summary>
    public const double PlainShare = 0.1;

    public Tilt[] Tilts { get; } = [.. tilts.Where(tilt => !tilt.IsNone)];

    /// <summary>Null for none.</summary>
    public Tilt? Pick(double uniform) => Pick(uniform, Tilts.Length) is { } index ? Tilts[index] : null;

    /// <summary>One of so many tilts, or null for none.</summary>
    public static int? Pick(double uniform, int count)
    {
        if (count == 0 || uniform < PlainShare)
        {
            return null;
        }

        return Math.Min((int)((uniform - PlainShare) / (1 - PlainShare) * count), count - 1);
    }

    /// <summary>How much likelier a path is without any tilt than under the mixture.</summary>
    /// <param name="logRatios">For each tilt, the logarithm of how much likelier it makes the path.</param>
    public static double Weight(double[] logRatios)
    {
        if (logRatios.Length == 0)
        {
            return 1;
        }

        double sum = 0;
        foreach (double logRatio in logRatios)
        {
            sum += Math.Exp(logRatio);
        }

        return 1 / (PlainShare + ((1 - PlainShare) * sum / logRatios.Length));
    }
}
