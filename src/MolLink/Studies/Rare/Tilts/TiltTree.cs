namespace MolLink.Studies;

/// <summary>The factor on the rate of one kind of event, as a decision tree on the time and the counts.</summary>
internal sealed class TiltTree
{
    /// <summary>The feature that stands for the time. The others are indices of counts.</summary>
    public const int Time = -1;

    public const double HighestFactor = 1e15;

    private readonly int feature;
    private readonly double split;
    private readonly TiltTree? atMost,
        above;

    /// <summary>A leaf.</summary>
    public TiltTree(double factor)
    {
        Factor = Lowest = Highest = factor;
        LogFactor = Math.Log(factor);
    }

    /// <summary>A fork, by whether a feature is at most the split or above it.</summary>
    public TiltTree(int feature, double split, TiltTree atMost, TiltTree above)
    {
        (this.feature, this.split, this.atMost, this.above) = (feature, split, atMost, above);
        Lowest = Math.Min(atMost.Lowest, above.Lowest);
        Highest = Math.Max(atMost.Highest, above.Highest);
    }

    public static TiltTree None { get; } = new(1);

    /// <summary>Of a leaf.</summary>
    public double Factor { get; }

    public double LogFactor { get; }

    /// <summary>The least factor of any leaf.</summary>
    public double Lowest { get; }

    public double Highest { get; }

    public bool IsNone => Lowest == 1 && Highest == 1;

    /// <summary>The times at which it forks.</summary>
    public IEnumerable<double> Breaks =>
        atMost is null || above is null
            ? []
            : atMost.Breaks.Concat(above.Breaks).Concat(feature == Time ? [split] : []);

    public TiltTree LeafAt(double time, double[] counts)
    {
        TiltTree node = this;
        while (node.atMost is not null)
        {
            double value = node.feature == Time ? time : counts[node.feature];
            node = value <= node.split ? node.atMost : node.above!;
        }

        return node;
    }

    /// <summary>With every factor raised to a power.</summary>
    public TiltTree Raised(double power) =>
        atMost is null || above is null
            ? new(Math.Pow(Factor, power))
            : new(feature, split, atMost.Raised(power), above.Raised(power));

    /// <summary>With every factor multiplied.</summary>
    public TiltTree Times(double multiple) =>
        atMost is null || above is null
            ? new(Math.Min(Factor * multiple, HighestFactor))
            : new(feature, split, atMost.Times(multiple), above.Times(multiple));

    /// <summary>With another factor in a window of time. A window from 0 takes in the instant 0.</summary>
    public TiltTree With(double factor, double from, double until)
    {
        var early = new TiltTree(Time, until, new TiltTree(factor), this);
        return from == 0 ? early : new TiltTree(Time, from, this, early);
    }
}
