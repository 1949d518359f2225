using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MolLink.Paper;

/// <summary>
/// The masses at each kept XK, for one vector of columns. They are fields, not an array, so that they stay in
/// registers.
/// </summary>
internal readonly unsafe record struct ModeColumn<T>(T XK0, T XK1, T XK2, T XK3, T XK4)
    where T : unmanaged, IFloats<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ModeColumn(float* first, nint stride)
        : this(
            *Row(first, stride, 0),
            *Row(first, stride, 1),
            *Row(first, stride, 2),
            *Row(first, stride, 3),
            *Row(first, stride, 4)
        ) { }

    /// <summary>The same columns, at another XK. The stride is that of <see cref="GridArrays{T}"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Row(float* first, nint stride, int xk) => (T*)((Vector512<float>*)first + (xk * stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(float* first, nint stride) =>
        (
            *Row(first, stride, 0),
            *Row(first, stride, 1),
            *Row(first, stride, 2),
            *Row(first, stride, 3),
            *Row(first, stride, 4)
        ) = (XK0, XK1, XK2, XK3, XK4);

    /// <summary>By lines of a <see cref="ModeTable"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Weighed(float* lines, int firstLine)
    {
        // Nested calls would have every weight loaded first, into registers that are not to spare.
        T sum = T.Times(XK0, Line(lines, firstLine));
        sum = T.Fused(XK1, Line(lines, firstLine + 1), sum);
        sum = T.Fused(XK2, Line(lines, firstLine + 2), sum);
        sum = T.Fused(XK3, Line(lines, firstLine + 3), sum);
        return T.Fused(XK4, Line(lines, firstLine + 4), sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Line(float* lines, int line) => (T*)(lines + (line * ModeTable.Columns));
}
