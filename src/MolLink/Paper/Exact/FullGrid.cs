using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static MolLink.Paper.VectorMath;

namespace MolLink.Paper;

/// <summary>A grid that holds every state of its window.</summary>
internal sealed unsafe class FullGrid<T>(FrontEnd x, double inactive, bool isNarrow)
    : StateGrid<T>(x, inactive, isNarrow)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override GridSummary Propose(double lambda, Polynomial series, double scale, double factor)
    {
        if (IsNarrow)
        {
            NarrowRates.Set(Arrays, Window, X, Inactive, series.Identity, scale, lambda);
            NarrowStencil.Sum(
                Arrays,
                Window,
                scale * lambda,
                scale * X.BoundDegradation,
                series.IsChebyshev,
                series.Weights
            );
        }
        else
        {
            StencilRates.Set(Arrays, Window, X, Inactive, series.Identity, scale, lambda);
            Stencil.Sum(Arrays, Window, scale * lambda, scale * X.BoundDegradation, series.IsChebyshev, series.Weights);
        }

        return Rescale(Arrays.Result, Arrays.Result, factor, 0);
    }

    public override GridSummary Activate(double factor)
    {
        GridSummary summary = Rescale(
            Arrays.Current + Arrays.Stride,
            Arrays.Result,
            factor * (Window.FirstXK + 1),
            factor
        );
        Accept();
        Inactive--;
        return summary;
    }

    public override GridSummary Measure() => Rescale(Arrays.Current, Arrays.Current, 1, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddMarginals(Span<double> byN, Span<double> byXK, Span<double> byK)
    {
        for (int row = 0; row < byXK.Length; row++)
        {
            Span<T> masses = Row(Window.FirstXK + row);
            Span<double> diagonal = byK[(byXK.Length - 1 - row)..];
            double inRow = 0;
            for (int column = 0; column < masses.Length; column++)
            {
                double mass = Math.Abs(double.CreateTruncating(masses[column]));
                byN[column] += mass;
                diagonal[column] += mass;
                inRow += mass;
            }

            byXK[row] += inRow;
        }
    }

    /// <summary>
    /// Binding obeys detailed balance, so its matrix is similar to a symmetric one, to which Gershgorin's theorem
    /// applies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override (double Leaving, double Spectrum) FindBindingBounds()
    {
        Window window = Window;
        double leaving = 0,
            spectrum = 0,
            fromBelow = 0,
            pair = X.Binding,
            d0 = X.D0,
            release = X.D0 + X.G0 + X.BoundDegradation;
        for (int xk = window.FirstXK; xk <= window.LastXK; xk++)
        {
            double binds = xk < window.LastXK ? pair * window.BindingK(xk) * double.MaxNative(0, Inactive - xk) : 0,
                fromAbove = MathF.Sqrt((float)(binds * d0 * (xk + 1)));
            leaving = double.MaxNative(leaving, binds + (release * xk));
            spectrum = double.MaxNative(spectrum, binds + (release * xk) + fromBelow + fromAbove);
            fromBelow = fromAbove;
        }

        return (leaving, spectrum);
    }

    /// <summary>Copies with a factor that grows from row to row, and summarises the result on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private GridSummary Rescale(Vector512<T>* source, Vector512<T>* target, double factor, double growth) =>
        IsNarrow
            ? NarrowSummary<T>.Rescale(
                (Vector<T>*)source,
                (Vector<T>*)target,
                Arrays.Stride * NarrowMath.Parts,
                Window,
                factor,
                growth
            )
            : RescaleWide(source, target, factor, growth);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GridSummary RescaleWide(Vector512<T>* source, Vector512<T>* target, double factor, double growth)
    {
        Window window = Window;
        nint stride = Arrays.Stride,
            lastRow = (window.Rows - 1) * stride;
        Vector512<T> zero = Vector512<T>.Zero,
            smallest = All<T>(Smallest),
            floor = All<T>(Floor),
            step = All<T>(growth),
            lastFactor = All<T>(factor + (growth * (window.Rows - 1)));
        Vector512<T> mass = zero,
            byN = zero,
            byRow = zero,
            inFirstRow = zero,
            inLastRow = zero,
            column = zero,
            offset = Vector512<T>.Indices;
        T inFirstColumn = T.Zero;
        for (nint vector = 0; vector < stride - 1; vector++, offset += All<T>(Lanes))
        {
            // Going down the rows, the running sums add up to the mean row.
            column = zero;
            Vector512<T> times = lastFactor,
                value = zero;
            for (
                Vector512<T>* from = source + vector + lastRow, to = target + vector + lastRow;
                to >= target;
                from -= stride, to -= stride, times -= step
            )
            {
                value = *from * times;
                Vector512<T> counts = Vector512.GreaterThan(Vector512.Abs(value), smallest);
                *to = Vector512.ConditionalSelect(counts, value, floor);
                byRow += column;
                column = Vector512.ConditionalSelect(counts, column + value, column);
            }

            inFirstColumn = vector == 0 ? column.ToScalar() : inFirstColumn;
            mass += column;
            byN = Fused(column, offset, byN);
            inFirstRow += value;
            inLastRow += target[vector + lastRow] - floor;
        }

        double total = Total(mass),
            share = 1 / total;
        return new GridSummary(
            total,
            window.FirstN + (Total(byN) * share),
            window.FirstXK + (Total(byRow) * share),
            double.CreateTruncating(inFirstColumn) * share,
            double.CreateTruncating(column[Lanes - 1]) * share,
            window.FirstXK == 0 ? 0 : Total(inFirstRow) * share,
            Total(inLastRow) * share,
            window.LastN - window.FirstXK <= window.MostK ? 0 : AtMostK(target) * share
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AtMostK(Vector512<T>* masses)
    {
        Window window = Window;
        Vector512<T> sum = Vector512<T>.Zero,
            floor = All<T>(Floor);
        for (
            int row = 0, first = window.MostK + window.FirstXK - window.FirstN;
            row < window.Rows && first < window.Columns;
            row++, first++
        )
        {
            for (int vector = Math.Max(0, first) / Lanes; vector < Arrays.Stride - 1; vector++)
            {
                sum +=
                    (masses[(row * Arrays.Stride) + vector] - floor)
                    & Vector512.GreaterThanOrEqual(Vector512<T>.Indices, All<T>(first - (vector * Lanes)));
            }
        }

        return Total(sum);
    }
}
