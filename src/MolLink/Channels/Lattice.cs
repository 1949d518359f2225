using System.Runtime.CompilerServices;

namespace MolLink.Channels;

/// <summary>
/// The voxels of the medium, and the rates at which a vesicle hops, escapes, decays or enters the receiver.
/// </summary>
internal sealed class Lattice
{
    /// <summary>In the order -x, +x, -y, +y, -z, +z.</summary>
    public const int Faces = 6;

    /// <summary>What lies beyond an outer face.</summary>
    public const int Outside = -1;

    private readonly double[] departure,
        escape,
        drift;
    private readonly Filling[] filling;
    private readonly int[] closed;

    // A bit for each face on a wall, and the step in index through each other face: a walk's hop divides nothing.
    private readonly byte[] outerFaces;
    private readonly int[] steps;

    // A voxel appears once for each face that it shares with the receiver.
    private readonly int[] besideReceiver;
    private readonly bool[]? connected;
    private readonly HopStencil stencil;

    public Lattice(Medium medium, Receiver receiver)
    {
        Size = medium.Voxels;

        // Every use needs the steady state, which takes a few sweeps for each voxel along the edges.
        double work = 3.0 * ((double)Size.X + Size.Y + Size.Z) * Size.X * Size.Y * Size.Z;
        if (work > Limits.ChannelWork)
        {
            throw new ScenarioException(
                "medium.voxels",
                FormattableString.Invariant($"{Size} would take about {work:0.0e0} voxel updates to solve, ")
                    + FormattableString.Invariant($"and the limit is {Limits.ChannelWork:0e0}; use fewer, wider ")
                    + "voxels."
            );
        }

        Hop = medium.Diffusion / (medium.VoxelWidth * medium.VoxelWidth);
        (Entry, Decay) = (Hop * receiver.Entry, medium.Decay);
        escape =
        [
            .. new[] { medium.WallsX, medium.WallsY, medium.WallsZ }
                .SelectMany(walls => walls ?? [medium.Escape, medium.Escape])
                .Select(share => Hop * share),
        ];

        // Central differences: the mean drift is v and the variance grows by 2 D t, both exactly.
        drift = [.. (medium.Flow ?? [0, 0, 0]).Select(speed => speed / (2 * medium.VoxelWidth))];
        filling = new Filling[Size.X * Size.Y * Size.Z];
        outerFaces = OuterFacesOf(Size);
        steps = [-1, 1, -Size.X, Size.X, -Size.X * Size.Y, Size.X * Size.Y];
        foreach (Voxel voxel in medium.Obstacles.SelectMany(box => Region.Of(box).Voxels))
        {
            filling[IndexOf(voxel)] = Filling.Obstacle;
        }

        int[] inside = [.. Region.Of(receiver, medium).Voxels.Select(IndexOf)];
        Array.ForEach(inside, voxel => filling[voxel] = Filling.Receiver);
        closed = [.. Enumerable.Range(0, Count).Where(voxel => !IsOpen(voxel))];
        besideReceiver =
        [
            .. inside.SelectMany(voxel => Enumerable.Range(0, Faces).Select(face => Beyond(voxel, face))).Where(IsOpen),
        ];
        connected = medium.Obstacles.Count > 0 ? FloodFromReceiver() : null;
        departure = new double[Count];
        stencil = new HopStencil(Size, Hop, drift, departure);
        for (int voxel = 0; voxel < Count; voxel++)
        {
            for (int face = 0; face < Faces && IsOpen(voxel); face++)
            {
                departure[voxel] += RateThrough(face, Beyond(voxel, face));
            }

            departure[voxel] += IsOpen(voxel) ? Decay : 0;
            FastestDeparture = Math.Max(FastestDeparture, departure[voxel]);
        }
    }

    private enum Filling : byte
    {
        Open,
        Receiver,
        Obstacle,
    }

    public Voxel Size { get; }

    public int Count => filling.Length;

    /// <summary>D / W², through each inner face when nothing flows.</summary>
    public double Hop { get; }

    /// <summary>χ D / W², through each face of the receiver.</summary>
    public double Entry { get; }

    public double Decay { get; }

    /// <summary>The rate at which a vesicle leaves each voxel, by any face or by decay.</summary>
    public ReadOnlySpan<double> Departure => departure;

    public double FastestDeparture { get; }

