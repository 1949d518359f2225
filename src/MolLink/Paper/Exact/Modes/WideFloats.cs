using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MolLink.Paper;

/// <summary>Sixteen floats.</summary>
internal readonly unsafe struct WideFloats(Vector512<float> lanes) : IFloats<WideFloats>
{
    private readonly Vector512<float> lanes = lanes;

    public static int Count => Vector512<float>.Count;

    public static WideFloats Indices => new(Vector512<float>.Indices);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats operator +(WideFloats a, WideFloats b) => new(a.lanes + b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats operator -(WideFloats a, WideFloats b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats operator *(WideFloats a, WideFloats b) => new(a.lanes * b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats operator &(WideFloats a, WideFloats b) => new(a.lanes & b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats All(float value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Abs(WideFloats a) => new(Vector512.Abs(a.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Max(WideFloats a, WideFloats b) => new(Vector512.MaxNative(a.lanes, b.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Less(WideFloats a, WideFloats b) => new(Vector512.LessThan<float>(a.lanes, b.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Fused(WideFloats a, WideFloats b, WideFloats c) =>
        new(Vector512.FusedMultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Fused(WideFloats a, WideFloats* b, WideFloats c) =>
        new(Vector512.FusedMultiplyAdd(a.lanes, Vector512.Load((float*)b), c.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats Times(WideFloats a, WideFloats* b) => new(a.lanes * Vector512.Load((float*)b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats FusedLess(WideFloats a, WideFloats b, WideFloats c) =>
        new(VectorMath.FusedLess(a.lanes, b.lanes, c.lanes));

    // A shift between registers is quicker than a load that straddles two cache lines.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats FusedWithPrevious(WideFloats a, WideFloats* address, WideFloats here, WideFloats c) =>
        Avx512F.IsSupported
            ? Fused(
                a,
                new WideFloats(
                    Avx512F.AlignRight32(here.lanes.AsInt32(), Vector512.Load((int*)(address - 1)), 15).AsSingle()
                ),
                c
            )
            : Fused(a, (WideFloats*)((float*)address - 1), c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideFloats FusedWithNext(WideFloats a, WideFloats* address, WideFloats here, WideFloats c) =>
        Avx512F.IsSupported
            ? Fused(
                a,
                new WideFloats(
                    Avx512F.AlignRight32(Vector512.Load((int*)(address + 1)), here.lanes.AsInt32(), 1).AsSingle()
                ),
                c
            )
            : Fused(a, (WideFloats*)((float*)address + 1), c);
}
