using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MolLink.Detection;

/// <summary>One term of <see cref="ExponentialSeries"/> over a <see cref="StateGrid{T}"/>. The exact filter spends its time here.</summary>
internal readonly unsafe struct Stencil<T>(Vector512<T>* staying, Vector512<T>* binding, Vector512<T>* degrading, Window window, int stride, double arrival, double unbinding)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>target = weight start + M last - theta beforeLast. The target may be <paramref name="beforeLast"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Vector512<T>* start, double weight, Vector512<T>* last, Vector512<T>* beforeLast, double theta, Vector512<T>* target)
    {
        Vector512<T> weights = All(weight), minusTheta = All(-theta), arriving = All(arrival), perXK = All(unbinding), xk = All(window.FirstXK);
        Vector512<T>* stays = staying, binds = binding, degrades = degrading;
        nint rowStep = stride, end = window.Rows * rowStep;
        Vector512<T>* below = last - rowStep, above = last + rowStep;
        for (nint at = 0; at < end; at++)
        {
            xk += Vector512<T>.One;
            Vector512<T> unbinds = xk * perXK, left = Vector512<T>.Zero, here = last[at];
            for (nint rowEnd = at + rowStep - 1; at < rowEnd; at++)
            {
                Vector512<T> right = last[at + 1];
                Vector512<T> sum = Fused(minusTheta, beforeLast[at], weights * start[at]);
                sum = Fused(arriving, FewerN(left, here, last + at), sum);
                sum = Fused(degrades[at], MoreN(here, right, last + at), sum);
                sum = Fused(binds[at], below[at], sum);
                sum = Fused(unbinds, above[at], sum);
                target[at] = Fused(stays[at], here, sum);
                (left, here) = (here, right);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> All(double value) => Vector512.Create(T.CreateTruncating(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Fused(Vector512<T> a, Vector512<T> b, Vector512<T> c) => typeof(T) == typeof(float)
        ? Vector512.FusedMultiplyAdd(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
        : Vector512.FusedMultiplyAdd(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    // A shift between registers is quicker than a load that straddles two cache lines.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> FewerN(Vector512<T> left, Vector512<T> here, Vector512<T>* address) => !Avx512F.IsSupported ? Vector512.Load((T*)address - 1)
        : typeof(T) == typeof(float) ? Avx512F.AlignRight32(here.AsInt32(), left.AsInt32(), 15).As<int, T>() : Avx512F.AlignRight64(here.AsInt64(), left.AsInt64(), 7).As<long, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> MoreN(Vector512<T> here, Vector512<T> right, Vector512<T>* address) => !Avx512F.IsSupported ? Vector512.Load((T*)address + 1)
        : typeof(T) == typeof(float) ? Avx512F.AlignRight32(right.AsInt32(), here.AsInt32(), 1).As<int, T>() : Avx512F.AlignRight64(right.AsInt64(), here.AsInt64(), 1).As<long, T>();
}
