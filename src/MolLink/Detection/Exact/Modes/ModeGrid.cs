using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MolLink.Receivers;
using static MolLink.Detection.VectorMath;

namespace MolLink.Detection;

/// <summary>
/// A grid that holds only the lowest rows, and takes the rest of each column from its <see cref="SlowModes"/>.
/// It has fewer states than a <see cref="FullGrid{T}"/>, and none of the fast rates that make a long series. It is in single precision.
/// </summary>
internal sealed unsafe class ModeGrid<T>(FrontEnd x, double inactive, bool isNarrow, ModeTable table) : StateGrid<T>(x, inactive, isNarrow)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Rows = SlowModes.Kept;

    private T* Lines
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (T*)table.At(Window, double.ConvertToIntegerNative<int>(Inactive));
    }

    /// <summary>The window of this kind that has the same columns.</summary>
    public static Window Over(Window window) => new(window.FirstN, window.LastN, 0, Rows - 1, window.LastN);

    /// <summary>From sums by lane over the columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Census CensusOf(int firstN, Vector512<T> mass, Vector512<T> byN, Vector512<T> bound, Vector512<T> doubt, T inFirstColumn, T inLastColumn)
    {
        double total = Total(mass), share = 1 / total;
        return new Census(
            total, firstN + (Total(byN) * share), Total(bound) * share, double.CreateTruncating(inFirstColumn) * share, double.CreateTruncating(inLastColumn) * share, 0, 0, 0, Total(doubt) * share);
    }

    /// <summary>The same distribution with every row written out.</summary>
    public FullGrid<T> Unfolded()
    {
        var full = new FullGrid<T>(X, Inactive, IsNarrow);
        full.MoveTo(Window with { LastXK = SlowModes.MostRows - 1 });
        for (int column = 0; column < Window.Columns; column++)
        {
            double[][] shapes = SlowModes.Of(X, Window.FirstN + column, (int)Inactive).Shapes;
            for (int xk = 0; xk < shapes[0].Length; xk++)
            {
                double mass = 0;
                for (int kept = 0; kept < shapes.Length; kept++)
                {
                    mass += shapes[kept][xk] * double.CreateTruncating(Row(kept)[column]);
                }

                full.Row(xk)[column] = T.CreateTruncating(mass);
            }
        }

        return full;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Census Propose(double lambda, bool isChebyshev, double scale, ReadOnlySpan<double> weights, double factor)
    {
        T* lines = Lines;
        SetRates(isChebyshev ? 2 : 1, scale, lambda, lastRowBinds: true);
        if (IsNarrow)
        {
            NarrowStencil.SumModes(Arrays, lines, scale * lambda, isChebyshev, weights);
        }
        else
        {
            ModeStencil.Sum(Arrays, lines, scale * lambda, isChebyshev, weights);
        }

        return Rescale(Arrays.Result, lines, factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Census Activate(double factor)
    {
        T* lines = Lines;
        nint stride = Arrays.Stride;
        for (Vector512<T>* column = Arrays.Current, end = column + stride - 1; column < end; column++, lines += Lanes)
        {
            var masses = new ModeColumn<T>(column, stride);
            new ModeColumn<T>(masses.XK1, masses.XK2 * All<T>(2), masses.XK3 * All<T>(3), masses.XK4 * All<T>(4), masses.Weighed(lines, ModeTable.Next) * All<T>(5)).Store(column, stride);
        }

        Inactive--;
        return Rescale(Arrays.Current, Lines, factor);
    }

    public override Census Measure() => Rescale(Arrays.Current, Lines, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddMarginals(Span<double> byN, Span<double> byXK, Span<double> byK)
    {
        for (int vector = 0; vector < Arrays.Stride - 1; vector++)
        {
            Vector512<T> masses = Vector512.Abs(new ModeColumn<T>(Arrays.Current + vector, Arrays.Stride).Weighed(Lines + (vector * Lanes), ModeTable.Mass));
            for (int lane = 0; lane < Lanes; lane++)
            {
                byN[(vector * Lanes) + lane] += double.CreateTruncating(masses[lane]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override (double Leaving, double Spectrum) FindBindingBounds()
    {
        T* line = Lines + (ModeTable.Fastest * ModeTable.Columns);
        Vector512<T> most = Vector512<T>.Zero;
        for (int column = 0; column < Window.Columns; column += Lanes)
        {
            most = Vector512.MaxNative(most, Vector512.Load(line + column));
        }

        Vector256<float> half = Vector256.MaxNative(most.GetLower(), most.GetUpper()).AsSingle();
        Vector128<float> quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        double fastest = float.MaxNative(float.MaxNative(quarter[0], quarter[1]), float.MaxNative(quarter[2], quarter[3]));
        return (fastest, fastest);
    }

    /// <summary>Multiplies by a factor, and takes the census on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Census Rescale(Vector512<T>* first, T* lines, double factor)
    {
        if (IsNarrow)
        {
            return NarrowCensus.Rescale(Arrays, Window.FirstN, first, lines, factor);
        }

        nint stride = Arrays.Stride;
        Vector512<T> zero = Vector512<T>.Zero, times = All<T>(factor), smallest = All<T>(Smallest), floor = All<T>(Floor);
        Vector512<T> mass = zero, byN = zero, bound = zero, doubt = zero, inColumn = zero, offset = Vector512<T>.Indices;
        T inFirstColumn = T.Zero;
        for (Vector512<T>* column = first, end = first + stride - 1; column < end; column++, lines += Lanes, offset += All<T>(Lanes))
        {
            ModeColumn<T> scaled = new ModeColumn<T>(column, stride).Times(times), counted = scaled.Flushed(smallest, zero);
            scaled.Flushed(smallest, floor).Store(column, stride);
            inColumn = counted.Weighed(lines, ModeTable.Mass);
            inFirstColumn = column == first ? inColumn.ToScalar() : inFirstColumn;
            (mass, byN) = (mass + inColumn, Fused(inColumn, offset, byN));
            (bound, doubt) = (bound + counted.Weighed(lines, ModeTable.Bound), doubt + Vector512.Abs(counted.Weighed(lines, ModeTable.Doubt)));
        }

        return CensusOf(Window.FirstN, mass, byN, bound, doubt, inFirstColumn, inColumn[Lanes - 1]);
    }
}
