using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static MolLink.Detection.VectorMath;

namespace MolLink.Detection;

/// <summary><see cref="Stencil"/> for a <see cref="ModeGrid{T}"/>, whose last row takes the one above it from a <see cref="ModeTable"/>.</summary>
internal static unsafe class ModeStencil
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum<T>(in GridArrays<T> arrays, T* lines, double arrival, bool isChebyshev, ReadOnlySpan<double> weights)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Vector512<T> arriving = All<T>(arrival), zero = Vector512<T>.Zero;
        T* unbinding = arrays.Unbinding;
        var unbinds = new ModeColumn<T>(Vector512.Create(unbinding[0]), Vector512.Create(unbinding[1]), Vector512.Create(unbinding[2]), Vector512.Create(unbinding[3]), Vector512.Create(unbinding[4]));
        Vector512<T>* last = arrays.Current, beforeLast = arrays.Zeros;
        nint stride = arrays.Stride, ratesInRow = 3 * (stride - 1);
        for (int k = weights.Length - 2; k >= 0; k--)
        {
            Vector512<T>* target = k % 2 == 0 ? arrays.Result : arrays.Spare;
            Vector512<T> weight = All<T>(weights[k]);
            ModeColumn<T> left = default, here = new(last, stride);
            for (nint at = 0; at < stride - 1; at++)
            {
                Vector512<T>* address = last + at, rates = arrays.Rates + (3 * at);
                ModeColumn<T> right = new(address + 1, stride), start = new(arrays.Current + at, stride), before = new(beforeLast + at, stride);
                new ModeColumn<T>(
                    Stencil.Term(FusedLess(weight, start.XK0, before.XK0), arriving, unbinds.XK0, rates, address, left.XK0, here.XK0, right.XK0, zero, here.XK1),
                    Stencil.Term(FusedLess(weight, start.XK1, before.XK1), arriving, unbinds.XK1, rates + ratesInRow, address + stride, left.XK1, here.XK1, right.XK1, here.XK0, here.XK2),
                    Stencil.Term(FusedLess(weight, start.XK2, before.XK2), arriving, unbinds.XK2, rates + (2 * ratesInRow), address + (2 * stride), left.XK2, here.XK2, right.XK2, here.XK1, here.XK3),
                    Stencil.Term(FusedLess(weight, start.XK3, before.XK3), arriving, unbinds.XK3, rates + (3 * ratesInRow), address + (3 * stride), left.XK3, here.XK3, right.XK3, here.XK2, here.XK4),
                    Stencil.Term(FusedLess(weight, start.XK4, before.XK4), arriving, unbinds.XK4, rates + (4 * ratesInRow), address + (4 * stride), left.XK4, here.XK4, right.XK4, here.XK3, here.Weighed(lines + (at * Vector512<T>.Count), ModeTable.Next)))
                    .Store(target + at, stride);
                left = here;
                here = right;
            }

            beforeLast = isChebyshev ? last : beforeLast;
            last = target;
        }
    }
}
