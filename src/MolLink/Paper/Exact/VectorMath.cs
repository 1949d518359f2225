using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MolLink.Paper;

/// <summary>Operations on floats or doubles that round alike on every processor.</summary>
internal static class VectorMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> All<T>(double value)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        typeof(T) == typeof(float)
            ? Vector512.Create((float)value).As<float, T>()
            : Vector512.Create(value).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Fused<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        typeof(T) == typeof(float)
            ? Vector512.FusedMultiplyAdd(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
            : Vector512.FusedMultiplyAdd(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    /// <summary>a b - c. The JIT would spend an instruction on the sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> FusedLess<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        !Avx512F.IsSupported ? Fused(a, b, -c)
        : typeof(T) == typeof(float)
            ? Avx512F.FusedMultiplySubtract(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
        : Avx512F.FusedMultiplySubtract(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    /// <summary>In a fixed order, which Vector512.Sum does not promise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total<T>(Vector512<T> values)
    {
        Vector256<T> half = values.GetLower() + values.GetUpper();
        Vector128<T> quarter = half.GetLower() + half.GetUpper();
        Vector128<double> pair =
            typeof(T) == typeof(float)
                ? Vector128.WidenLower(quarter.AsSingle()) + Vector128.WidenUpper(quarter.AsSingle())
                : quarter.AsDouble();
        return pair[0] + pair[1];
    }
}
