namespace MolLink;

/// <summary>The box of voxels that vesicles diffuse over.</summary>
public sealed record Medium
{
    /// <summary>The number of voxels along each axis.</summary>
    public required Voxel Voxels { get; init; }

    /// <summary>W, in µm.</summary>
    public required double VoxelWidth { get; init; }

    /// <summary>D, in µm²/s.</summary>
    public double Diffusion { get; init; }

    /// <summary>The rate of loss through each outer face, as a share of the hop rate D / W².</summary>
    public double Escape { get; init; }

    /// <summary>Arrivals at the receiver that no transmitter sent, in /s.</summary>
    public double Background { get; init; }

    /// <summary>What the link holds at time 0.</summary>
    public MediumStart Start { get; init; }

    /// <summary>Ω, the molecules that one voxel holds for each nM.</summary>
    internal double Omega => Amount.MoleculesPerNanomolarCubicMicrometre * Math.Pow(VoxelWidth, 3);
}

/// <summary>What the link holds at time 0.</summary>
public enum MediumStart
{
    /// <summary>Nothing.</summary>
    Empty,

    /// <summary>The transmitter, the medium and free K are at the symbol's steady state.</summary>
    Steady,
}
