using System.Numerics;
using System.Runtime.CompilerServices;
using static MolLink.Detection.NarrowMath;

namespace MolLink.Detection;

/// <summary><see cref="Stencil"/> in <see cref="NarrowMath"/>.</summary>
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
