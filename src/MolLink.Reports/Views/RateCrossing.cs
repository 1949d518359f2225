namespace MolLink.Reports;

/// <summary>What the trials say of whether a detector gets to an error rate and stays there.</summary>
internal enum Reach
{
    Reached,
    Missed,

    /// <summary>The last interval lies on both sides of the target.</summary>
    Undecided,
}

/// <summary>When one detector's error rate falls to a target for good, judged by its 95% intervals.</summary>
/// <remarks>
/// The intervals are tested from the last time backwards, up to the first that fails. Tests in a fixed sequence keep
/// their confidence however many there are, which a search for the first good interval would not.
/// </remarks>
internal sealed class RateCrossing(ErrorRate[] curve, double target)
{
    public double Target => target;

    /// <summary>The index from which every interval is at or below the target. It may be past the end.</summary>
    public int SureFrom { get; } = Array.FindLastIndex(curve, rate => !(rate.High <= target)) + 1;

    /// <summary>The index from which no interval is wholly above the target. It may be past the end.</summary>
    public int PossibleFrom { get; } = Array.FindLastIndex(curve, rate => rate.Low > target) + 1;

    public Reach Reach
    {
        get
        {
            if (SureFrom < curve.Length)
            {
                return Reach.Reached;
            }

            return PossibleFrom < curve.Length ? Reach.Undecided : Reach.Missed;
        }
    }

    /// <summary>Of a target that is missed in the end: the first rate that was below it, if any was.</summary>
    public ErrorRate? Dip => Reach == Reach.Missed ? Array.Find(curve, rate => rate.High <= target) : null;
}
