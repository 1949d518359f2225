using System.Numerics;
using System.Runtime.CompilerServices;

namespace MolLink.Paper;

/// <summary>
/// Factors, of 1 or less, on what may flow against the low edges and the high ones. XK and K follow N, so a tail in N
/// needs theirs too.
/// </summary>
internal readonly record struct Pull(double OnLow, double OnHigh);

/// <summary>Judges a window by the mass that flows against its edges, at one moment of the filter.</summary>
/// <param name="x">The rates.</param>
/// <param name="accuracy">What may flow.</param>
/// <param name="lambda">The arrival rate.</param>
/// <param name="active">X*.</param>
/// <param name="meanXK">J_s.</param>
/// <param name="pull">Tightens the edges towards which the path is drawing N.</param>
internal readonly struct WindowRule(
    FrontEnd x,
    Accuracy accuracy,
    double lambda,
    double active,
    double meanXK,
    Pull pull
)
{
    // A window is cut down only to where this share of the allowance would flow, so that it need not grow again at
    // once.
    private const double Margin = 0.5;

    /// <summary>The rate at which the filter expects X* to jump.</summary>
    private readonly double jumpRate = (x.G0 * double.MaxNative(meanXK, 0)) + (x.GMinus * active);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Edges Overflowing(in Window window, in GridSummary summary)
    {
        double allowed = accuracy.Edge * jumpRate,
            low = allowed * pull.OnLow,
            high = allowed * pull.OnHigh;
        Edges inN =
            (Math.Abs(summary.InLastN) * lambda > high ? Edges.LastN : 0)
            | (Math.Abs(summary.InFirstN) * Degrading(window, window.FirstN) > low ? Edges.FirstN : 0);
        return summary is { InLastXK: 0, InFirstXK: 0, AtMostK: 0 }
            ? inN
            : inN
                | (Math.Abs(summary.InLastXK) * Binding(window, window.LastXK) > high ? Edges.LastXK : 0)
                | (Math.Abs(summary.InFirstXK) * Releasing(window.FirstXK) > low ? Edges.FirstXK : 0)
                | (Math.Abs(summary.AtMostK) * Freeing(window) > high ? Edges.MostK : 0);
    }

    /// <summary>The least window for the grid's distribution, and the variance of N.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Window Window, double VarianceOfN) Tightest<T>(StateGrid<T> grid, in GridSummary summary)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Window window = grid.Window;
        double[] sums = System.Buffers.ArrayPool<double>.Shared.Rent(2 * (window.Columns + window.Rows));
        Array.Clear(sums);
        Span<double> byN = sums.AsSpan(0, window.Columns),
            byXK = sums.AsSpan(window.Columns, window.Rows),
            byK = sums.AsSpan(window.Columns + window.Rows, window.Columns + window.Rows - 1);
        grid.AddMarginals(byN, byXK, byK);

        double allowed = Margin * accuracy.Edge * jumpRate * summary.Mass,
            low = allowed * pull.OnLow,
            high = allowed * pull.OnHigh,
            variance = 0;
        int lastN = byN.Length - 1;
        while (lastN > 0 && IsSlight(byN[lastN] + byN[lastN - 1], lambda, high))
        {
            lastN--;
        }

        int firstN = 0;
        while (
            firstN < lastN
            && IsSlight(byN[firstN] + byN[firstN + 1], Degrading(window, window.FirstN + firstN + 1), low)
        )
        {
            firstN++;
        }

        int lastXK = byXK.Length - 1;
        while (
            lastXK > 0 && IsSlight(byXK[lastXK] + byXK[lastXK - 1], Binding(window, window.FirstXK + lastXK - 1), high)
        )
        {
            lastXK--;
        }

        int firstXK = 0;
        while (
            firstXK < lastXK
            && IsSlight(byXK[firstXK] + byXK[firstXK + 1], Releasing(window.FirstXK + firstXK + 1), low)
        )
        {
            firstXK++;
        }

        int firstK = window.FirstN - window.LastXK,
            lastK = byK.Length - 1;
        while (lastK > 0 && IsSlight(byK[lastK], Freeing(window), high))
        {
            lastK--;
        }

        for (int column = 0; column < byN.Length; column++)
        {
            variance +=
                byN[column] * (window.FirstN + column - summary.MeanN) * (window.FirstN + column - summary.MeanN);
        }

        System.Buffers.ArrayPool<double>.Shared.Return(sums);
        int mostK = Math.Max(0, firstK + lastK);
        return (
            new Window(
                window.FirstN + firstN,
                window.FirstN + lastN,
                window.FirstXK + firstXK,
                window.FirstXK + Math.Max(lastXK, 2),
                mostK + (mostK / 4) + 2
            ),
            variance / summary.Mass
        );
    }

    // Mass that does not flow must not be cut off either.
    private bool IsSlight(double mass, double rate, double allowed) => mass * Math.Max(rate, jumpRate) < allowed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Degrading(in Window window, int n) =>
        (x.Degradation * Math.Max(0, n - window.FirstXK)) + (x.BoundDegradation * Math.Min(n, window.LastXK));

    private double Binding(Window window, int xk) =>
        x.Binding * window.BindingK(xk) * double.MaxNative(0, x.XT - active - xk);

    private double Releasing(int xk) => (x.D0 + x.G0 + x.BoundDegradation) * xk;

    private double Freeing(Window window) => lambda + Releasing(window.LastXK);
}
