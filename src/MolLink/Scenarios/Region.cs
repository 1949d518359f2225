namespace MolLink;

/// <summary>
/// The voxels of a transmitter, a receiver or an obstacle: a box, or those of a box whose centres lie in the sphere
/// that fits it.
/// </summary>
/// <param name="First">The lowest corner.</param>
/// <param name="Last">The highest corner.</param>
/// <param name="Radius">In voxels; infinite for a box.</param>
internal readonly record struct Region(Voxel First, Voxel Last, double Radius = double.PositiveInfinity)
{
    /// <summary>In the order of the lattice.</summary>
    public IEnumerable<Voxel> Voxels
    {
        get
        {
            for (int z = First.Z; z <= Last.Z; z++)
            {
                for (int y = First.Y; y <= Last.Y; y++)
                {
                    for (int x = First.X; x <= Last.X; x++)
                    {
                        if (Contains(new(x, y, z)))
                        {
                            yield return new(x, y, z);
                        }
                    }
                }
            }
        }
    }

    public static Region Of(Transmitter transmitter, Medium medium) =>
        Of(transmitter.Voxel, transmitter.Size, transmitter.Radius / medium.VoxelWidth);

    public static Region Of(Receiver receiver, Medium medium) =>
        Of(receiver.Voxel, receiver.Size, receiver.Radius / medium.VoxelWidth);

    public static Region Of(Obstacle box) =>
        new(
            new(Math.Min(box.From.X, box.To.X), Math.Min(box.From.Y, box.To.Y), Math.Min(box.From.Z, box.To.Z)),
            new(Math.Max(box.From.X, box.To.X), Math.Max(box.From.Y, box.To.Y), Math.Max(box.From.Z, box.To.Z))
        );

    public bool Contains(Voxel voxel)
    {
        double x = voxel.X - ((First.X + (double)Last.X) / 2),
            y = voxel.Y - ((First.Y + (double)Last.Y) / 2),
            z = voxel.Z - ((First.Z + (double)Last.Z) / 2);
        return voxel.X >= First.X
            && voxel.X <= Last.X
            && voxel.Y >= First.Y
            && voxel.Y <= Last.Y
            && voxel.Z >= First.Z
            && voxel.Z <= Last.Z
            && (x * x) + (y * y) + (z * z) <= Radius * Radius;
    }

    /// <summary>
    /// Of a box: whether its voxel nearest to the centre of <paramref name="other"/> belongs to that.
    /// </summary>
    public bool Overlaps(Region other) =>
        other.Contains(
            new(
                Math.Clamp((other.First.X + other.Last.X) / 2, First.X, Last.X),
                Math.Clamp((other.First.Y + other.Last.Y) / 2, First.Y, Last.Y),
                Math.Clamp((other.First.Z + other.Last.Z) / 2, First.Z, Last.Z)
            )
        );

    private static Region Of(Voxel at, Voxel? size, double? radius)
    {
        if (radius is not { } given)
        {
            Voxel edges = size ?? new(1, 1, 1);
            return new(at, new(at.X + edges.X - 1, at.Y + edges.Y - 1, at.Z + edges.Z - 1));
        }

        // 0.3 um over 0.1 um lands a rounding error below 3.
        double voxels = given * (1 + 1e-12);
        int reach = (int)voxels;
        return new(
            new(at.X - reach, at.Y - reach, at.Z - reach),
            new(at.X + reach, at.Y + reach, at.Z + reach),
            voxels
        );
    }
}
