using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MolLink.Channels;

/// <summary>
/// What each voxel loses, less what hops in from its six neighbours. Vectors and single numbers do the same
/// operations in the same order, so the result does not depend on the processor.
/// </summary>
/// <param name="size">Of the lattice.</param>
/// <param name="hop">Through each face when nothing flows.</param>
/// <param name="drift">What the flow adds to that along each axis.</param>
/// <param name="departure">The rate at which a vesicle leaves each voxel.</param>
internal sealed class HopStencil(Voxel size, double hop, double[] drift, double[] departure)
{
    private readonly double[] beyondWall = new double[size.X];
    private readonly bool flows = drift.Any(rate => rate != 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double[] vesicles, double[] loss)
    {
        int length = size.X,
            layer = size.X * size.Y;
        for (int z = 0, start = 0; z < size.Z; z++)
        {
            for (int y = 0; y < size.Y; y++, start += length)
            {
                var row = new Row
                {
                    Own = vesicles.AsSpan(start, length),
                    Front = y > 0 ? vesicles.AsSpan(start - length, length) : beyondWall,
                    Back = y < size.Y - 1 ? vesicles.AsSpan(start + length, length) : beyondWall,
                    Below = z > 0 ? vesicles.AsSpan(start - layer, length) : beyondWall,
                    Above = z < size.Z - 1 ? vesicles.AsSpan(start + layer, length) : beyondWall,
                    Departure = departure.AsSpan(start, length),
                };
                Apply(row, loss.AsSpan(start, length));
            }
        }
    }

    /// <summary>Unchecked: the rows of a <see cref="Row"/> have one length, and the loop stays within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> From(ReadOnlySpan<double> row, nuint x) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(row), x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Apply(in Row row, Span<double> loss)
    {
        int lastVector = loss.Length - 1 - Vector<double>.Count;
        if (lastVector < 1)
        {
            for (int x = 0; x < loss.Length; x++)
            {
                loss[x] = LossAt(row, x);
            }

            return;
        }

        ref double first = ref loss[0];
        first = LossAt(row, 0);
        for (nuint x = 1; x < (nuint)lastVector; x += (nuint)Vector<double>.Count)
        {
            LossesFrom(row, x).StoreUnsafe(ref first, x);
        }

        // It may overlap the vector before it, which is quicker than taking the rest singly.
        LossesFrom(row, (nuint)lastVector).StoreUnsafe(ref first, (nuint)lastVector);
        loss[^1] = LossAt(row, loss.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LossAt(in Row row, int x)
    {
        double left = x > 0 ? row.Own[x - 1] : 0,
            right = x < row.Own.Length - 1 ? row.Own[x + 1] : 0;
        double front = row.Front[x],
            back = row.Back[x],
            below = row.Below[x],
            above = row.Above[x];
        double gain = hop * (left + right + front + back + below + above);
        if (flows)
        {
            gain += (drift[0] * (left - right)) + (drift[1] * (front - back)) + (drift[2] * (below - above));
        }

        return (row.Departure[x] * row.Own[x]) - gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> LossesFrom(in Row row, nuint x)
    {
        Vector<double> left = From(row.Own, x - 1),
            right = From(row.Own, x + 1);
        Vector<double> front = From(row.Front, x),
            back = From(row.Back, x);
        Vector<double> below = From(row.Below, x),
            above = From(row.Above, x);
        Vector<double> gain = hop * (left + right + front + back + below + above);
        if (flows)
        {
            gain += (drift[0] * (left - right)) + (drift[1] * (front - back)) + (drift[2] * (below - above));
        }

        return (From(row.Departure, x) * From(row.Own, x)) - gain;
    }

    /// <summary>The voxels along x at one y and z, and the four rows beside them.</summary>
    private ref struct Row
    {
        public ReadOnlySpan<double> Own,
            Front,
            Back,
            Below,
            Above,
            Departure;
    }
}
