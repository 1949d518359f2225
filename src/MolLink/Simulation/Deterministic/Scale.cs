namespace MolLink.Simulation;

/// <summary>What the solution so far says of the size of one value, and of how well it can be known.</summary>
internal sealed class Scale
{
    /// <summary>False for a value that started at 0, until it nears its size in <see cref="NominalSizes"/>.</summary>
    public bool IsGrown { get; set; }

    /// <summary>Whether it has ever stood well clear of its rounding.</summary>
    public bool IsResolved { get; set; }

    /// <summary>Whether its peak is a fair measure of it.</summary>
    public bool IsEstablished => IsGrown && IsResolved;

    public double Peak { get; set; }

    /// <summary>Of its rate.</summary>
    public double Rounding { get; set; }

    /// <summary>What the rounding of other values adds to that.</summary>
    public double Inherited { get; set; }

    /// <summary>The rate at which it forgets an error.</summary>
    public double Damping { get; set; }

    public double RoundingOver(double span) => (Rounding + Inherited) / ((1 / span) + Damping);
}
