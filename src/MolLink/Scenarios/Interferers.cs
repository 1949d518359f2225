namespace MolLink;

/// <summary>Other transmitters in the medium, of one voxel each, that send their own random symbols.</summary>
public sealed record Interferers
{
    /// <summary>Where each is.</summary>
    public IReadOnlyList<Voxel> Voxels { get; init; } = [];

    /// <summary>
    /// For each of them, vesicles a second for each of its symbols. Without it, each is a copy of our transmitter.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? Release { get; init; }

    internal IEnumerable<Transmitter> Beside(Transmitter ours) =>
        Voxels.Select(
            (voxel, index) =>
                Release is null
                    ? ours with
                    {
                        Voxel = voxel,
                        Size = null,
                        Radius = null,
                    }
                    : new PoissonTransmitter
                    {
                        Voxel = voxel,
                        Release = Release[index],
                        Duration = ours.Duration,
                    }
        );
}
