namespace MolLink;

/// <summary>The box of voxels that vesicles diffuse over.</summary>
public sealed record Medium
{
    /// <summary>
    /// The share of the hop rate at which a wall or a receiver absorbs perfectly: its surface is half a voxel away.
    /// </summary>
    public const double Absorbing = 2;

    internal const string Lattice = "lattice";

    /// <summary>The number of voxels along each axis.</summary>
    public required Voxel Voxels { get; init; }

    /// <summary>W, in µm.</summary>
    public required double VoxelWidth { get; init; }

    /// <summary>D, in µm²/s.</summary>
    public double Diffusion { get; init; }

    /// <summary>The rate of loss through each outer face, as a share of the hop rate D / W².</summary>
    public double Escape { get; init; }

    /// <summary>
    /// In place of <see cref="Escape"/>, for the low and the high wall across the first axis. 0 reflects.
    /// </summary>
    public IReadOnlyList<double>? WallsX { get; init; }

    /// <summary>
    /// In place of <see cref="Escape"/>, for the low and the high wall across the second axis. 0 reflects.
    /// </summary>
    public IReadOnlyList<double>? WallsY { get; init; }

    /// <summary>
    /// In place of <see cref="Escape"/>, for the low and the high wall across the third axis. 0 reflects.
    /// </summary>
    public IReadOnlyList<double>? WallsZ { get; init; }

    /// <summary>The uniform flow along each of the three axes, in µm/s.</summary>
    public IReadOnlyList<double>? Flow { get; init; }

    /// <summary>The rate at which a vesicle decays in transit, in /s.</summary>
    public double Decay { get; init; }

    /// <summary>Boxes that reflect vesicles.</summary>
    public IReadOnlyList<Obstacle> Obstacles { get; init; } = [];

    /// <summary>Arrivals at the receiver that no transmitter sent, in /s.</summary>
    public double Background { get; init; }

    /// <summary>What the link holds at time 0.</summary>
    public MediumStart Start { get; init; }

    /// <summary>Which channel carries the vesicles.</summary>
    internal string Kind { get; init; } = Lattice;

    /// <summary>
    /// v W / D along the axis of the fastest flow. From 2 on, a hop against the flow would have no positive rate.
    /// </summary>
    internal double Peclet => Flow?.Max(Math.Abs) is > 0 and var speed ? speed * VoxelWidth / Diffusion : 0;

    /// <summary>In µm, rounded down to two digits: the width at which <see cref="Peclet"/> is 1.</summary>
    internal string WidthForFlow
    {
        get
        {
            double width = VoxelWidth / Peclet,
                digit = Math.Pow(10, Math.Floor(Math.Log10(width)) - 1);
            return FormattableString.Invariant($"{Math.Floor(width / digit) * digit:G3}");
        }
    }
}

/// <summary>What the link holds at time 0.</summary>
public enum MediumStart
{
    /// <summary>Nothing.</summary>
    Empty,

    /// <summary>The transmitter, the medium and free K are at the symbol's steady state.</summary>
    Steady,
}
