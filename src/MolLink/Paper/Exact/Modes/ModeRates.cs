using System.Runtime.CompilerServices;

namespace MolLink.Paper;

/// <summary>
/// The coefficients of M = identity + scale Q for one vector of columns of a <see cref="ModeGrid{T}"/>.
/// </summary>
internal unsafe struct ModeRates<T>
    where T : unmanaged, IFloats<T>
{
    /// <summary>Of the state with one K more, at XK = 0.</summary>
    public T Degradation;

    /// <summary>Of the state itself, by XK.</summary>
    public T Stay0,
        Stay1,
        Stay2,
        Stay3;

    /// <summary>Of the state with one XK fewer, by XK.</summary>
    public T Bind1,
        Bind2,
        Bind3;

    /// <summary>
    /// Of each XK in the last row, to which the row above it unbinds. The slow modes give that row from the kept ones.
    /// </summary>
    public T LastFrom0,
        LastFrom1,
        LastFrom2,
        LastFrom3,
        LastFrom4;

    /// <summary>What would leave the first or the last column stays where it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Set(
        ModeRates<T>* rates,
        Window window,
        FrontEnd x,
        float* lines,
        double inactive,
        double identity,
        double scale,
        double lambda
    )
    {
        T zero = T.All(0),
            one = T.All(1),
            arrival = T.All((float)(scale * lambda)),
            degradation = T.All((float)(scale * x.Degradation)),
            release = T.All((float)(scale * (x.D0 + x.G0)));
        T unbinding = T.All((float)(scale * x.D0 * SlowModes.Kept)),
            pair = T.All((float)(scale * x.Binding)),
            freeX = T.All((float)inactive),
            whole = T.All((float)identity);
        T pairs0 = pair * freeX,
            pairs1 = pair * T.Max(freeX - one, zero),
            pairs2 = pair * T.Max(freeX - T.All(2), zero),
            pairs3 = pair * T.Max(freeX - T.All(3), zero),
            pairs4 = pair * T.Max(freeX - T.All(4), zero);
        T firstN = T.All(window.FirstN),
            lastN = T.All(window.LastN),
            n = T.Indices + firstN;
        for (float* end = lines + window.Columns; lines < end; lines += T.Count, rates++, n += T.All(T.Count))
        {
            T losing = T.Less(firstN, n) & degradation,
                stay = whole - (T.Less(n, lastN) & arrival),
                freeK = n,
                binding = freeK * pairs0;
            rates->Degradation = (n + one) * degradation;
            rates->Stay0 = stay - T.Fused(freeK, losing, binding);
            rates->Bind1 = binding;
            rates->Stay1 = NextRow(ref stay, ref freeK, out binding, release, losing, pairs1);
            rates->Bind2 = binding;
            rates->Stay2 = NextRow(ref stay, ref freeK, out binding, release, losing, pairs2);
            rates->Bind3 = binding;
            rates->Stay3 = NextRow(ref stay, ref freeK, out binding, release, losing, pairs3);
            rates->LastFrom0 = T.Times(unbinding, ModeColumn<T>.Line(lines, ModeTable.Next));
            rates->LastFrom1 = T.Times(unbinding, ModeColumn<T>.Line(lines, ModeTable.Next + 1));
            rates->LastFrom2 = T.Times(unbinding, ModeColumn<T>.Line(lines, ModeTable.Next + 2));
            rates->LastFrom3 = T.Fused(unbinding, ModeColumn<T>.Line(lines, ModeTable.Next + 3), binding);
            stay = NextRow(ref stay, ref freeK, out _, release, losing, pairs4);
            rates->LastFrom4 = T.Fused(unbinding, ModeColumn<T>.Line(lines, ModeTable.Next + 4), stay);
        }
    }

    /// <summary>Moves on to one XK more, and gives the coefficient of the state itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T NextRow(ref T stay, ref T freeK, out T binding, T release, T losing, T pairs)
    {
        stay -= release;
        freeK = T.Max(freeK - T.All(1), T.All(0));
        binding = freeK * pairs;
        return stay - T.Fused(freeK, losing, binding);
    }
}
