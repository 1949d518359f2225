using System.Numerics;
using System.Runtime.CompilerServices;
using static MolLink.Detection.NarrowMath;

namespace MolLink.Detection;

/// <summary><see cref="Stencil"/> and <see cref="ModeStencil"/> in <see cref="NarrowMath"/>.</summary>
internal static unsafe class NarrowStencil
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum<T>(in GridArrays<T> arrays, in Window window, double arrival, double boundLoss, bool isChebyshev, ReadOnlySpan<double> weights)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Vector<T> arriving = All<T>(arrival);
        Vector<T>* current = (Vector<T>*)arrays.Current, last = current, beforeLast = (Vector<T>*)arrays.Zeros;
        nint stride = arrays.Stride * Parts, vectors = stride - Parts;
        for (int k = weights.Length - 2; k >= 0; k--)
        {
            var target = (Vector<T>*)(k % 2 == 0 ? arrays.Result : arrays.Spare);
            Vector<T> weight = All<T>(weights[k]);
            for (int row = 0; row < window.Rows; row++)
            {
                Vector<T> unbinds = Vector.Create(arrays.Unbinding[row]), loses = All<T>(boundLoss * (window.FirstXK + row + 1));
                Vector<T>* start = current + (row * stride), before = beforeLast + (row * stride), to = target + (row * stride), here = last + (row * stride);
                for (nint at = 0; at < vectors; at++, here++)
                {
                    Vector<T> sum = FusedLess(weight, start[at], before[at]);
                    sum = boundLoss == 0 ? sum : Fused(loses, Vector.Load((T*)(here + stride) + 1), sum);
                    to[at] = Term(sum, arriving, unbinds, NarrowRates.RatesAt(arrays, (row * vectors) + at), here, *here, here[-stride], here[stride]);
                }
            }

            beforeLast = isChebyshev ? last : beforeLast;
            last = target;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SumModes<T>(in GridArrays<T> arrays, T* lines, double arrival, bool isChebyshev, ReadOnlySpan<double> weights)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        switch (arrays.Stride - 1)
        {
            case 2: SumModes<T, RowLength.Two>(arrays, lines, arrival, isChebyshev, weights); break;
            case 3: SumModes<T, RowLength.Three>(arrays, lines, arrival, isChebyshev, weights); break;
            default: SumModes<T, RowLength.Many>(arrays, lines, arrival, isChebyshev, weights); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumModes<T, TRow>(in GridArrays<T> arrays, T* lines, double arrival, bool isChebyshev, ReadOnlySpan<double> weights)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TRow : struct, IRowLength
    {
        Vector<T> arriving = All<T>(arrival);
        T* unbinding = arrays.Unbinding;
        var unbinds = new NarrowColumn<T>(Vector.Create(unbinding[0]), Vector.Create(unbinding[1]), Vector.Create(unbinding[2]), Vector.Create(unbinding[3]), Vector.Create(unbinding[4]));
        Vector<T>* last = (Vector<T>*)arrays.Current, beforeLast = (Vector<T>*)arrays.Zeros;
        nint stride = (TRow.Vectors > 0 ? TRow.Vectors + 1 : arrays.Stride) * Parts, ratesInRow = 3 * (stride - Parts);
        for (int k = weights.Length - 2; k >= 0; k--)
        {
            var target = (Vector<T>*)(k % 2 == 0 ? arrays.Result : arrays.Spare);
            Vector<T> weight = All<T>(weights[k]);
            for (nint at = 0; at < stride - Parts; at++)
            {
                Vector<T>* address = last + at, start = (Vector<T>*)arrays.Current + at, before = beforeLast + at, to = target + at, rates = NarrowRates.RatesAt(arrays, at);
                var here = new NarrowColumn<T>(*address, address[stride], address[2 * stride], address[3 * stride], address[4 * stride]);
                *to = Term(FusedLess(weight, *start, *before), arriving, unbinds.XK0, rates, address, here.XK0, Vector<T>.Zero, here.XK1);
                to[stride] = Term(FusedLess(weight, start[stride], before[stride]), arriving, unbinds.XK1, rates + ratesInRow, address + stride, here.XK1, here.XK0, here.XK2);
                to[2 * stride] = Term(FusedLess(weight, start[2 * stride], before[2 * stride]), arriving, unbinds.XK2, rates + (2 * ratesInRow), address + (2 * stride), here.XK2, here.XK1, here.XK3);
                to[3 * stride] = Term(FusedLess(weight, start[3 * stride], before[3 * stride]), arriving, unbinds.XK3, rates + (3 * ratesInRow), address + (3 * stride), here.XK3, here.XK2, here.XK4);
                Vector<T> next = here.Weighed(lines + (at * Vector<T>.Count), ModeTable.Next);
                to[4 * stride] = Term(FusedLess(weight, start[4 * stride], before[4 * stride]), arriving, unbinds.XK4, rates + (4 * ratesInRow), address + (4 * stride), here.XK4, here.XK3, next);
            }

            beforeLast = isChebyshev ? last : beforeLast;
            last = target;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Term<T>(Vector<T> sum, Vector<T> arriving, Vector<T> unbinds, Vector<T>* rates, Vector<T>* address, Vector<T> here, Vector<T> below, Vector<T> above)
        where T : unmanaged
    {
        sum = Fused(below, rates[Parts], sum);
        sum = Fused(here, *rates, sum);
        sum = Fused(arriving, Vector.Load((T*)address - 1), sum);
        sum = Fused(Vector.Load((T*)address + 1), rates[2 * Parts], sum);
        return Fused(unbinds, above, sum);
    }
}
