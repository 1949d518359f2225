using MolLink.Units;
using static MolLink.ValueChecks;

namespace MolLink;

/// <summary>The medium, what stands in it, and where.</summary>
internal static class MediumChecks
{
    /// <summary>In µm. Between these, the volume and the hop rate stay far from the ends of a double.</summary>
    private const double NarrowestVoxel = 1e-6,
        WidestVoxel = 1e6;

    public static void CheckMedium(Medium medium)
    {
        var size = medium.Voxels;
        double voxels = (double)size.X * size.Y * size.Z;
        Require(
            size is { X: >= 1, Y: >= 1, Z: >= 1 },
            "medium.voxels",
            $"{size} must have at least 1 voxel along each axis"
        );
        Require(
            voxels <= Limits.Voxels,
            "medium.voxels",
            $"{size} is {voxels:N0} voxels, and the limit is {Limits.Voxels:N0}"
        );
        Within("medium.voxel_width", medium.VoxelWidth, NarrowestVoxel, WidestVoxel, Dimension.Micrometres);
        Within(
            "medium.diffusion",
            medium.Diffusion,
            0,
            Limits.Rate * medium.VoxelWidth * medium.VoxelWidth,
            Dimension.Diffusion
        );
        ShareOfHopRate("medium.escape", medium.Escape, medium);
        Rate("medium.background", medium.Background);
        Require(medium.Start is MediumStart.Empty or MediumStart.Steady, "medium.start", $"must be empty or steady");
    }

    public static void CheckTransport(Medium medium)
    {
        Rate("medium.decay", medium.Decay);
        foreach (
            (string key, IReadOnlyList<double>? walls) in new[]
            {
                ("medium.walls_x", medium.WallsX),
                ("medium.walls_y", medium.WallsY),
                ("medium.walls_z", medium.WallsZ),
            }
        )
        {
            Require(
                walls is null or { Count: 2 },
                key,
                $"expected 2 values, for the low and the high wall, not {walls?.Count}"
            );
            foreach (double share in walls ?? [])
            {
                ShareOfHopRate(key, share, medium);
            }
        }

        const string Flow = "medium.flow";
        Require(
            medium.Flow is null or { Count: 3 },
            Flow,
            $"expected 3 speeds, one along each axis, not {medium.Flow?.Count}"
        );
        foreach (double speed in medium.Flow ?? [])
        {
            Within(Flow, speed, -Largest, Largest, Dimension.Speed);
        }

        Require(
            double.IsFinite(medium.Peclet),
            Flow,
            $"a lattice cannot carry a flow without diffusion; give medium.diffusion"
        );
        Require(
            medium.Peclet < 2,
            Flow,
            $"this is too fast for the voxels: v W / D is {medium.Peclet:G3}, and must be below 2",
            $"medium.voxel_width = \"{medium.WidthForFlow} um\" or less would do"
        );
    }

    public static void CheckShapes(Scenario s)
    {
        const string Obstacles = "medium.obstacles";
        string sender = CheckShape("transmitter", s.Transmitter.Size, s.Transmitter.Radius, s.Medium),
            taker = CheckShape("receiver", s.Receiver.Size, s.Receiver.Radius, s.Medium);
        if (!s.HasLattice)
        {
            return;
        }

        Region transmitter = Region.Of(s.Transmitter, s.Medium),
            receiver = Region.Of(s.Receiver, s.Medium);
        foreach ((string key, Region region) in new[] { (sender, transmitter), (taker, receiver) })
        {
            Inside(key, region.First, s.Medium.Voxels);
            Inside(key, region.Last, s.Medium.Voxels);
        }

        Require(
            transmitter.Voxels.All(receiver.Contains) || !transmitter.Voxels.Any(receiver.Contains),
            sender,
            $"the transmitter lies partly in the receiver; put it wholly inside or outside"
        );
        Require(
            Present(Obstacles, s.Medium.Obstacles).Count <= Limits.Obstacles,
            Obstacles,
            $"there are {s.Medium.Obstacles.Count:N0} obstacles, and the limit is {Limits.Obstacles:N0}"
        );
        foreach (Obstacle obstacle in s.Medium.Obstacles)
        {
            Inside(Obstacles, obstacle.From, s.Medium.Voxels);
            Inside(Obstacles, obstacle.To, s.Medium.Voxels);
            var box = Region.Of(obstacle);
            void RequireClearOf(string what, bool overlaps) =>
                Require(!overlaps, Obstacles, $"the box from {obstacle.From} to {obstacle.To} overlaps {what}");

            RequireClearOf("the transmitter", box.Overlaps(transmitter));
            RequireClearOf("the receiver", box.Overlaps(receiver));
            RequireClearOf("an interferer", s.Interferers.Voxels.Any(box.Contains));
        }
    }

    /// <summary>Gives the key that sets the shape.</summary>
    private static string CheckShape(string table, Voxel? size, double? radius, Medium medium)
    {
        Require(
            size is null || radius is null,
            table + ".radius",
            $"this makes a sphere, and {table}.size a box; give only one of them"
        );
        Within(table + ".radius", radius, 0, Math.Cbrt(Limits.Voxels) / 2 * medium.VoxelWidth, Dimension.Micrometres);
        Require(
            size is not { } edges
                || (edges is { X: >= 1, Y: >= 1, Z: >= 1 } && (double)edges.X * edges.Y * edges.Z <= Limits.Voxels),
            table + ".size",
            $"{size} must have at least 1 voxel along each axis, and at most {Limits.Voxels:N0} in all"
        );
        if (size is not null)
        {
            return table + ".size";
        }

        return table + (radius is null ? ".voxel" : ".radius");
    }

    public static void CheckMeasured(Scenario s)
    {
        if (s.Channel is { } measured)
        {
            Present("channel.file", measured.File);
            Require(Enum.IsDefined(measured.Kind), "channel.kind", $"must be arrival_rate or impulse_response");
        }
    }

    public static void CheckInterferers(Interferers others, Medium medium)
    {
        const string Voxels = "interferers.voxels",
            Release = "interferers.release";
        int count = Present(Voxels, others.Voxels).Count;
        Require(
            count <= Limits.Interferers,
            Voxels,
            $"there are {count} interferers, and the limit is {Limits.Interferers}"
        );
        foreach (Voxel voxel in others.Voxels)
        {
            Inside(Voxels, voxel, medium.Voxels);
        }

        Require(
            (others.Release?.Count ?? count) == count,
            Release,
            $"expected a list of rates for each of the {count} voxels of {Voxels}, not {others.Release?.Count}"
        );
        foreach (IReadOnlyList<double> rates in others.Release ?? [])
        {
            Require(
                Present(Release, rates).Count is >= 1 and <= Limits.InterfererSymbols,
                Release,
                $"an interferer has from 1 to {Limits.InterfererSymbols} symbols, not {rates.Count}"
            );
            foreach (double rate in rates)
            {
                Rate(Release, rate);
            }
        }
    }
}
