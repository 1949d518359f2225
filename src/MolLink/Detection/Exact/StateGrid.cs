using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MolLink.Receivers;
using static MolLink.Detection.VectorMath;

namespace MolLink.Detection;

/// <summary>
/// An unnormalised distribution over a window, and the master equation's arithmetic on it. It is always laid out in
/// 512-bit vectors, which .NET splits on a narrower processor, so the result is the same everywhere.
/// </summary>
internal sealed unsafe class StateGrid<T>(FrontEnd x) : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The mass to scale to. It leaves room for the series above, and for the tails below.</summary>
    public const double UsualMass = 1e12;

    // Smaller values count as 0. They are stored as a millionth of this: next to a true 0, the series makes subnormal numbers, which are very slow.
    private static readonly double Smallest = sizeof(T) == sizeof(float) ? 1e-18 : 1e-280;

    private GridArrays<T> arrays;

    public static int Lanes => Vector512<T>.Count;

    public Window Window { get; private set; }

    /// <summary>The mass of a row, from <see cref="Window.FirstN"/>.</summary>
    public Span<T> Row(int xk) => new(arrays.Current + ((xk - Window.FirstXK) * arrays.Stride), Window.Columns);

    /// <summary>Keeps the mass of the states that both windows have.</summary>
    public void MoveTo(Window next)
    {
        Window old = Window;
        int first = Math.Max(old.FirstN, next.FirstN), shared = arrays.IsEmpty ? 0 : Math.Min(old.LastN, next.LastN) - first + 1;
        int firstRow = Math.Max(old.FirstXK, next.FirstXK), rows = shared <= 0 ? 0 : Math.Max(0, Math.Min(old.LastXK, next.LastXK) - firstRow + 1);
        T[] kept = System.Buffers.ArrayPool<T>.Shared.Rent(rows * Math.Max(0, shared));
        for (int row = 0; row < rows; row++)
        {
            Row(firstRow + row).Slice(first - old.FirstN, shared).CopyTo(kept.AsSpan(row * shared));
        }

        arrays.LayOut(Window = next);
        for (int row = 0; row < rows; row++)
        {
            kept.AsSpan(row * shared, shared).CopyTo(Row(firstRow + row)[(first - next.FirstN)..]);
        }

        System.Buffers.ArrayPool<T>.Shared.Return(kept);
    }

    /// <summary>Works out a polynomial in M = identity + scale Q on the distribution. It stands only once <see cref="Accept"/> is called.</summary>
    /// <param name="lambda">The arrival rate.</param>
    /// <param name="inactive">X_T - X*.</param>
    /// <param name="isChebyshev">See <see cref="ExponentialSeries"/>.</param>
    /// <param name="scale">Of Q.</param>
    /// <param name="weights">Up to the last, which is 1.</param>
    /// <param name="factor">Multiplies the result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Census Propose(double lambda, double inactive, bool isChebyshev, double scale, ReadOnlySpan<double> weights, double factor)
    {
        SetRates(isChebyshev ? 2 : 1, scale, lambda, inactive);
        Stencil.Sum(arrays, Window, scale * lambda, scale * x.BoundDegradation, isChebyshev, weights);
        return Rescale(arrays.Result, arrays.Result, factor, 0);
    }

    public void Accept()
    {
        Vector512<T>* old = arrays.Current;
        arrays.Current = arrays.Result;
        arrays.Result = old;
    }

    /// <summary>An upward jump of X*: weights each state by XK, and takes one XK from it.</summary>
    public Census Activate(double factor)
    {
        Census census = Rescale(arrays.Current + arrays.Stride, arrays.Result, factor * (Window.FirstXK + 1), factor);
        Accept();
        return census;
    }

    public Census Measure() => Rescale(arrays.Current, arrays.Current, 1, 0);

    public void Dispose() => arrays.Free();

    /// <summary>What would cross an edge of the window stays where it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetRates(double identity, double scale, double lambda, double inactive)
    {
        Window window = Window;
        nint vectors = arrays.Stride - 1;
        Vector512<T> one = Vector512<T>.One, zero = Vector512<T>.Zero, mostK = All<T>(window.MostK), degradation = All<T>(scale * x.Degradation), stay = All<T>(identity);
        Vector512<T> pair = All<T>(scale * x.Binding), release = All<T>(scale * (x.D0 + x.G0 + x.BoundDegradation)), firstXK = All<T>(window.FirstXK), freeAtFirst = All<T>(inactive - window.FirstXK);
        for (int row = 0; row < window.Rows; row += Lanes)
        {
            ((Vector512<T>.Indices + All<T>(window.FirstXK + 1 + row)) * All<T>(scale * x.D0)).Store(arrays.Unbinding + row);
        }

        Vector512<T> firstN = All<T>(window.FirstN), lastN = All<T>(window.LastN), n = Vector512<T>.Indices + firstN;
        for (nint vector = 0; vector < vectors; vector++, n += All<T>(Lanes))
        {
            Vector512<T> arriving = Vector512.LessThan(n, lastN) & All<T>(scale * lambda), losing = Vector512.GreaterThan(n, firstN) & degradation;
            Vector512<T> xk = firstXK, freeX = freeAtFirst, freeK = Vector512.MaxNative(n - xk, zero), oneMoreK = Vector512.MaxNative(n - xk + one, zero);
            Vector512<T> bindingIn = zero, leaving = Fused(xk, All<T>(scale * (x.G0 + x.BoundDegradation)), arriving);
            for (Vector512<T>* rates = arrays.Rates + (3 * vector), lastRow = rates + (3 * vectors * (window.Rows - 1)); ; rates += 3 * vectors)
            {
                leaving = Fused(freeK, losing, leaving);
                rates[1] = bindingIn;
                rates[2] = oneMoreK * degradation;
                if (rates == lastRow)
                {
                    rates[0] = stay - leaving;
                    break;
                }

                bindingIn = Vector512.MinNative(freeK, mostK) * Vector512.MaxNative(freeX, zero) * pair;
                rates[0] = stay - (leaving + bindingIn);
                (xk, freeX, oneMoreK) = (xk + one, freeX - one, freeK);
                (freeK, leaving) = (Vector512.MaxNative(n - xk, zero), Fused(xk, release, arriving));
            }
        }
    }

    /// <summary>Copies with a factor that grows from row to row, and takes the census on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Census Rescale(Vector512<T>* source, Vector512<T>* target, double factor, double growth)
    {
        Window window = Window;
        nint stride = arrays.Stride, lastRow = (window.Rows - 1) * stride;
        Vector512<T> zero = Vector512<T>.Zero, smallest = All<T>(Smallest), floor = All<T>(Smallest * 1e-6), step = All<T>(growth), lastFactor = All<T>(factor + (growth * (window.Rows - 1)));
        Vector512<T> mass = zero, byN = zero, byRow = zero, inFirstRow = zero, inLastRow = zero, column = zero, offset = Vector512<T>.Indices;
        T inFirstColumn = T.Zero;
        for (nint vector = 0; vector < stride - 1; vector++, offset += All<T>(Lanes))
        {
            // Going down the rows, the running sums add up to the mean row.
            Vector512<T> times = lastFactor, value = column = zero;
            for (Vector512<T>* from = source + vector + lastRow, to = target + vector + lastRow; to >= target; from -= stride, to -= stride, times -= step)
            {
                value = *from * times;
                Vector512<T> counts = Vector512.GreaterThan(Vector512.Abs(value), smallest);
                *to = Vector512.ConditionalSelect(counts, value, floor);
                (byRow, column) = (byRow + column, Vector512.ConditionalSelect(counts, column + value, column));
            }

            inFirstColumn = vector == 0 ? column.ToScalar() : inFirstColumn;
            (mass, byN, inFirstRow, inLastRow) = (mass + column, Fused(column, offset, byN), inFirstRow + value, inLastRow + (target[vector + lastRow] - floor));
        }

        double total = Total(mass), share = 1 / total;
        return new Census(
            total, window.FirstN + (Total(byN) * share), window.FirstXK + (Total(byRow) * share), double.CreateTruncating(inFirstColumn) * share, double.CreateTruncating(column[Lanes - 1]) * share,
            window.FirstXK == 0 ? 0 : Total(inFirstRow) * share, Total(inLastRow) * share, window.LastN - window.FirstXK <= window.MostK ? 0 : AtMostK(target) * share);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AtMostK(Vector512<T>* masses)
    {
        Window window = Window;
        Vector512<T> sum = Vector512<T>.Zero, floor = All<T>(Smallest * 1e-6);
        for (int row = 0, first = window.MostK + window.FirstXK - window.FirstN; row < window.Rows && first < window.Columns; row++, first++)
        {
            for (int vector = Math.Max(0, first) / Lanes; vector < arrays.Stride - 1; vector++)
            {
                sum += (masses[(row * arrays.Stride) + vector] - floor) & Vector512.GreaterThanOrEqual(Vector512<T>.Indices, All<T>(first - (vector * Lanes)));
            }
        }

        return Total(sum);
    }
}
