using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MolLink.Paper;

/// <summary>
/// A grid that holds only the lowest rows, and takes the rest of each column from its <see cref="SlowModes"/>.
/// It has fewer states than a <see cref="FullGrid{T}"/>, and none of the fast rates that make a long series. It is in
/// single precision.
/// </summary>
internal sealed unsafe class ModeGrid<T>(FrontEnd x, double inactive, bool isNarrow, ModeTable table)
    : StateGrid<T>(x, inactive, isNarrow)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Rows = SlowModes.Kept;

    private float* Lines
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => table.At(Window, double.ConvertToIntegerNative<int>(Inactive));
    }

    /// <summary>The window of this kind that has the same columns.</summary>
    public static Window Over(Window window) => new(window.FirstN, window.LastN, 0, Rows - 1, window.LastN);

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
    public override GridSummary Propose(double lambda, Polynomial series, double scale, double factor) =>
        IsNarrow
            ? Propose<NarrowFloats>(lambda, series, scale, factor)
            : Propose<WideFloats>(lambda, series, scale, factor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override GridSummary Activate(double factor) =>
        IsNarrow ? Activate<NarrowFloats>(factor) : Activate<WideFloats>(factor);

    public override GridSummary Measure() =>
        IsNarrow
            ? ModeSummary<NarrowFloats>.Rescale((float*)Arrays.Current, Arrays.Stride, Window, Lines, 1)
            : ModeSummary<WideFloats>.Rescale((float*)Arrays.Current, Arrays.Stride, Window, Lines, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddMarginals(Span<double> byN, Span<double> byXK, Span<double> byK)
    {
        float* lines = Lines;
        for (int column = 0; column < byN.Length; column += NarrowFloats.Count)
        {
            NarrowFloats masses = NarrowFloats.Abs(
                new ModeColumn<NarrowFloats>((float*)Arrays.Current + column, Arrays.Stride).Weighed(
                    lines + column,
                    ModeTable.Mass
                )
            );
            for (int lane = 0; lane < NarrowFloats.Count; lane++)
            {
                byN[column + lane] += ((float*)&masses)[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override (double Leaving, double Spectrum) FindBindingBounds()
    {
        float* line = Lines + (ModeTable.Fastest * ModeTable.Columns);
        Vector128<float> most = Vector128<float>.Zero;
        for (int column = 0; column < Window.Columns; column += Vector128<float>.Count)
        {
            most = Vector128.MaxNative(most, Vector128.Load(line + column));
        }

        double fastest = float.MaxNative(float.MaxNative(most[0], most[1]), float.MaxNative(most[2], most[3]));
        return (fastest, fastest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private GridSummary Propose<TFloats>(double lambda, Polynomial series, double scale, double factor)
        where TFloats : unmanaged, IFloats<TFloats>
    {
        float* lines = Lines;
        ModeRates<TFloats>.Set(
            (ModeRates<TFloats>*)Arrays.Rates,
            Window,
            X,
            lines,
            Inactive,
            series.Identity,
            scale,
            lambda
        );
        ModeStencil<TFloats>.Sum(
            Unsafe.As<GridArrays<T>, GridArrays<float>>(ref Arrays),
            (float)(scale * lambda),
            (float)(scale * X.D0),
            (float)(scale * X.Degradation),
            series
        );
        return ModeSummary<TFloats>.Rescale((float*)Arrays.Result, Arrays.Stride, Window, lines, (float)factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private GridSummary Activate<TFloats>(double factor)
        where TFloats : unmanaged, IFloats<TFloats>
    {
        float* lines = Lines,
            first = (float*)Arrays.Current;
        nint stride = Arrays.Stride;
        for (nint column = 0, columns = Window.Columns; column < columns; column += TFloats.Count)
        {
            var masses = new ModeColumn<TFloats>(first + column, stride);
            new ModeColumn<TFloats>(
                masses.XK1,
                masses.XK2 * TFloats.All(2),
                masses.XK3 * TFloats.All(3),
                masses.XK4 * TFloats.All(4),
                masses.Weighed(lines + column, ModeTable.Next) * TFloats.All(5)
            ).Store(first + column, stride);
        }

        Inactive--;
        return ModeSummary<TFloats>.Rescale(first, stride, Window, Lines, (float)factor);
    }
}
