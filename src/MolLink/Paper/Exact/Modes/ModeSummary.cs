using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static MolLink.Paper.VectorMath;

namespace MolLink.Paper;

/// <summary>The rescaling and summary of a <see cref="ModeGrid{T}"/>.</summary>
internal static unsafe class ModeSummary<T>
    where T : unmanaged, IFloats<T>
{
    /// <summary>Multiplies by a factor, and summarises the result on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static GridSummary Rescale(float* first, nint stride, in Window window, float* lines, float factor)
    {
        Vector512<float> masses = default,
            byNs = default,
            bounds = default,
            truncations = default;
        T times = T.All(factor),
            smallest = T.All((float)StateGrid<float>.Smallest),
            floor = T.All((float)StateGrid<float>.Floor);
        nint columns = window.Columns;
        T inFirst = default,
            inLast = default;

        // Each part of a 512-bit vector has a pass of its own, so that a lane adds up the same columns at every width.
        for (int part = 0; part < Vector512<float>.Count; part += T.Count)
        {
            T mass = T.All(0),
                byN = mass,
                bound = mass,
                truncation = mass,
                offset = T.Indices + T.All(part);
            for (nint at = part; at < columns; at += Vector512<float>.Count, offset += T.All(Vector512<float>.Count))
            {
                float* column = first + at,
                    weights = lines + at;
                var counted = new ModeColumn<T>(
                    Scale(ModeColumn<T>.Row(column, stride, 0), times, smallest, floor),
                    Scale(ModeColumn<T>.Row(column, stride, 1), times, smallest, floor),
                    Scale(ModeColumn<T>.Row(column, stride, 2), times, smallest, floor),
                    Scale(ModeColumn<T>.Row(column, stride, 3), times, smallest, floor),
                    Scale(ModeColumn<T>.Row(column, stride, 4), times, smallest, floor)
                );
                bound += counted.Weighed(weights, ModeTable.Bound);
                truncation += T.Abs(counted.Weighed(weights, ModeTable.TruncationError));
                T inColumn = counted.Weighed(weights, ModeTable.Mass);
                inFirst = at == 0 ? inColumn : inFirst;
                inLast = inColumn;
                mass += inColumn;
                byN = T.Fused(inColumn, offset, byN);
            }

            *(T*)((float*)&masses + part) = mass;
            *(T*)((float*)&byNs + part) = byN;
            *(T*)((float*)&bounds + part) = bound;
            *(T*)((float*)&truncations + part) = truncation;
        }

        double total = Total(masses),
            share = 1 / total;
        return new GridSummary(
            total,
            window.FirstN + (Total(byNs) * share),
            Total(bounds) * share,
            *(float*)&inFirst * share,
            ((float*)&inLast)[T.Count - 1] * share,
            0,
            0,
            0,
            Total(truncations) * share
        );
    }

    /// <summary>Scales in place, on top of the floor; and gives the masses with 0 for what is too small.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Scale(T* masses, T times, T smallest, T floor)
    {
        T scaled = T.Times(times, masses),
            counted = scaled & T.Less(smallest, T.Abs(scaled));
        *masses = counted + floor;
        return counted;
    }
}
