using System.Runtime.Intrinsics;

namespace MolLink.Simulation.Wide;

/// <summary>How trials are laid over vectors. It sets the speed and never the result.</summary>
/// <param name="Bits">128, 256 or 512.</param>
/// <param name="Groups">Vectors of trials in flight at once, which hides the latency of each step.</param>
internal readonly record struct KernelShape(int Bits, int Groups)
{
    /// <summary>A kernel reports its lanes in one 64-bit mask.</summary>
    public const int MostLanes = 64;

    // The work of a step, in reactions: what every step has, and what all groups may have before they crowd each other
    // out of the registers.
    private const int MostGroups = 4,
        WorkOfAnyStep = 12,
        MostWork = 100;

    public int Bytes => Bits / 8;

    /// <summary>
    /// The widest vectors that this processor runs, but no more lanes than there are trials to fill them.
    /// </summary>
    public static KernelShape For(int trials, int bytesPerLane, int reactions)
    {
        int bits =
            Vector512.IsHardwareAccelerated ? 512
            : Vector256.IsHardwareAccelerated ? 256
            : 128;
        while (bits > 128 && trials * bytesPerLane * 8 <= bits / 2)
        {
            bits /= 2;
        }

        int vectors = ((trials * bytesPerLane * 8) + bits - 1) / bits;
        return new KernelShape(
            bits,
            Math.Clamp(
                Math.Min(vectors, MostWork / (WorkOfAnyStep + reactions)),
                1,
                bits == 512 ? MostGroups : MostGroups / 2
            )
        );
    }
}
