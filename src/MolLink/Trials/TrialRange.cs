using System.Numerics;

namespace MolLink.Trials;

/// <summary>The trials from <see cref="Start"/> up to, but without, <see cref="End"/>.</summary>
internal readonly record struct TrialRange(long Start, long End)
{
    private const int SmallestBlock = 64,
        LargestBlock = 1024;

    // Keeps a block's recordings to a few tens of megabytes.
    private const int ValuesInBlock = 1 << 20;

    public long Count => End - Start;

    /// <summary>The largest block for trials that each record this many values.</summary>
    public static int BlockFor(long valuesPerTrial) =>
        1 << BitOperations.Log2((ulong)Math.Clamp(ValuesInBlock / Math.Max(1, valuesPerTrial), 1, LargestBlock));

    /// <summary>
    /// Blocks that grow with the index: small ones give a first answer soon, and large ones keep the lanes full. Where
    /// a block ends depends on the index alone, so a run that stops between blocks stops at the same trial on any
    /// machine.
    /// </summary>
    /// <param name="largest">A power of two.</param>
    public IEnumerable<TrialRange> Blocks(int largest) => Split(largest, start => start / 8);

    /// <summary>
    /// For a run that goes to the end: its last blocks shrink again, so that no thread is left waiting for another.
    /// </summary>
    /// <param name="largest">A power of two.</param>
    public IEnumerable<TrialRange> TaperedBlocks(int largest)
    {
        long end = End;
        return Split(largest, start => Math.Min(start / 8, (end - start) / 4));
    }

    /// <summary>One trial, and then eight times as many so far each time: the first ends as soon as any can.</summary>
    public IEnumerable<TrialRange> Steps()
    {
        for (long start = Start, sofar = 1; start < End; sofar *= 8)
        {
            long end = Math.Min(End, Start + sofar);
            yield return new TrialRange(start, end);
            start = end;
        }
    }

    private IEnumerable<TrialRange> Split(int largest, Func<long, long> mostAt)
    {
        for (long start = Start; start < End; )
        {
            long size = Math.Min(largest, Math.Max(SmallestBlock, 1L << BitOperations.Log2((ulong)mostAt(start))));
            long end = Math.Min(End, ((start / size) + 1) * size);
            yield return new TrialRange(start, end);
            start = end;
        }
    }
}
