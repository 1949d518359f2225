namespace MolLink;

/// <summary>A CSV file that takes the place of the lattice.</summary>
public sealed record MeasuredChannel
{
    /// <summary>Its path.</summary>
    public required string File { get; init; }

    /// <summary>What it holds.</summary>
    public required Measurement Kind { get; init; }
}

/// <summary>What the file of a measured channel holds.</summary>
public enum Measurement
{
    /// <summary>Arrivals a second for each symbol. The transmitter only says how many symbols there are.</summary>
    ArrivalRate,

    /// <summary>Arrivals a second for one vesicle that is released at time 0.</summary>
    ImpulseResponse,
}
