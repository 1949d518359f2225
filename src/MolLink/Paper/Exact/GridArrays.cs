using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MolLink.Paper;

/// <summary>
/// The memory of a <see cref="StateGrid{T}"/>. Zeros surround each distribution and part its rows, so that the stencil
/// needs no special case at an edge.
/// </summary>
internal unsafe struct GridArrays<T>
    where T : unmanaged
{
    public Vector512<T>* Current,
        Result,
        Spare,
        Zeros;

    /// <summary>
    /// For each vector of states in turn, M's coefficient of the state itself, of that with one XK fewer, and of that
    /// with one K more.
    /// </summary>
    public Vector512<T>* Rates;

    /// <summary>For each row, M's coefficient of the state with one XK more.</summary>
    public T* Unbinding;

    /// <summary>Vectors from one row to the next.</summary>
    public int Stride;

    private Vector512<T>* memory;
    private long capacity;

    public readonly bool IsEmpty => memory is null;

    /// <summary>All distributions are 0 afterwards.</summary>
    public void LayOut(Window window)
    {
        Stride = (window.Columns / Vector512<T>.Count) + 1;
        long size = ((window.Rows + 2L) * Stride) + 1;
        if (7 * size > capacity)
        {
            Free();
            capacity = 10 * size;
            memory = (Vector512<T>*)NativeMemory.AlignedAlloc((nuint)(capacity * 64), 64);
        }

        NativeMemory.Clear(memory, (nuint)(4 * size * 64));
        Current = memory + Stride + 1;
        Result = Current + size;
        Spare = Result + size;
        Zeros = Spare + size;
        Rates = memory + (4 * size);
        Unbinding = (T*)(Rates + (3L * window.Rows * (Stride - 1)));
    }

    public void Free()
    {
        NativeMemory.AlignedFree(memory);
        memory = null;
        capacity = 0;
    }
}
