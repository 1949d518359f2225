namespace MolLink.Numerics;

/// <summary>An error rate and its 95% interval.</summary>
internal readonly record struct RateEstimate(double Value, double Low, double High)
{
    public static RateEstimate Exactly(double value) => new(value, value, value);
}
