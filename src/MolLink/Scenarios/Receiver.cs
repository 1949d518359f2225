namespace MolLink;

/// <summary>The well-mixed volume that takes vesicles in, frees their K and holds the circuit.</summary>
public sealed record Receiver
{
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

    /// <summary>χ: the rate of entry from a neighbouring voxel, as a share of the hop rate.</summary>
    public double Entry { get; init; }

    /// <summary>The rate at which free K, or the input of <see cref="Network"/>, degrades, in /s.</summary>
    public required double Degradation { get; init; }

    /// <summary>
    /// The rate at which K degrades while it is bound to an X or a Y site, which it then leaves free, in /s. The paper
    /// has 0.
    /// </summary>
    public double BoundDegradation { get; init; }

    /// <summary>False leaves the front-end cycle alone, without the Y site and the integrator.</summary>
    public bool BackEnd { get; init; } = true;

    /// <summary>
    /// Your own reactions in place of the paper's circuit, to which <see cref="BackEnd"/>,
    /// <see cref="Scenario.Design"/> and <see cref="Scenario.Circuit"/> belong.
    /// </summary>
    public ReceiverNetwork? Network { get; init; }
}
