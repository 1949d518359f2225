using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MolLink.Paper;

/// <summary>
/// An unnormalised distribution over a window, and the master equation's arithmetic on it. It is always laid out in
/// 512-bit vectors, which a narrower processor takes in parts, so the result is the same everywhere.
/// </summary>
internal abstract unsafe class StateGrid<T>(FrontEnd x, double inactive, bool isNarrow) : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The mass to scale to. It leaves room for the series above, and for the tails below.</summary>
    public const double UsualMass = 1e12;

    private readonly (double Inactive, double Leaving, double Spectrum)[] knownBounds = new (double, double, double)[
        16
    ];
    private GridArrays<T> arrays;

    public static int Lanes => Vector512<T>.Count;

    public Window Window { get; private set; }

    /// <summary>X_T - X*.</summary>
    public double Inactive { get; set; } = inactive;

    /// <summary>Smaller masses count as 0.</summary>
    public static double Smallest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => sizeof(T) == sizeof(float) ? 1e-18 : 1e-280;
    }

    /// <summary>Is stored for 0: next to a true 0, the series makes subnormal numbers, which are very slow.</summary>
    public static double Floor => Smallest * 1e-6;

    protected FrontEnd X { get; } = x;

    /// <summary>See <see cref="NarrowMath"/>.</summary>
    protected bool IsNarrow { get; } = isNarrow;

    protected ref GridArrays<T> Arrays => ref arrays;

    /// <summary>The mass of a row, from <see cref="Window.FirstN"/>.</summary>
    public Span<T> Row(int xk) => new(arrays.Current + ((xk - Window.FirstXK) * arrays.Stride), Window.Columns);

    /// <summary>Keeps the mass of the states that both windows have.</summary>
    public void MoveTo(Window next) => Take(this, next);

    /// <summary>Starts afresh in a window, with the mass that a grid has there.</summary>
    public void Take(StateGrid<T> source, Window next)
    {
        Window old = source.Window;
        int first = Math.Max(old.FirstN, next.FirstN),
            shared = source.arrays.IsEmpty ? 0 : Math.Min(old.LastN, next.LastN) - first + 1;
        int firstRow = Math.Max(old.FirstXK, next.FirstXK),
            rows = shared <= 0 ? 0 : Math.Max(0, Math.Min(old.LastXK, next.LastXK) - firstRow + 1);
        T[] kept = System.Buffers.ArrayPool<T>.Shared.Rent(rows * Math.Max(0, shared));
        for (int row = 0; row < rows; row++)
        {
            source.Row(firstRow + row).Slice(first - old.FirstN, shared).CopyTo(kept.AsSpan(row * shared));
        }

        Window = next;
        arrays.LayOut(next);
        for (int row = 0; row < rows; row++)
        {
            kept.AsSpan(row * shared, shared).CopyTo(Row(firstRow + row)[(first - next.FirstN)..]);
        }

        System.Buffers.ArrayPool<T>.Shared.Return(kept);
        Array.Fill(knownBounds, (double.NaN, 0, 0));
    }

    /// <summary>
    /// Of binding and release alone: bounds on the rate of leaving any state, and on the size of the eigenvalues.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Leaving, double Spectrum) BindingBounds()
    {
        // X* keeps coming back to the same few counts.
        ref (double Inactive, double Leaving, double Spectrum) known = ref knownBounds[
            double.ConvertToIntegerNative<long>(Inactive) & (knownBounds.Length - 1)
        ];
        if (known.Inactive != Inactive)
        {
            known.Inactive = Inactive;
            (known.Leaving, known.Spectrum) = FindBindingBounds();
        }

        return (known.Leaving, known.Spectrum);
    }

    /// <summary>
    /// Works out a step's polynomial on the distribution. It stands only once <see cref="Accept"/> is called.
    /// </summary>
    /// <param name="lambda">The arrival rate.</param>
    /// <param name="series">The polynomial.</param>
    /// <param name="scale">Of Q in M.</param>
    /// <param name="factor">Multiplies the result.</param>
    public abstract GridSummary Propose(double lambda, Polynomial series, double scale, double factor);

    public void Accept()
    {
        Vector512<T>* old = arrays.Current;
        arrays.Current = arrays.Result;
        arrays.Result = old;
    }

    /// <summary>An upward jump of X*: weights each state by XK, and takes one XK from it.</summary>
    public abstract GridSummary Activate(double factor);

    public abstract GridSummary Measure();

    /// <summary>Adds up the mass by N, by XK, and by K from the least in the window.</summary>
    public abstract void AddMarginals(Span<double> byN, Span<double> byXK, Span<double> byK);

    public void Dispose() => arrays.Free();

    protected abstract (double Leaving, double Spectrum) FindBindingBounds();
}
