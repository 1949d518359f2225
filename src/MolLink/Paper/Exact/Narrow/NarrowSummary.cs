using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static MolLink.Paper.NarrowMath;

namespace MolLink.Paper;

/// <summary>
/// The rescaling and summary of a <see cref="FullGrid{T}"/> in <see cref="NarrowMath"/>.
/// Each part of a 512-bit vector has a pass of its own, so that a lane adds up the same states at every width.
/// </summary>
internal static unsafe class NarrowSummary<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Copies with a factor that grows from row to row, and summarises the result on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static GridSummary Rescale(
        Vector<T>* source,
        Vector<T>* target,
        nint stride,
        in Window window,
        double factor,
        double growth
    )
    {
        nint lastRow = (window.Rows - 1) * stride;
        Vector<T> smallest = All<T>(StateGrid<T>.Smallest),
            floor = All<T>(StateGrid<T>.Floor),
            step = All<T>(growth);
        Vector<T> lastFactor = All<T>(factor + (growth * (window.Rows - 1)));
        Vector512<T> masses = default,
            byNs = default,
            byRows = default,
            inFirstRows = default,
            inLastRows = default;
        T inFirstColumn = T.Zero,
            inLastColumn = T.Zero;
        for (int part = 0; part < Parts; part++)
        {
            Vector<T> mass = Vector<T>.Zero,
                byN = mass,
                byRow = mass,
                inFirstRow = mass,
                inLastRow = mass;
            Vector<T> offset = Vector<T>.Indices + All<T>(part * Vector<T>.Count);
            for (nint at = part; at < stride - Parts; at += Parts, offset += All<T>(Vector512<T>.Count))
            {
                // Going down the rows, the running sums add up to the mean row.
                Vector<T> times = lastFactor,
                    value = Vector<T>.Zero,
                    column = Vector<T>.Zero;
                for (nint state = at + lastRow; state >= 0; state -= stride, times -= step)
                {
                    value = source[state] * times;
                    Vector<T> counts = Vector.GreaterThan<T>(Vector.Abs(value), smallest);
                    target[state] = Vector.ConditionalSelect(counts, value, floor);
                    byRow += column;
                    column += value & counts;
                }

                inFirstColumn = at == 0 ? column[0] : inFirstColumn;
                inLastColumn = column[Vector<T>.Count - 1];
                mass += column;
                byN = Fused(column, offset, byN);
                inFirstRow += value;
                inLastRow += target[at + lastRow] - floor;
            }

            ((Vector<T>*)&masses)[part] = mass;
            ((Vector<T>*)&byNs)[part] = byN;
            ((Vector<T>*)&byRows)[part] = byRow;
            ((Vector<T>*)&inFirstRows)[part] = inFirstRow;
            ((Vector<T>*)&inLastRows)[part] = inLastRow;
        }

        double total = VectorMath.Total(masses),
            share = 1 / total;
        return new GridSummary(
            total,
            window.FirstN + (VectorMath.Total(byNs) * share),
            window.FirstXK + (VectorMath.Total(byRows) * share),
            double.CreateTruncating(inFirstColumn) * share,
            double.CreateTruncating(inLastColumn) * share,
            window.FirstXK == 0 ? 0 : VectorMath.Total(inFirstRows) * share,
            VectorMath.Total(inLastRows) * share,
            window.LastN - window.FirstXK <= window.MostK ? 0 : AtMostK(target, stride, window) * share
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AtMostK(Vector<T>* masses, nint stride, in Window window)
    {
        int firstOfFirstRow = window.MostK + window.FirstXK - window.FirstN;
        int rows = Math.Min(window.Rows, window.Columns - firstOfFirstRow);
        Vector512<T> sums = default;
        Vector<T> floor = All<T>(StateGrid<T>.Floor),
            lanes = All<T>(Vector512<T>.Count);
        for (int part = 0; part < Parts; part++)
        {
            Vector<T> sum = Vector<T>.Zero,
                columns = Vector<T>.Indices + All<T>(part * Vector<T>.Count);
            Vector<T> first = All<T>(firstOfFirstRow);
            Vector<T>* row = masses + part;
            for (int left = rows; left > 0; left--, row += stride, first += Vector<T>.One)
            {
                Vector<T> column = columns;
                for (nint at = 0; at < stride - Parts; at += Parts, column += lanes)
                {
                    sum += (row[at] - floor) & Vector.GreaterThanOrEqual<T>(column, first);
                }
            }

            ((Vector<T>*)&sums)[part] = sum;
        }

        return VectorMath.Total(sums);
    }
}
