using MolLink.Channels;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink.Cli.Workbench;

/// <summary>What stands in the lattice, and the concentration in it.</summary>
internal static class MediumView
{
    /// <summary>Null for a measured channel.</summary>
    public static object? Layout(LinkModel model)
    {
        if (model.Channel is not LatticeChannel { Lattice: var lattice })
        {
            return null;
        }

        Scenario scenario = model.Scenario;
        static int[] List(Voxel voxel) => [voxel.X, voxel.Y, voxel.Z];
        static IEnumerable<object> Cells(IEnumerable<Voxel> voxels, string kind) =>
            voxels.Select(voxel => new
            {
                voxel.X,
                voxel.Y,
                voxel.Z,
                kind,
            });
        return new
        {
            voxels = List(lattice.Size),
            transmitter = List(scenario.Transmitter.Voxel),
            receiver = List(scenario.Receiver.Voxel),
            transmitterKey = "transmitter.voxel",
            receiverKey = "receiver.voxel",
            cells = Cells(
                    new Region(new(1, 1, 1), lattice.Size).Voxels.Where(voxel =>
                        lattice.IsObstacle(lattice.IndexOf(voxel))
                    ),
                    "obstacle"
                )
                .Concat(Cells(Region.Of(scenario.Receiver, scenario.Medium).Voxels, "receiver"))
                .Concat(Cells(Region.Of(scenario.Transmitter, scenario.Medium).Voxels, "transmitter"))
                .Concat(Cells(scenario.Interferers.Voxels, "interferer")),
        };
    }

    /// <summary>For the strongest symbol, in the transmitter's layer unless another is named.</summary>
    public static object Field(LinkModel model, int? layer)
    {
        Scenario scenario = model.Scenario;
        LatticeChannel channel =
            model.Channel as LatticeChannel
            ?? throw new ScenarioException("channel.file", "a measured channel has no lattice to draw");
        (Voxel size, int z) = (channel.Lattice.Size, layer ?? scenario.Transmitter.Voxel.Z);
        if (z < 1 || z > size.Z)
        {
            throw new ScenarioException("z", Invariant($"expected a layer from 1 to {size.Z}"));
        }

        WorkbenchLimits.AtMost(
            "medium.voxels",
            size.X * size.Y,
            WorkbenchLimits.LayerVoxels,
            "voxels in a layer to be drawn"
        );
        double[] times =
        [
            .. Enumerable
                .Range(0, WorkbenchLimits.FieldFrames)
                .Select(frame => scenario.Decision.Until * frame / (WorkbenchLimits.FieldFrames - 1)),
        ];
        int symbol = Enumerable.Range(0, channel.Symbols).MaxBy(channel.Source.Release);
        double perNanomolar = Amount.MoleculesPerNanomolarCubicMicrometre * Math.Pow(scenario.Medium.VoxelWidth, 3);
        double[][] counts = MeanField.Of(channel, symbol, z, times, WorkbenchLimits.FieldWork, model.Cancellation);

        // Single precision halves the answer, and is more than a colour shows.
        return new
        {
            times,
            frames = counts.Select(frame =>
                frame.Select(count => (float)Math.Min(float.MaxValue, count / perNanomolar))
            ),
            nx = size.X,
            ny = size.Y,
            unit = "nM",
            z,
            symbol,
        };
    }
}