    public bool Flows => drift.Any(rate => rate != 0);

    /// <summary>Whether a vesicle can end anywhere but in the receiver.</summary>
    public bool Loses => Decay > 0 || escape.Any(rate => rate > 0);

    /// <summary>Whether vesicles have any way out of the medium.</summary>
    public bool Drains => Loses || Entry > 0;

    /// <summary>
    /// A rate that the slowest mode does not drain faster than: the Rayleigh quotient of an even spread, with the hops
    /// made symmetric.
    /// </summary>
    public double FastestDrain =>
        (Outflow(voxel => Reaches(voxel) ? 1 : 0) / Enumerable.Range(0, Count).Count(Reaches))
        + drift.Sum(rate => Math.Pow(Math.Sqrt(Hop + rate) - Math.Sqrt(Hop - rate), 2));

    public int IndexOf(Voxel voxel) => voxel.X - 1 + (Size.X * (voxel.Y - 1 + (Size.Y * (voxel.Z - 1))));

    public bool IsReceiver(int voxel) => filling[voxel] == Filling.Receiver;

    public bool IsObstacle(int voxel) => filling[voxel] == Filling.Obstacle;

    /// <summary>Whether this is a voxel of the medium that obstacles do not cut off from the receiver.</summary>
    public bool Reaches(int voxel) => connected?[voxel] ?? IsOpen(voxel);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Beyond(int voxel, int face) => (outerFaces[voxel] & (1 << face)) != 0 ? Outside : voxel + steps[face];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RateThrough(int face, int beyond) =>
        beyond == Outside
            ? escape[face]
            : filling[beyond] switch
            {
                Filling.Open => face % 2 == 0 ? Hop - drift[face / 2] : Hop + drift[face / 2],
                Filling.Receiver => Entry,
                _ => 0,
            };

    /// <summary>The rate at which vesicles enter the receiver.</summary>
    public double Inflow(double[] vesicles)
    {
        double beside = 0;
        foreach (int voxel in besideReceiver)
        {
            beside += vesicles[voxel];
        }

        return Entry * beside;
    }

    /// <summary>The rate at which vesicles leave the medium, by escape, by decay or into the receiver.</summary>
    public double Outflow(Func<int, double> vesicles)
    {
        double outflow = 0;
        foreach (int voxel in Enumerable.Range(0, Count).Where(IsOpen))
        {
            for (int face = 0; face < Faces; face++)
            {
                int beyond = Beyond(voxel, face);
                outflow += beyond == Outside || IsReceiver(beyond) ? RateThrough(face, beyond) * vesicles(voxel) : 0;
            }

            outflow += Decay * vesicles(voxel);
        }

        return outflow;
    }

    /// <summary>
    /// The rate at which each voxel loses vesicles, less what it gains. The receiver and obstacles hold none.
    /// </summary>
    public void NetLoss(double[] vesicles, double[] loss)
    {
        stencil.Apply(vesicles, loss);
        foreach (int voxel in closed)
        {
            loss[voxel] = 0;
        }
    }

    private static byte[] OuterFacesOf(Voxel size)
    {
        static int Ends(int position, int length) => (position == 0 ? 1 : 0) | (position == length - 1 ? 2 : 0);
        byte[] faces = new byte[size.X * size.Y * size.Z];
        for (int z = 0, voxel = 0; z < size.Z; z++)
        {
            for (int y = 0; y < size.Y; y++)
            {
                for (int x = 0; x < size.X; x++, voxel++)
                {
                    faces[voxel] = (byte)(Ends(x, size.X) | (Ends(y, size.Y) << 2) | (Ends(z, size.Z) << 4));
                }
            }
        }

        return faces;
    }

    private bool IsOpen(int voxel) => voxel != Outside && filling[voxel] == Filling.Open;

    private bool[] FloodFromReceiver()
    {
        bool[] reached = new bool[Count];
        Array.ForEach(besideReceiver, voxel => reached[voxel] = true);
        for (var waiting = new Queue<int>(besideReceiver); waiting.TryDequeue(out int voxel); )
        {
            for (int face = 0; face < Faces; face++)
            {
                if (Beyond(voxel, face) is var next && IsOpen(next) && !reached[next])
                {
                    reached[next] = true;
                    waiting.Enqueue(next);
                }
            }
        }

        return reached;
    }
}
