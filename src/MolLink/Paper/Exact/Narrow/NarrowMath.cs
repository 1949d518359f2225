using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MolLink.Paper;

/// <summary>
/// <see cref="VectorMath"/> in the processor's own vectors. Where .NET must split 512-bit vectors it runs out of
/// registers, so the hot loops have a narrow form too. That form does the same operations in each lane, in the same
/// order, and so gives the same bytes.
/// </summary>
internal static class NarrowMath
{
    /// <summary>Narrow vectors in one of 512 bits.</summary>
    public static int Parts
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512<byte>.Count / Vector<byte>.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> All<T>(double value)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        typeof(T) == typeof(float) ? Vector.Create((float)value).As<float, T>() : Vector.Create(value).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Fused<T>(Vector<T> a, Vector<T> b, Vector<T> c) =>
        typeof(T) == typeof(float)
            ? Vector.FusedMultiplyAdd(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>()
            : Vector.FusedMultiplyAdd(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>();

    /// <summary>a b - c, in one instruction where it matters most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> FusedLess<T>(Vector<T> a, Vector<T> b, Vector<T> c) =>
        Fma.IsSupported && Vector<byte>.Count == Vector256<byte>.Count && typeof(T) == typeof(float)
            ? Fma.MultiplySubtract(a.AsVector256().AsSingle(), b.AsVector256().AsSingle(), c.AsVector256().AsSingle())
                .As<float, T>()
                .AsVector()
            : Fused(a, b, -c);
}
