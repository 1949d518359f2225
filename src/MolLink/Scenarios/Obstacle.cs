namespace MolLink;

/// <summary>A box of voxels that vesicles cannot enter.</summary>
/// <param name="From">One corner.</param>
/// <param name="To">The opposite corner, which belongs to it too.</param>
public readonly record struct Obstacle(Voxel From, Voxel To);
