namespace MolLink;

/// <summary>Releases vesicles, each holding one K, at a rate set by the symbol.</summary>
public abstract record Transmitter
{
    private protected Transmitter() { }

    /// <summary>Where it is.</summary>
    public required Voxel Voxel { get; init; }

    /// <summary>
    /// Makes it a box of this many voxels along each axis, whose lowest corner is <see cref="Voxel"/>.
    /// </summary>
    public Voxel? Size { get; init; }

    /// <summary>
    /// Makes it a sphere: the voxels whose centres lie within this distance of the centre of <see cref="Voxel"/>, in
    /// µm.
    /// </summary>
    public double? Radius { get; init; }

    /// <summary>When translation or release ends, in s. Without it the symbol lasts for ever.</summary>
    public double? Duration { get; init; }

    /// <summary>How often each symbol is sent, as shares that add up to 1. Without them: all equally often.</summary>
    public IReadOnlyList<double>? Priors { get; init; }

    /// <summary>What sets each symbol's rate of release.</summary>
    internal abstract IReadOnlyList<double> Strengths { get; }
}

/// <summary>The paper's main transmitter: mRNA makes K, which degrades or leaves in a vesicle.</summary>
public sealed record TranslationTransmitter : Transmitter
{
    /// <summary>Molecules of mRNA for each symbol.</summary>
    public required IReadOnlyList<double> Mrna { get; init; }

    /// <summary>r_K, in /s for each mRNA.</summary>
    public required double Translation { get; init; }

    /// <summary>r_d, in /s.</summary>
    public required double Degradation { get; init; }

    /// <summary>r_v, in /s.</summary>
    public required double Encapsulation { get; init; }

    internal override IReadOnlyList<double> Strengths => Mrna;
}

/// <summary>Releases vesicles as a Poisson process.</summary>
public sealed record PoissonTransmitter : Transmitter
{
    /// <summary>Vesicles a second for each symbol.</summary>
    public required IReadOnlyList<double> Release { get; init; }

    internal override IReadOnlyList<double> Strengths => Release;
}
