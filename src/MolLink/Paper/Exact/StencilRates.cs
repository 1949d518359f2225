using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static MolLink.Paper.VectorMath;

namespace MolLink.Paper;

/// <summary>Writes the coefficients of M = identity + scale Q for the next step.</summary>
internal static unsafe class StencilRates
{
    /// <summary>What would cross an edge of the window stays where it is.</summary>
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
        nint vectors = arrays.Stride - 1;
        Vector512<T> one = Vector512<T>.One,
            zero = Vector512<T>.Zero,
            mostK = All<T>(window.MostK),
            degradation = All<T>(scale * x.Degradation),
            stay = All<T>(identity);
        Vector512<T> pair = All<T>(scale * x.Binding),
            release = All<T>(scale * (x.D0 + x.G0 + x.BoundDegradation)),
            firstXK = All<T>(window.FirstXK),
            freeAtFirst = All<T>(inactive - window.FirstXK);
        for (int row = 0; row < window.Rows; row += Vector512<T>.Count)
        {
            ((Vector512<T>.Indices + All<T>(window.FirstXK + 1 + row)) * All<T>(scale * x.D0)).Store(
                arrays.Unbinding + row
            );
        }

        Vector512<T> firstN = All<T>(window.FirstN),
            lastN = All<T>(window.LastN),
            n = Vector512<T>.Indices + firstN;
        for (nint vector = 0; vector < vectors; vector++, n += All<T>(Vector512<T>.Count))
        {
            Vector512<T> arriving = Vector512.LessThan(n, lastN) & All<T>(scale * lambda),
                losing = Vector512.GreaterThan(n, firstN) & degradation;
            Vector512<T> xk = firstXK,
                freeX = freeAtFirst,
                freeK = Vector512.MaxNative(n - xk, zero),
                oneMoreK = Vector512.MaxNative(n - xk + one, zero);
            Vector512<T> bindingIn = zero,
                leaving = Fused(xk, All<T>(scale * (x.G0 + x.BoundDegradation)), arriving);
            for (
                Vector512<T>* rates = arrays.Rates + (3 * vector), lastRow = rates + (3 * vectors * (window.Rows - 1));
                ;
                rates += 3 * vectors
            )
            {
                leaving = Fused(freeK, losing, leaving);
                rates[1] = bindingIn;
                rates[2] = oneMoreK * degradation;
                if (rates == lastRow)
                {
                    rates[0] = stay - leaving;
                    break;
                }

                bindingIn = Vector512.MinNative(freeK, mostK) * Vector512.MaxNative(freeX, zero) * pair;
                rates[0] = stay - (leaving + bindingIn);
                (xk, freeX, oneMoreK) = (xk + one, freeX - one, freeK);
                (freeK, leaving) = (Vector512.MaxNative(n - xk, zero), Fused(xk, release, arriving));
            }
        }
    }
}
