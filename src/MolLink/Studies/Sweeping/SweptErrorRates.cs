namespace MolLink;

/// <summary>The error rates at one point of a <see cref="LinkSweep"/>.</summary>
public sealed class SweptErrorRates
{
    internal SweptErrorRates(SweptLink point, ErrorRateResult result)
    {
        Point = point;
        Result = result;
    }

    /// <summary>The swept values, and their link.</summary>
    public SweptLink Point { get; }

    /// <summary>Error rate against decision time.</summary>
    public ErrorRateResult Result { get; }
}
