using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MolLink.Receivers;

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

    private const int Arrays = 6;

    // Smaller values are set to 0: subnormal numbers are very slow.
    private static readonly double Smallest = sizeof(T) == sizeof(float) ? 1e-18 : 1e-280;

    private Vector512<T>* memory, current, result, spare, staying, binding, degrading;
    private long capacity;
    private int vectors, stride;

    public static int Lanes => Vector512<T>.Count;

    public Window Window { get; private set; }

    /// <summary>The mass of a row, from <see cref="Window.FirstN"/>.</summary>
    public Span<T> Row(int xk) => new(current + ((xk - Window.FirstXK) * stride), Window.Columns);

    /// <summary>Keeps the mass of the states that both windows have.</summary>
    public void MoveTo(Window next)
    {
        Window old = Window;
        int first = Math.Max(old.FirstN, next.FirstN), shared = memory is null ? 0 : Math.Min(old.LastN, next.LastN) - first + 1;
        int firstRow = Math.Max(old.FirstXK, next.FirstXK), rows = shared <= 0 ? 0 : Math.Max(0, Math.Min(old.LastXK, next.LastXK) - firstRow + 1);
        T[] kept = System.Buffers.ArrayPool<T>.Shared.Rent(rows * Math.Max(0, shared));
        for (int row = 0; row < rows; row++)
        {
            Row(firstRow + row).Slice(first - old.FirstN, shared).CopyTo(kept.AsSpan(row * shared));
        }

        LayOut(next);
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
        var stencil = new Stencil<T>(staying, binding, degrading, Window, stride, scale * lambda, scale * x.D0);
        Vector512<T>* last = current, beforeLast = current;
        for (int k = weights.Length - 2; k >= 0; k--)
        {
            Vector512<T>* target = k % 2 == 0 ? result : spare;
            stencil.Apply(current, weights[k], last, beforeLast, isChebyshev && k < weights.Length - 2 ? 1 : 0, target);
            beforeLast = last;
            last = target;
        }

        return Rescale(result, result, factor, 0);
    }

    public void Accept()
    {
        Vector512<T>* old = current;
        current = result;
        result = old;
    }

    /// <summary>An upward jump of X*: weights each state by XK, and takes one XK from it.</summary>
    public Census Activate(double factor) => Rescale(current + stride, current, factor * (Window.FirstXK + 1), factor);

    public Census Measure() => Rescale(current, current, 1, 0);

    public void Dispose()
    {
        NativeMemory.AlignedFree(memory);
        memory = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> All(double value) => Vector512.Create(T.CreateTruncating(value));

    // In a fixed order, which Vector512.Sum does not promise.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(Vector512<T> values)
    {
        Vector256<T> half = values.GetLower() + values.GetUpper();
        Vector128<T> quarter = half.GetLower() + half.GetUpper();
        return double.CreateTruncating(sizeof(T) == sizeof(float) ? quarter[0] + quarter[2] + (quarter[1] + quarter[3]) : quarter[0] + quarter[1]);
    }

    /// <summary>Zeros surround each array and part its rows, so that the stencil needs no special case at an edge.</summary>
    private void LayOut(Window window)
    {
        (Window, vectors) = (window, window.Columns / Lanes);
        stride = vectors + 1;
        long size = ((window.Rows + 2L) * stride) + 1;
        if (Arrays * size > capacity)
        {
            Dispose();
            capacity = 2 * Arrays * size;
            memory = (Vector512<T>*)NativeMemory.AlignedAlloc((nuint)(capacity * 64), 64);
        }

        NativeMemory.Clear(memory, (nuint)(3 * size * 64));
        current = memory + stride + 1;
        result = current + size;
        spare = result + size;
        staying = spare + size;
        binding = staying + size;
        degrading = binding + size;
    }

    /// <summary>M's coefficients for each state: of itself, of the state with one XK fewer, and of the state with one K more. What would cross an edge stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetRates(double identity, double scale, double lambda, double inactive)
    {
        Window window = Window;
        Vector512<T> one = Vector512<T>.One, zero = Vector512<T>.Zero, mostK = All(window.MostK), degradation = All(scale * x.Degradation);
        double pair = scale * x.Binding, unbinding = scale * x.D0, catalysis = scale * x.G0;
        for (int vector = 0; vector < vectors; vector++)
        {
            Vector512<T> n = Vector512<T>.Indices + All(window.FirstN + (vector * Lanes)), k = n - All(window.FirstXK), bindingIn = zero;
            Vector512<T> arriving = Vector512.LessThan(n, All(window.LastN)) & All(scale * lambda), losing = Vector512.GreaterThan(n, All(window.FirstN)) & degradation;
            for (int xk = window.FirstXK, at = vector; xk <= window.LastXK; xk++, at += stride, k -= one)
            {
                Vector512<T> free = Vector512.MaxNative(k, zero);
                Vector512<T> bindingOut = Vector512.MinNative(free, mostK) * All(xk < window.LastXK ? pair * double.MaxNative(0, inactive - xk) : 0);
                staying[at] = All(identity - (xk * (catalysis + (xk > window.FirstXK ? unbinding : 0)))) - (arriving + bindingOut + (free * losing));
                binding[at] = bindingIn;
                degrading[at] = Vector512.MaxNative(k + one, zero) * degradation;
                bindingIn = bindingOut;
            }
        }
    }

    /// <summary>Copies with a factor that grows from row to row, and takes the census on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Census Rescale(Vector512<T>* source, Vector512<T>* target, double factor, double growth)
    {
        Window window = Window;
        Vector512<T> zero = Vector512<T>.Zero, one = Vector512<T>.One, smallest = All(Smallest), step = All(growth);
        Vector512<T> mass = zero, byN = zero, byRow = zero, firstRow = zero, lastRow = zero, atMostK = zero, column = zero;
        T firstColumn = T.Zero;
        for (int vector = 0; vector < vectors; vector++)
        {
            Vector512<T> offset = Vector512<T>.Indices + All(vector * Lanes), beyondMostK = offset + All((double)window.FirstN - window.FirstXK - window.MostK);
            Vector512<T> times = All(factor), row = zero, value = column = zero;
            for (int at = vector, end = window.Rows * stride; at < end; at += stride, times += step, row += one, beyondMostK -= one)
            {
                value = source[at] * times;
                target[at] = value &= Vector512.GreaterThan(Vector512.Abs(value), smallest);
                column += value;
                byRow += value * row;
                atMostK += value & Vector512.GreaterThanOrEqual(beyondMostK, zero);
            }

            firstColumn = vector == 0 ? column.ToScalar() : firstColumn;
            (mass, byN, firstRow, lastRow) = (mass + column, byN + (column * offset), firstRow + target[vector], lastRow + value);
        }

        double total = Sum(mass), share = 1 / total;
        return new Census(
            total, window.FirstN + (Sum(byN) * share), window.FirstXK + (Sum(byRow) * share),
            double.CreateTruncating(firstColumn) * share, double.CreateTruncating(column[Lanes - 1]) * share, Sum(firstRow) * share, Sum(lastRow) * share, Sum(atMostK) * share);
    }
}
