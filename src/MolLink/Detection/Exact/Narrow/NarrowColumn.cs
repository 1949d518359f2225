using System.Numerics;
using System.Runtime.CompilerServices;
using static MolLink.Detection.NarrowMath;

namespace MolLink.Detection;

/// <summary><see cref="ModeColumn{T}"/> in <see cref="NarrowMath"/>.</summary>
internal readonly unsafe record struct NarrowColumn<T>(Vector<T> XK0, Vector<T> XK1, Vector<T> XK2, Vector<T> XK3, Vector<T> XK4)
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<T> Weighed(T* lines, int firstLine)
    {
        const int Line = ModeTable.Columns;
        T* weights = lines + (firstLine * Line);

        // Nested calls would have every weight loaded first, into registers that are not to spare.
        Vector<T> sum = XK0 * Vector.Load(weights);
        sum = Fused(XK2, Vector.Load(weights + (2 * Line)), sum);
        sum = Fused(XK4, Vector.Load(weights + (4 * Line)), sum);
        sum = Fused(XK1, Vector.Load(weights + Line), sum);
        return Fused(XK3, Vector.Load(weights + (3 * Line)), sum);
    }
}
