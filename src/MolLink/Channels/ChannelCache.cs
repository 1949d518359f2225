using System.Collections.Concurrent;

namespace MolLink.Channels;

/// <summary>
/// Lets scenarios with the same medium and bodies share one lattice and its solutions, however their circuits,
/// releases and times differ. Threads may share one.
/// </summary>
internal sealed class ChannelCache
{
    private readonly ConcurrentDictionary<Geometry, Lattice> lattices = new();
    private readonly ConcurrentDictionary<(Lattice Lattice, Region From), SolvedRelease> releases = new();

    public Lattice LatticeOf(Medium medium, Receiver receiver) =>
        lattices.GetOrAdd(Geometry.Of(medium, receiver), _ => new Lattice(medium, receiver));

    public SolvedRelease ReleaseOf(Lattice lattice, Region from) =>
        releases.GetOrAdd((lattice, from), _ => new SolvedRelease(lattice, [.. from.Voxels.Select(lattice.IndexOf)]));

    /// <summary>All that a <see cref="Lattice"/> is made from.</summary>
    private sealed record Geometry(Medium Scalars, string Lists, Region Receiver, double Entry)
    {
        // A record compares its lists by reference, so they are taken out and compared as text.
        public static Geometry Of(Medium medium, Receiver receiver)
        {
            Medium scalars = medium with
            {
                WallsX = null,
                WallsY = null,
                WallsZ = null,
                Flow = null,
                Obstacles = Array.Empty<Obstacle>(),
                Background = 0,
                Start = MediumStart.Empty,
            };
            string[] lists = [Spell(medium.WallsX), Spell(medium.WallsY), Spell(medium.WallsZ), Spell(medium.Flow)];
            string spelt = string.Join(';', [.. lists, Spell(medium.Obstacles)]);
            return new(scalars, spelt, Region.Of(receiver, medium), receiver.Entry);
        }

        private static string Spell<T>(IEnumerable<T>? values) =>
            string.Join(' ', (values ?? []).Select(value => FormattableString.Invariant($"{value}")));
    }
}
