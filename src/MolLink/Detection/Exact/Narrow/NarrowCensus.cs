using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static MolLink.Detection.NarrowMath;

namespace MolLink.Detection;

/// <summary>
/// The rescaling and census of a <see cref="ModeGrid{T}"/> in <see cref="NarrowMath"/>.
/// Each part of the 512-bit vectors has a pass of its own, so that every lane adds up the same columns as it does there.
/// </summary>
internal static unsafe class NarrowCensus
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Census Rescale<T>(in GridArrays<T> arrays, int firstN, Vector512<T>* first, T* lines, double factor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Vector512<T> masses = default, byNs = default, bounds = default, doubts = default;
        nint stride = arrays.Stride * Parts;
        Vector<T> times = All<T>(factor), smallest = All<T>(StateGrid<T>.Smallest), floor = All<T>(StateGrid<T>.Floor), inColumn = Vector<T>.Zero;
        T inFirstColumn = T.Zero;
        for (int part = 0; part < Parts; part++)
        {
            Vector<T> mass = Vector<T>.Zero, byN = mass, bound = mass, doubt = mass, offset = Vector<T>.Indices + All<T>(part * Vector<T>.Count);
            for (nint at = part; at < stride - Parts; at += Parts, offset += All<T>(Vector512<T>.Count))
            {
                Vector<T>* column = (Vector<T>*)first + at;
                T* weights = lines + (at * Vector<T>.Count);
                var counted = new NarrowColumn<T>(
                    Scale(column, times, smallest, floor),
                    Scale(column + stride, times, smallest, floor),
                    Scale(column + (2 * stride), times, smallest, floor),
                    Scale(column + (3 * stride), times, smallest, floor),
                    Scale(column + (4 * stride), times, smallest, floor));
                bound += counted.Weighed(weights, ModeTable.Bound);
                doubt += Vector.Abs(counted.Weighed(weights, ModeTable.Doubt));
                inColumn = counted.Weighed(weights, ModeTable.Mass);
                inFirstColumn = at == 0 ? inColumn.ToScalar() : inFirstColumn;
                (mass, byN) = (mass + inColumn, Fused(inColumn, offset, byN));
            }

            (((Vector<T>*)&masses)[part], ((Vector<T>*)&byNs)[part], ((Vector<T>*)&bounds)[part], ((Vector<T>*)&doubts)[part]) = (mass, byN, bound, doubt);
        }

        return ModeGrid<T>.CensusOf(firstN, masses, byNs, bounds, doubts, inFirstColumn, inColumn[Vector<T>.Count - 1]);
    }

    /// <summary>Scales in place, with the floor for what is too small; and gives the masses with 0 for that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Scale<T>(Vector<T>* masses, Vector<T> times, Vector<T> smallest, Vector<T> floor)
        where T : unmanaged
    {
        Vector<T> scaled = *masses * times, counts = Vector.GreaterThan<T>(Vector.Abs(scaled), smallest), counted = scaled & counts;
        *masses = counted | Vector.AndNot(floor, counts);
        return counted;
    }
}
