using System.Numerics;
using System.Runtime.CompilerServices;
using static MolLink.Paper.NarrowMath;

namespace MolLink.Paper;

/// <summary><see cref="Stencil"/> in <see cref="NarrowMath"/>.</summary>
internal static unsafe class NarrowStencil
{
    /// <summary>A truth for which the JIT compiles a loop of its own.</summary>
    private interface IChoice
    {
        static abstract bool IsOn { get; }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sum<T>(
        in GridArrays<T> arrays,
        in Window window,
        double arrival,
        double boundLoss,
        bool isChebyshev,
        ReadOnlySpan<double> weights
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        switch (isChebyshev, boundLoss != 0)
        {
            case (false, false):
                Sum<T, Off, Off>(arrays, window, arrival, boundLoss, weights);
                break;
            case (false, true):
                Sum<T, Off, On>(arrays, window, arrival, boundLoss, weights);
                break;
            case (true, false):
                Sum<T, On, Off>(arrays, window, arrival, boundLoss, weights);
                break;
            default:
                Sum<T, On, On>(arrays, window, arrival, boundLoss, weights);
                break;
        }
    }

    /// <summary>Loads set the pace, so it goes down two columns of vectors with three rows in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sum<T, TChebyshev, TLoss>(
        in GridArrays<T> arrays,
        in Window window,
        double arrival,
        double boundLoss,
        ReadOnlySpan<double> weights
    )
        where T : unmanaged, IFloatingPointIeee754<T>
        where TChebyshev : struct, IChoice
        where TLoss : struct, IChoice
    {
        Vector<T> arriving = All<T>(arrival);
        Vector<T>* last = (Vector<T>*)arrays.Current,
            beforeLast = (Vector<T>*)arrays.Zeros;
        nint stride = arrays.Stride * Parts,
            vectors = stride - Parts;
        for (int k = weights.Length - 2; k >= 0; k--)
        {
            var target = (Vector<T>*)(k % 2 == 0 ? arrays.Result : arrays.Spare);
            Vector<T> weight = All<T>(weights[k]);
            for (nint done = 0; done < vectors; done += 2)
            {
                // To and fro, so that each term starts on the columns that are still in the cache.
                nint at = k % 2 == 0 ? done : vectors - 2 - done;
                Vector<T>* start = (Vector<T>*)arrays.Current + at,
                    before = beforeLast + at,
                    from = last + at;
                Vector<T>* to = target + at,
                    rates = NarrowRates.RatesAt(arrays, at);
                Vector<T> below0 = Vector<T>.Zero,
                    below1 = Vector<T>.Zero,
                    here0 = from[0],
                    here1 = from[1];
                double aboveXK = window.FirstXK;
                for (T* unbinding = arrays.Unbinding, end = unbinding + window.Rows; unbinding < end; unbinding++)
                {
                    Vector<T> sum0 = TChebyshev.IsOn ? FusedLess(weight, start[0], before[0]) : weight * start[0];
                    Vector<T> sum1 = TChebyshev.IsOn ? FusedLess(weight, start[1], before[1]) : weight * start[1];
                    if (TLoss.IsOn)
                    {
                        Vector<T> loses = All<T>(boundLoss * ++aboveXK);
                        sum0 = Fused(loses, Vector.Load((T*)(from + stride) + 1), sum0);
                        sum1 = Fused(loses, Vector.Load((T*)(from + stride + 1) + 1), sum1);
                    }

                    sum0 = WithoutUnbinding(sum0, arriving, rates, from, here0, below0);
                    sum1 = WithoutUnbinding(sum1, arriving, rates + 1, from + 1, here1, below1);
                    from += stride;
                    (below0, below1) = (here0, here1);
                    here0 = from[0];
                    here1 = from[1];
                    Vector<T> unbinds = Vector.Create(*unbinding);
                    to[0] = Fused(unbinds, here0, sum0);
                    to[1] = Fused(unbinds, here1, sum1);
                    start += stride;
                    before += stride;
                    to += stride;
                    rates += 3 * vectors;
                }
            }

            beforeLast = last;
            last = target;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> WithoutUnbinding<T>(
        Vector<T> sum,
        Vector<T> arriving,
        Vector<T>* rates,
        Vector<T>* address,
        Vector<T> here,
        Vector<T> below
    )
        where T : unmanaged
    {
        sum = Fused(below, rates[Parts], sum);
        sum = Fused(here, *rates, sum);
        sum = Fused(arriving, Vector.Load((T*)address - 1), sum);
        return Fused(Vector.Load((T*)address + 1), rates[2 * Parts], sum);
    }

    private struct On : IChoice
    {
        public static bool IsOn => true;
    }

    private struct Off : IChoice
    {
        public static bool IsOn => false;
    }
}
