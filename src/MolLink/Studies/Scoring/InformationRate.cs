namespace MolLink;

/// <summary>The mutual information between a slot's symbol and the decision on it, for each hour of a stream.</summary>
public sealed record InformationRate
{
    internal InformationRate(double bitsPerHour, double low, double high) =>
        (BitsPerHour, Low, High) = (bitsPerHour, low, high);

    /// <summary>The estimate.</summary>
    public double BitsPerHour { get; }

    /// <summary>The lower end of its 95% interval.</summary>
    public double Low { get; }

    /// <summary>The upper end of its 95% interval.</summary>
    public double High { get; }
}
