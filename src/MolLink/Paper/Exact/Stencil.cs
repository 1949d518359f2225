using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static MolLink.Paper.VectorMath;

namespace MolLink.Paper;

/// <summary>
/// Evaluates an <see cref="ExponentialSeries"/> over a <see cref="StateGrid{T}"/>. The exact filter spends its time
/// here.
/// </summary>
internal static unsafe class Stencil
{
    /// <summary>Leaves b_0 in <see cref="GridArrays{T}.Result"/>.</summary>
    /// <param name="arrays">The distribution, and M's other coefficients.</param>
    /// <param name="window">Their shape.</param>
    /// <param name="arrival">M's coefficient of the state with one K fewer.</param>
    /// <param name="boundLoss">That of the state with one XK more and the same free K, for each XK.</param>
    /// <param name="isChebyshev">Whether θ is 1.</param>
    /// <param name="weights">Up to the last, which is 1.</param>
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
        // Rows are mostly a few vectors long, and a loop over so few costs as much as their arithmetic.
        switch (boundLoss == 0 ? arrays.Stride - 1 : 0)
        {
            case 1:
                Sum<T, RowLength.One>(arrays, window, arrival, boundLoss, isChebyshev, weights);
                break;
            case 2:
                Sum<T, RowLength.Two>(arrays, window, arrival, boundLoss, isChebyshev, weights);
                break;
            case 3:
                Sum<T, RowLength.Three>(arrays, window, arrival, boundLoss, isChebyshev, weights);
                break;
            default:
                Sum<T, RowLength.Many>(arrays, window, arrival, boundLoss, isChebyshev, weights);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum<T, TRow>(
        in GridArrays<T> arrays,
        in Window window,
        double arrival,
        double boundLoss,
        bool isChebyshev,
        ReadOnlySpan<double> weights
    )
        where T : unmanaged, IFloatingPointIeee754<T>
        where TRow : struct, IRowLength
    {
        Vector512<T> arriving = All<T>(arrival),
            zero = Vector512<T>.Zero;
        Vector512<T>* last = arrays.Current,
            beforeLast = arrays.Zeros;
        nint stride = TRow.Vectors > 0 ? TRow.Vectors + 1 : arrays.Stride;
        for (int k = weights.Length - 2; k >= 0; k--)
        {
            // The target may be beforeLast, which is read once.
            Vector512<T>* target = k % 2 == 0 ? arrays.Result : arrays.Spare;
            Vector512<T> weight = All<T>(weights[k]);
            T* unbinding = arrays.Unbinding;
            Vector512<T>* start = arrays.Current,
                rates = arrays.Rates,
                row = last,
                before = beforeLast,
                to = target,
                end = to + (window.Rows * stride);
            Vector512<T> below0 = zero,
                below1 = zero,
                below2 = zero,
                here0 = row[0],
                here1 = TRow.Vectors > 1 ? row[1] : zero,
                here2 = TRow.Vectors > 2 ? row[2] : zero;
            for (; to < end; start += stride, row += stride, before += stride, to += stride, rates += 3 * (stride - 1))
            {
                Vector512<T> unbinds = Vector512.Create(*unbinding++);
                if (TRow.Vectors == 0)
                {
                    Vector512<T> loses = All<T>(boundLoss * (window.FirstXK + (unbinding - arrays.Unbinding)));
                    for (nint at = 0; at < stride - 1; at++)
                    {
                        Vector512<T>* here = row + at;
                        Vector512<T> sum = FusedLess(weight, start[at], before[at]);
                        to[at] = Term(
                            boundLoss == 0 ? sum : Fused(loses, Vector512.Load((T*)(here + stride) + 1), sum),
                            arriving,
                            unbinds,
                            rates + (3 * at),
                            here,
                            here[-1],
                            *here,
                            here[1],
                            here[-stride],
                            here[stride]
                        );
                    }

                    continue;
                }

                Vector512<T> above0 = row[stride],
                    above1 = TRow.Vectors > 1 ? row[stride + 1] : zero,
                    above2 = TRow.Vectors > 2 ? row[stride + 2] : zero;
                to[0] = Term(
                    FusedLess(weight, start[0], before[0]),
                    arriving,
                    unbinds,
                    rates,
                    row,
                    zero,
                    here0,
                    here1,
                    below0,
                    above0
                );
                if (TRow.Vectors > 1)
                {
                    to[1] = Term(
                        FusedLess(weight, start[1], before[1]),
                        arriving,
                        unbinds,
                        rates + 3,
                        row + 1,
                        here0,
                        here1,
                        here2,
                        below1,
                        above1
                    );
                }

                if (TRow.Vectors > 2)
                {
                    to[2] = Term(
                        FusedLess(weight, start[2], before[2]),
                        arriving,
                        unbinds,
                        rates + 6,
                        row + 2,
                        here1,
                        here2,
                        zero,
                        below2,
                        above2
                    );
                }

                (below0, below1, below2, here0, here1, here2) = (here0, here1, here2, above0, above1, above2);
            }

            beforeLast = isChebyshev ? last : beforeLast;
            last = target;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Term<T>(
        Vector512<T> sum,
        Vector512<T> arriving,
        Vector512<T> unbinds,
        Vector512<T>* rates,
        Vector512<T>* address,
        Vector512<T> left,
        Vector512<T> here,
        Vector512<T> right,
        Vector512<T> below,
        Vector512<T> above
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // A shift between registers is quicker than a load that straddles two cache lines.
        Vector512<T> fewerN =
            !Avx512F.IsSupported ? Vector512.Load((T*)address - 1)
            : typeof(T) == typeof(float) ? Avx512F.AlignRight32(here.AsInt32(), left.AsInt32(), 15).As<int, T>()
            : Avx512F.AlignRight64(here.AsInt64(), left.AsInt64(), 7).As<long, T>();
        Vector512<T> moreN =
            !Avx512F.IsSupported ? Vector512.Load((T*)address + 1)
            : typeof(T) == typeof(float) ? Avx512F.AlignRight32(right.AsInt32(), here.AsInt32(), 1).As<int, T>()
            : Avx512F.AlignRight64(right.AsInt64(), here.AsInt64(), 1).As<long, T>();
        sum = Fused(below, rates[1], sum);
        sum = Fused(here, rates[0], sum);
        sum = Fused(arriving, fewerN, sum);
        sum = Fused(moreN, rates[2], sum);
        return Fused(unbinds, above, sum);
    }
}
