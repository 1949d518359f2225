using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static MolLink.Detection.VectorMath;

namespace MolLink.Detection;

/// <summary>The masses at each kept XK, for one vector of columns. They are fields, not an array, so that they stay in registers.</summary>
internal readonly unsafe record struct ModeColumn<T>(Vector512<T> XK0, Vector512<T> XK1, Vector512<T> XK2, Vector512<T> XK3, Vector512<T> XK4)
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ModeColumn(Vector512<T>* first, nint stride)
        : this(first[0], first[stride], first[2 * stride], first[3 * stride], first[4 * stride])
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Vector512<T>* first, nint stride) => (first[0], first[stride], first[2 * stride], first[3 * stride], first[4 * stride]) = (XK0, XK1, XK2, XK3, XK4);

    /// <summary>By lines of a <see cref="ModeTable"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<T> Weighed(T* lines, int firstLine)
    {
        const int Line = ModeTable.Columns;
        T* weights = lines + (firstLine * Line);
        Vector512<T> even = Fused(XK4, Vector512.Load(weights + (4 * Line)), Fused(XK2, Vector512.Load(weights + (2 * Line)), XK0 * Vector512.Load(weights)));
        return Fused(XK3, Vector512.Load(weights + (3 * Line)), Fused(XK1, Vector512.Load(weights + Line), even));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ModeColumn<T> Times(Vector512<T> factor) => new(XK0 * factor, XK1 * factor, XK2 * factor, XK3 * factor, XK4 * factor);

    /// <summary>With a stand-in for each mass that is not larger than the smallest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ModeColumn<T> Flushed(Vector512<T> smallest, Vector512<T> standIn) =>
        new(Flush(XK0, smallest, standIn), Flush(XK1, smallest, standIn), Flush(XK2, smallest, standIn), Flush(XK3, smallest, standIn), Flush(XK4, smallest, standIn));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Flush(Vector512<T> mass, Vector512<T> smallest, Vector512<T> standIn) => Vector512.ConditionalSelect(Vector512.GreaterThan(Vector512.Abs(mass), smallest), mass, standIn);
}
