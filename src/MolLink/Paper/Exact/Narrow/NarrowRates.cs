using System.Numerics;
using System.Runtime.CompilerServices;
using static MolLink.Paper.NarrowMath;

namespace MolLink.Paper;

/// <summary><see cref="StencilRates"/> in <see cref="NarrowMath"/>.</summary>
internal static unsafe class NarrowRates
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Set<T>(
        in GridArrays<T> arrays,
        Window window,
        FrontEnd x,
        double inactive,
        double identity,
        double scale,
        double lambda
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int row = 0; row < window.Rows; row += Vector<T>.Count)
        {
            ((Vector<T>.Indices + All<T>(window.FirstXK + 1 + row)) * All<T>(scale * x.D0)).Store(
                arrays.Unbinding + row
            );
        }

        nint vectors = (arrays.Stride - 1) * Parts,
            toLastRow = 3 * vectors * (window.Rows - 1);
        Vector<T> mostK = All<T>(window.MostK),
            degradation = All<T>(scale * x.Degradation),
            stay = All<T>(identity),
            pair = All<T>(scale * x.Binding),
            release = All<T>(scale * (x.D0 + x.G0 + x.BoundDegradation));
        Vector<T> firstXK = All<T>(window.FirstXK),
            freeAtFirst = All<T>(inactive - window.FirstXK),
            arrival = All<T>(scale * lambda),
            firstRelease = All<T>(scale * (x.G0 + x.BoundDegradation));
        Vector<T> firstN = All<T>(window.FirstN),
            lastN = All<T>(window.LastN),
            n = Vector<T>.Indices + firstN;
        for (nint at = 0; at < vectors; at++, n += All<T>(Vector<T>.Count))
        {
            Vector<T> arriving = Vector.LessThan<T>(n, lastN) & arrival,
                losing = Vector.GreaterThan<T>(n, firstN) & degradation;
            Vector<T> xk = firstXK,
                freeX = freeAtFirst,
                freeK = Vector.MaxNative(n - xk, Vector<T>.Zero),
                oneMoreK = Vector.MaxNative(n - xk + Vector<T>.One, Vector<T>.Zero);
            Vector<T> bindingIn = Vector<T>.Zero,
                leaving = Fused(xk, firstRelease, arriving);
            for (Vector<T>* rates = RatesAt(arrays, at), lastRow = rates + toLastRow; ; rates += 3 * vectors)
            {
                leaving = Fused(freeK, losing, leaving);
                rates[Parts] = bindingIn;
                rates[2 * Parts] = oneMoreK * degradation;
                if (rates == lastRow)
                {
                    *rates = stay - leaving;
                    break;
                }

                bindingIn = Vector.MinNative(freeK, mostK) * Vector.MaxNative(freeX, Vector<T>.Zero) * pair;
                *rates = stay - (leaving + bindingIn);
                (xk, freeX, oneMoreK) = (xk + Vector<T>.One, freeX - Vector<T>.One, freeK);
                (freeK, leaving) = (Vector.MaxNative(n - xk, Vector<T>.Zero), Fused(xk, release, arriving));
            }
        }
    }

    /// <summary>
    /// The first of the three coefficients of a narrow vector of states, counted row by row. They lie
    /// <see cref="Parts"/> apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T>* RatesAt<T>(in GridArrays<T> arrays, nint at)
        where T : unmanaged => (Vector<T>*)arrays.Rates + at + (2 * (at & -Parts));
}
