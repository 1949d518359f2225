namespace MolLink;

/// <summary>What reaches the receiver, on average, at one time.</summary>
public sealed record ChannelPoint
{
    internal ChannelPoint(int symbol, double time, double arrivalRate, double arrivals, double meanK) =>
        (Symbol, Time, ArrivalRate, Arrivals, MeanK) = (symbol, time, arrivalRate, arrivals, meanK);

    /// <summary>What was sent.</summary>
    public int Symbol { get; }

    /// <summary>In s.</summary>
    public double Time { get; }

    /// <summary>λ(t), in molecules a second.</summary>
    public double ArrivalRate { get; }

    /// <summary>The integral of <see cref="ArrivalRate"/> from time 0.</summary>
    public double Arrivals { get; }

    /// <summary>The count of K in a receiver without a circuit.</summary>
    public double MeanK { get; }
}
