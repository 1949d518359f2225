using System.Numerics;
using System.Runtime.CompilerServices;

namespace MolLink.Paper;

/// <summary>Floats in the processor's own vectors; see <see cref="NarrowMath"/>.</summary>
internal readonly unsafe struct NarrowFloats(Vector<float> lanes) : IFloats<NarrowFloats>
{
    private readonly Vector<float> lanes = lanes;

    public static int Count => Vector<float>.Count;

    public static NarrowFloats Indices => new(Vector<float>.Indices);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats operator +(NarrowFloats a, NarrowFloats b) => new(a.lanes + b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats operator -(NarrowFloats a, NarrowFloats b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats operator *(NarrowFloats a, NarrowFloats b) => new(a.lanes * b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats operator &(NarrowFloats a, NarrowFloats b) => new(a.lanes & b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats All(float value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats Abs(NarrowFloats a) => new(Vector.Abs(a.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats Max(NarrowFloats a, NarrowFloats b) => new(Vector.MaxNative(a.lanes, b.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats Less(NarrowFloats a, NarrowFloats b) => new(Vector.LessThan<float>(a.lanes, b.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats Fused(NarrowFloats a, NarrowFloats b, NarrowFloats c) =>
        new(Vector.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats Fused(NarrowFloats a, NarrowFloats* b, NarrowFloats c) =>
        new(Vector.FusedMultiplyAdd(a.lanes, Vector.Load((float*)b), c.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats Times(NarrowFloats a, NarrowFloats* b) => new(a.lanes * Vector.Load((float*)b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats FusedLess(NarrowFloats a, NarrowFloats b, NarrowFloats c) =>
        new(NarrowMath.FusedLess(a.lanes, b.lanes, c.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats FusedWithPrevious(
        NarrowFloats a,
        NarrowFloats* address,
        NarrowFloats here,
        NarrowFloats c
    ) => Fused(a, (NarrowFloats*)((float*)address - 1), c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NarrowFloats FusedWithNext(
        NarrowFloats a,
        NarrowFloats* address,
        NarrowFloats here,
        NarrowFloats c
    ) => Fused(a, (NarrowFloats*)((float*)address + 1), c);
}
