namespace MolLink;

/// <summary>A position on the lattice, counted from 1; or the lattice's size, which is its last position.</summary>
/// <param name="X">Along the first axis.</param>
/// <param name="Y">Along the second axis.</param>
/// <param name="Z">Along the third axis.</param>
public readonly record struct Voxel(int X, int Y, int Z)
{
    /// <summary>As a scenario writes it.</summary>
    public override string ToString() => FormattableString.Invariant($"[{X}, {Y}, {Z}]");
}
