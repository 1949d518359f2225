using System.Runtime.CompilerServices;

namespace MolLink.Channel;

/// <summary>The voxels of the medium, and the rates at which a vesicle hops, escapes or enters the receiver.</summary>
internal sealed class Lattice
{
    public const int Faces = 6;

    /// <summary>What lies beyond an outer face.</summary>
    public const int Outside = -1;

    private readonly double[] departure;

    public Lattice(Medium medium, Receiver receiver)
    {
        Size = medium.Voxels;

        // Every use needs the steady state, which takes a few sweeps for each voxel along the edges.
        double work = 3.0 * ((double)Size.X + Size.Y + Size.Z) * Size.X * Size.Y * Size.Z;
        if (work > Limits.ChannelWork)
        {
            throw new ScenarioException("medium.voxels", FormattableString.Invariant(
                $"{Size} would take about {work:0.0e0} voxel updates to solve, and the limit is {Limits.ChannelWork:0e0}; use fewer, wider voxels."));
        }

        Hop = medium.Diffusion / (medium.VoxelWidth * medium.VoxelWidth);
        (Escape, Entry) = (Hop * medium.Escape, Hop * receiver.Entry);
        ReceiverIndex = IndexOf(receiver.Voxel);
        departure = new double[Size.X * Size.Y * Size.Z];
        for (int voxel = 0; voxel < departure.Length; voxel++)
        {
            for (int face = 0; face < Faces && voxel != ReceiverIndex; face++)
            {
                departure[voxel] += RateInto(Beyond(voxel, face));
            }

            FastestDeparture = Math.Max(FastestDeparture, departure[voxel]);
        }
    }

    public Voxel Size { get; }

    public int Count => departure.Length;

    public int ReceiverIndex { get; }

    /// <summary>D / W², through each inner face.</summary>
    public double Hop { get; }

    public double Escape { get; }

    /// <summary>χ D / W², through each face of the receiver.</summary>
    public double Entry { get; }

    /// <summary>The rate at which a vesicle leaves each voxel, by any face.</summary>
    public ReadOnlySpan<double> Departure => departure;

    public double FastestDeparture { get; }

    /// <summary>Whether vesicles have any way out of the medium.</summary>
    public bool Drains => Escape > 0 || Entry > 0;

    public int IndexOf(Voxel voxel) => voxel.X - 1 + (Size.X * (voxel.Y - 1 + (Size.Y * (voxel.Z - 1))));

    public int Beyond(int voxel, int face)
    {
        (int stride, int length) = (face / 2) switch { 0 => (1, Size.X), 1 => (Size.X, Size.Y), _ => (Size.X * Size.Y, Size.Z) };
        int position = voxel / stride % length;
        return face % 2 == 0 ? (position == 0 ? Outside : voxel - stride) : (position == length - 1 ? Outside : voxel + stride);
    }

    public double RateInto(int voxel) => voxel == Outside ? Escape : voxel == ReceiverIndex ? Entry : Hop;

    /// <summary>The rate at which vesicles enter the receiver.</summary>
    public double Inflow(double[] vesicles)
    {
        double beside = 0;
        for (int face = 0; face < Faces; face++)
        {
            int voxel = Beyond(ReceiverIndex, face);
            beside += voxel == Outside ? 0 : vesicles[voxel];
        }

        return Entry * beside;
    }

    /// <summary>The rate at which vesicles leave the medium, by escape or into the receiver.</summary>
    public double Outflow(Func<int, double> vesicles)
    {
        double outflow = 0;
        for (int voxel = 0; voxel < Count; voxel++)
        {
            for (int face = 0; face < Faces && voxel != ReceiverIndex; face++)
            {
                int beyond = Beyond(voxel, face);
                outflow += beyond == Outside || beyond == ReceiverIndex ? RateInto(beyond) * vesicles(voxel) : 0;
            }
        }

        return outflow;
    }

    /// <summary>The rate at which each voxel loses vesicles, less what it gains. The receiver holds none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NetLoss(double[] vesicles, double[] loss)
    {
        int row = Size.X, layer = Size.X * Size.Y, rows = Size.Y, layers = Size.Z;
        for (int z = 0, voxel = 0; z < layers; z++)
        {
            for (int y = 0; y < rows; y++)
            {
                for (int x = 0; x < row; x++, voxel++)
                {
                    double around = (x > 0 ? vesicles[voxel - 1] : 0) + (x < row - 1 ? vesicles[voxel + 1] : 0)
                        + (y > 0 ? vesicles[voxel - row] : 0) + (y < rows - 1 ? vesicles[voxel + row] : 0)
                        + (z > 0 ? vesicles[voxel - layer] : 0) + (z < layers - 1 ? vesicles[voxel + layer] : 0);
                    loss[voxel] = (departure[voxel] * vesicles[voxel]) - (Hop * around);
                }
            }
        }

        loss[ReceiverIndex] = 0;
    }
}
