using System.Runtime.InteropServices;

namespace MolLink.Simulation.Wide;

/// <summary>Zeroed bytes that never move and start on a cache line.</summary>
internal sealed class AlignedMemory
{
    private const int CacheLine = 64;

    private readonly byte[] bytes;
    private readonly int start,
        length;

    public AlignedMemory(int length)
    {
        // The spare line at the end keeps another thread's memory off our last one.
        bytes = GC.AllocateArray<byte>(length + (2 * CacheLine), pinned: true);
        nint first = Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0);
        (start, this.length) = ((int)(-first & (CacheLine - 1)), length);
        Address = first + start;
    }

    public nint Address { get; }

    public Span<T> As<T>()
        where T : struct => MemoryMarshal.Cast<byte, T>(bytes.AsSpan(start, length));
}
