using System.Runtime.CompilerServices;
using MolLink.Simulation.Wide;

namespace MolLink.Paper;

/// <summary>
/// What a <see cref="ModeGrid{T}"/> needs of the <see cref="SlowModes"/> at each N and X*, worked out when first met.
/// Threads may share one.
/// </summary>
internal sealed unsafe class ModeTable
{
    /// <summary>
    /// The length of a line, which has a value for each N. It is not a power of two, or the lines would crowd into a
    /// few sets of the cache.
    /// </summary>
    public const int Columns = 496;

    /// <summary>
    /// The first of the lines, one for each kept XK, that weigh the masses of a column to give: the mass at the next
    /// XK; that of the whole column; the same, times XK; and what the last mode adds to the whole.
    /// </summary>
    public const int Next = 0,
        Mass = SlowModes.Kept,
        Bound = 2 * SlowModes.Kept,
        TruncationError = 3 * SlowModes.Kept;

    /// <summary>The line of <see cref="SlowModes.Fastest"/>.</summary>
    public const int Fastest = 4 * SlowModes.Kept;

    // A page is 42 kB.
    private const int MostPages = 512,
        ColumnsInChunk = 16;

    // The modes do not depend on the arrivals, so every filter of a link can use the same ones.
    private static readonly ConditionalWeakTable<FrontEnd, ModeTable> Shared = [];

    private readonly FrontEnd x;
    private readonly Page?[] pages;
    private readonly Lock filling = new();

    private ModeTable(FrontEnd x) => (this.x, pages) = (x, new Page?[(int)x.XT + 1]);

    /// <summary>Null for a front-end that it cannot serve.</summary>
    public static ModeTable? For(FrontEnd x) =>
        x.BoundDegradation == 0 && x.XT < MostPages ? Shared.GetValue(x, _ => new ModeTable(x)) : null;

    public bool Covers(int lastN, double inactive) =>
        lastN < Columns && inactive >= 0 && inactive <= x.XT && SlowModes.AreApart(x, lastN, inactive);

    /// <summary>
    /// The window's first column in the first line. It stays in place for as long as this table lives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(in Window window, int inactive)
    {
        uint wanted = (2u << (window.LastN / ColumnsInChunk)) - (1u << (window.FirstN / ColumnsInChunk));
        Page page =
            Volatile.Read(ref pages[inactive]) is { } known && (known.Filled & wanted) == wanted
                ? known
                : Fill(inactive, wanted);
        return (float*)page.Lines.Address + window.FirstN;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Page Fill(int inactive, uint wanted)
    {
        lock (filling)
        {
            Page page = pages[inactive] ?? new Page(new AlignedMemory((Fastest + 1) * Columns * sizeof(float)), 0);
            for (int n = 0; n < Columns && Covers(n, inactive); n++)
            {
                if ((wanted & ~page.Filled & (1u << (n / ColumnsInChunk))) != 0)
                {
                    Write(SlowModes.Of(x, n, inactive), (float*)page.Lines.Address + n);
                }
            }

            Volatile.Write(ref pages[inactive], page = page with { Filled = page.Filled | wanted });
            return page;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Write(SlowModes modes, float* column)
    {
        column[Fastest * Columns] = (float)modes.Fastest;
        for (int kept = 0; kept < modes.Shapes.Length; kept++)
        {
            double[] shape = modes.Shapes[kept];
            double mass = 0,
                bound = 0;
            for (int xk = 0; xk < shape.Length; xk++)
            {
                (mass, bound) = (mass + shape[xk], bound + (xk * shape[xk]));
            }

            column[(Next + kept) * Columns] = Rounded(shape.Length > SlowModes.Kept ? shape[SlowModes.Kept] : 0);
            column[(Mass + kept) * Columns] = Rounded(mass);
            column[(Bound + kept) * Columns] = Rounded(bound);
            column[(TruncationError + kept) * Columns] = Rounded(modes.TruncationErrors[kept]);
        }
    }

    // A smaller weight, times an empty state's stand-in, would be a subnormal number, and those are very slow.
    private static float Rounded(double weight) => Math.Abs(weight) < 1e-12 ? 0 : (float)weight;

    /// <summary>The lines for one X*, with a bit for each chunk of columns that they hold.</summary>
    private sealed record Page(AlignedMemory Lines, uint Filled);
}
