using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MolLink.Paper;

/// <summary><see cref="Stencil"/> for a <see cref="ModeGrid{T}"/>.</summary>
internal static unsafe class ModeStencil<T>
    where T : unmanaged, IFloats<T>
{
    /// <summary>Leaves b_0 in <see cref="GridArrays{T}.Result"/>.</summary>
    /// <param name="arrays">The distribution, and <see cref="ModeRates{T}"/> for its columns.</param>
    /// <param name="arrival">M's coefficient of the state with one K fewer.</param>
    /// <param name="unbinding">That of the state with one XK more, for each XK there.</param>
    /// <param name="degradation">That of the state with one K more, for each K there.</param>
    /// <param name="series">The polynomial.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sum(
        in GridArrays<float> arrays,
        float arrival,
        float unbinding,
        float degradation,
        Polynomial series
    )
    {
        switch (series.IsChebyshev ? 0 : arrays.Stride - 1)
        {
            case 2:
                Sum<RowLength.Two>(arrays, arrival, unbinding, degradation, series);
                break;
            case 3:
                Sum<RowLength.Three>(arrays, arrival, unbinding, degradation, series);
                break;
            case 4:
                Sum<RowLength.Four>(arrays, arrival, unbinding, degradation, series);
                break;
            default:
                Sum<RowLength.Many>(arrays, arrival, unbinding, degradation, series);
                break;
        }
    }

    /// <summary>Only the form for any length has θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum<TRow>(
        in GridArrays<float> arrays,
        float arrival,
        float unbinding,
        float degradation,
        Polynomial series
    )
        where TRow : struct, IRowLength
    {
        T arriving = T.All(arrival),
            degrades = T.All(degradation);
        T unbinds1 = T.All(unbinding),
            unbinds2 = T.All(2 * unbinding),
            unbinds3 = T.All(3 * unbinding),
            unbinds4 = T.All(4 * unbinding);
        float* current = (float*)arrays.Current,
            last = current,
            beforeLast = (float*)arrays.Zeros,
            target = (float*)arrays.Result,
            spare = (float*)arrays.Spare;
        nint stride = TRow.Vectors > 0 ? TRow.Vectors + 1 : arrays.Stride,
            columns = (stride - 1) * Vector512<float>.Count;
        double[] weights = series.Weights;
        for (int k = weights.Length - 2; k >= 0; k--)
        {
            float* to = k % 2 == 0 ? target : spare;
            T weight = T.All((float)weights[k]);
            var rates = (ModeRates<T>*)arrays.Rates;
            for (nint at = 0; at < columns; at += T.Count, rates++)
            {
                float* from = last + at,
                    start = current + at,
                    before = beforeLast + at,
                    into = to + at;
                var here = new ModeColumn<T>(from, stride);
                T losing = rates->Degradation;

                // The rows are written out: a helper for the middle three makes the compiled loop longer.
                T sum = Begin<TRow>(weight, start, before, stride, 0);
                sum = T.Fused(here.XK0, &rates->Stay0, sum);
                sum = T.Fused(here.XK1, unbinds1, sum);
                Finish(sum, arriving, losing, here.XK0, from, into, stride, 0);

                sum = Begin<TRow>(weight, start, before, stride, 1);
                sum = T.Fused(here.XK0, &rates->Bind1, sum);
                sum = T.Fused(here.XK1, &rates->Stay1, sum);
                sum = T.Fused(here.XK2, unbinds2, sum);
                Finish(sum, arriving, losing -= degrades, here.XK1, from, into, stride, 1);

                sum = Begin<TRow>(weight, start, before, stride, 2);
                sum = T.Fused(here.XK1, &rates->Bind2, sum);
                sum = T.Fused(here.XK2, &rates->Stay2, sum);
                sum = T.Fused(here.XK3, unbinds3, sum);
                Finish(sum, arriving, losing -= degrades, here.XK2, from, into, stride, 2);

                sum = Begin<TRow>(weight, start, before, stride, 3);
                sum = T.Fused(here.XK2, &rates->Bind3, sum);
                sum = T.Fused(here.XK3, &rates->Stay3, sum);
                sum = T.Fused(here.XK4, unbinds4, sum);
                Finish(sum, arriving, losing -= degrades, here.XK3, from, into, stride, 3);

                sum = Begin<TRow>(weight, start, before, stride, 4);
                sum = T.Fused(here.XK0, &rates->LastFrom0, sum);
                sum = T.Fused(here.XK1, &rates->LastFrom1, sum);
                sum = T.Fused(here.XK2, &rates->LastFrom2, sum);
                sum = T.Fused(here.XK3, &rates->LastFrom3, sum);
                sum = T.Fused(here.XK4, &rates->LastFrom4, sum);
                Finish(sum, arriving, losing - degrades, here.XK4, from, into, stride, 4);
            }

            beforeLast = TRow.Vectors == 0 && series.IsChebyshev ? last : beforeLast;
            last = to;
        }
    }

    /// <summary>w_k p - θ b_(k+2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Begin<TRow>(T weight, float* start, float* before, nint stride, int xk)
        where TRow : struct, IRowLength =>
        TRow.Vectors > 0
            ? T.Times(weight, ModeColumn<T>.Row(start, stride, xk))
            : T.FusedLess(weight, *ModeColumn<T>.Row(start, stride, xk), *ModeColumn<T>.Row(before, stride, xk));

    /// <summary>Adds what comes from the columns on either side, and stores the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(T sum, T arriving, T losing, T here, float* from, float* into, nint stride, int xk)
    {
        sum = T.FusedWithPrevious(arriving, ModeColumn<T>.Row(from, stride, xk), here, sum);
        sum = T.FusedWithNext(losing, ModeColumn<T>.Row(from, stride, xk), here, sum);
        *ModeColumn<T>.Row(into, stride, xk) = sum;
    }
}
