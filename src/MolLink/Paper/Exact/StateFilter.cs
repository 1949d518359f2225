using System.Numerics;
using System.Runtime.CompilerServices;
using MolLink.Channels;

namespace MolLink.Paper;

/// <summary>
/// The unnormalised distribution of (K, XK) given the path of X*, under one hypothesis. Between jumps it follows the
/// master equation and loses mass at g0 XK. A step that sends too much mass against an edge is taken again in a larger
/// window.
/// </summary>
internal sealed class StateFilter<T> : IFrontEndFilter
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int StepsBetweenFits = 96;

    // The most, as a logarithm, by which a lost ratio tightens an edge.
    private const double MostPull = 16;

    // Beyond this share of the fastest rate, drift makes Chebyshev's terms grow.
    private const double MostDrift = 0.05;

    // A series' error is a share of the mass before the step, so most of that mass must survive it.
    private const double MostLoss = 2;

    private readonly FilterPlan plan;
    private readonly FrontEnd x;
    private StateGrid<T> grid;
    private RateCursor cursor;
    private GridSummary summary;
    private Pull pull = new(1, 1);
    private double lambda,
        varianceOfN,
        logScale,
        scale,
        truncationLeft = Accuracy.TruncationReserve;
    private int stepsToFit = StepsBetweenFits;

    public StateFilter(FilterPlan plan)
    {
        (this.plan, x, cursor) = (plan, plan.FrontEnd, new RateCursor(plan.Steps));
        grid = new FullGrid<T>(x, x.XT, plan.IsNarrow);
        StartFromPoisson(varianceOfN = plan.Steps.Rate.Present);
        scale = 1 / summary.Mass;
    }

    /// <summary>Goes on from where another has got to, under another rate, whose time starts at 0.</summary>
    public StateFilter(StateFilter<T> earlier, FilterPlan plan)
    {
        (this.plan, x, cursor) = (plan, plan.FrontEnd, new RateCursor(plan.Steps));
        (summary, pull, truncationLeft, lambda, varianceOfN, logScale, scale, stepsToFit) = (
            earlier.summary,
            earlier.pull,
            earlier.truncationLeft,
            earlier.lambda,
            earlier.varianceOfN,
            earlier.logScale,
            earlier.scale,
            earlier.stepsToFit
        );
        grid = earlier.KeepsModes
            ? new ModeGrid<T>(x, earlier.grid.Inactive, plan.IsNarrow, plan.Modes!)
            : new FullGrid<T>(x, earlier.grid.Inactive, plan.IsNarrow);
        grid.Take(earlier.grid, earlier.grid.Window);
    }

    /// <summary>Whether it now keeps only the <see cref="SlowModes"/>.</summary>
    public bool KeepsModes => grid is ModeGrid<T>;

    public double LogLikelihood => logScale + Math.Log(scale * summary.Mass);

    public double MeanXK => double.IsNegativeInfinity(logScale) ? 0 : Math.Max(0, summary.MeanXK);

    /// <summary>
    /// The least J_s at an upward jump, where K could have arrived. A very small one leaves few digits.
    /// </summary>
    public double LeastMeanXK { get; private set; } = double.PositiveInfinity;

    /// <summary>A low estimate of the rate at which the filter forgets what N was.</summary>
    public double Forgetting =>
        (lambda + (x.Degradation * (summary.MeanN - summary.MeanXK)) + (x.BoundDegradation * summary.MeanXK))
        / (2 * Math.Max(varianceOfN, 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(double time, CancellationToken cancellation)
    {
        while (cursor.Time < time && !double.IsNegativeInfinity(logScale))
        {
            if (--stepsToFit == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                stepsToFit = StepsBetweenFits;
                MoveTo(Tightest());
                FoldIfAble();
            }

            for (int attempt = 0; TryStep(time) is not Edges.None and var overflowing; attempt++)
            {
                if (overflowing == Edges.LastMode)
                {
                    Unfold();
                    continue;
                }

                MoveTo(Remedy(overflowing, attempt));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(bool isUp)
    {
        if (double.IsNegativeInfinity(logScale))
        {
            return;
        }

        if (!isUp)
        {
            UnfoldUnlessCovered(grid.Window, grid.Inactive + 1);
            grid.Inactive++;
            return;
        }

        ArrivalRate rate = plan.Steps.Rate;
        LeastMeanXK =
            summary.MeanXK > 0 || rate.Present + rate.Arrivals(cursor.Time) > 0
                ? Math.Min(LeastMeanXK, summary.MeanXK)
                : LeastMeanXK;
        if (summary.MeanXK > 0)
        {
            double factor = StateGrid<T>.UsualMass / (summary.Mass * summary.MeanXK);
            Rescaled(grid.Activate(factor), factor);
            truncationLeft -= summary.TruncationError;
            if (!(truncationLeft >= 0))
            {
                Unfold();
            }
        }
        else
        {
            logScale = double.NegativeInfinity;
        }
    }

    /// <summary>
    /// Keeps more of the tail that faces the other symbol's, while the path is going against this one.
    /// </summary>
    public void Lag(StateFilter<T> other, double lostRatio)
    {
        double factor = Math.Exp(-Math.Min(3 * lostRatio, MostPull));
        pull = other.summary.MeanN > summary.MeanN ? new(1, factor) : new(factor, 1);
    }

    /// <summary>Whether it is still as accurate as this, having lost such a ratio within its memory.</summary>
    public bool Holds(Accuracy accuracy, double lostRatio) =>
        lostRatio <= accuracy.LargestLogRatio && LeastMeanXK >= accuracy.LeastMeanXK;

    public void Dispose() => grid.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Edges TryStep(double until)
    {
        double start = cursor.Time,
            end = double.MinNative(until, cursor.LatestEnd),
            inactive = grid.Inactive;
        if (x.G0 * summary.MeanXK * (end - start) > MostLoss)
        {
            end = start + (MostLoss / (x.G0 * summary.MeanXK));
        }

        RateCursor after = cursor;
        double rate = after.StepTo(end),
            meanK = summary.MeanN - summary.MeanXK;
        double drift =
            Math.Abs(rate - (x.Degradation * meanK))
            + Math.Abs((x.Binding * meanK * (inactive - summary.MeanXK)) - ((x.D0 + x.G0) * summary.MeanXK));
        (double leaving, double spectrum) = Fastest(rate);
        bool isChebyshev = plan.Chebyshev is not null && x.BoundDegradation == 0 && drift <= MostDrift * spectrum;
        double pace = isChebyshev ? spectrum / 2 : leaving,
            z = pace * (end - start);
        if (z > ExponentialSeries.LongestStep)
        {
            CheckWork(z);
            after = cursor;
            end = start + ((end - start) / Math.Ceiling(z / ExponentialSeries.LongestStep));
            (rate, z) = (after.StepTo(end), pace * (end - start));
        }

        if (z > 1e-15)
        {
            Polynomial series = (isChebyshev ? plan.Chebyshev! : plan.Uniformisation).For(z);

            // Rounded as the grid will, or the mass would drift from its scale.
            double factor = double.CreateTruncating(
                T.CreateTruncating(StateGrid<T>.UsualMass / (summary.Mass * series.Excess))
            );
            GridSummary next = grid.Propose(rate, series, series.ScalePerLength * (end - start), factor);
            if (!(next.TruncationError <= truncationLeft))
            {
                return Edges.LastMode;
            }

            if (
                new WindowRule(x, plan.Accuracy, rate, x.XT - inactive, next.MeanXK, pull).Overflowing(
                    grid.Window,
                    next
                )
                is not Edges.None
                    and var overflowing
            )
            {
                return overflowing;
            }

            grid.Accept();
            Rescaled(next, factor * series.Excess);
            truncationLeft = double.MinNative(
                truncationLeft - next.TruncationError + Accuracy.TruncationPerStep,
                Accuracy.TruncationReserve
            );
        }

        (cursor, lambda) = (after, rate);
        return Edges.None;
    }

    /// <summary>Bounds on the rate of leaving any state, and on the size of Q's eigenvalues.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Leaving, double Spectrum) Fastest(double rate)
    {
        (double leaving, double spectrum) = grid.BindingBounds();

        // A shortened step may have a slightly higher mean rate.
        double arriving = 1.1 * rate,
            degrading = x.Degradation * Math.Max(0, grid.Window.LastN - grid.Window.FirstXK);

        // Twice their sum bounds (√arriving + √degrading)², without a root for the step to wait on.
        return (leaving + arriving + degrading, spectrum + (2 * (arriving + degrading)));
    }

    /// <summary>
    /// Changes to the slow modes if they give the same mass. After they have failed, it waits until the reserve
    /// for their truncation error is full again.
    /// </summary>
    private void FoldIfAble()
    {
        if (
            KeepsModes
            || truncationLeft < Accuracy.TruncationReserve
            || grid.Window.FirstXK > 0
            || plan.Modes?.Covers(grid.Window.LastN, grid.Inactive) != true
        )
        {
            return;
        }

        var folded = new ModeGrid<T>(x, grid.Inactive, plan.IsNarrow, plan.Modes);
        folded.Take(grid, ModeGrid<T>.Over(grid.Window));
        GridSummary found = folded.Measure();
        if (found.TruncationError + Math.Abs((found.Mass / summary.Mass) - 1) <= Accuracy.TruncationPerStep)
        {
            grid.Dispose();
            (grid, summary) = (folded, found);
        }
        else
        {
            folded.Dispose();
        }
    }

    private void UnfoldUnlessCovered(in Window window, double inactive)
    {
        if (KeepsModes && !plan.Modes!.Covers(window.LastN, inactive))
        {
            Unfold();
        }
    }

    private void Unfold()
    {
        using (var folded = (ModeGrid<T>)grid)
        {
            grid = folded.Unfolded();
        }

        (summary, truncationLeft) = (grid.Measure(), 0);
        MoveTo(Tightest());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rescaled(in GridSummary next, double factor)
    {
        (summary, scale) = (next, scale / factor);
        if (scale is < 1e-100 or > 1e100)
        {
            (logScale, scale) = (logScale + Math.Log(scale), 1);
        }
    }

    // The first remedy is to slide along, and the next to grow.
    private Window Remedy(Edges overflowing, int attempt)
    {
        Window grown = grid.Window.Grown(overflowing, attempt);
        if (attempt > 0 || (overflowing & (Edges.FirstN | Edges.LastN)) == 0)
        {
            return grown;
        }

        Window tight = Tightest();
        if ((overflowing & Edges.LastN) == 0)
        {
            return grown with { LastN = tight.LastN };
        }

        return (overflowing & Edges.FirstN) == 0 ? grown with { FirstN = tight.FirstN } : grown;
    }

    private Window Tightest()
    {
        (Window tightest, varianceOfN) = new WindowRule(
            x,
            plan.Accuracy,
            lambda,
            x.XT - grid.Inactive,
            summary.MeanXK,
            pull
        ).Tightest(grid, summary);
        return tightest;
    }

    private void MoveTo(Window wanted)
    {
        if ((long)wanted.Rows * wanted.Columns > Limits.FilterStates)
        {
            throw new ScenarioException(
                "run.detectors",
                "exact would need more than the limit of "
                    + FormattableString.Invariant($"{Limits.FilterStates:N0} states; poisson needs two numbers")
            );
        }

        Window window = wanted.Filling(StateGrid<T>.Lanes);
        if (KeepsModes)
        {
            UnfoldUnlessCovered(window, grid.Inactive);
            window = KeepsModes
                ? ModeGrid<T>.Over(window)
                : grid.Window with
                {
                    FirstN = window.FirstN,
                    LastN = window.LastN,
                };
        }

        if (window != grid.Window)
        {
            grid.MoveTo(window);
            summary = grid.Measure();
        }
    }

    private void CheckWork(double z)
    {
        if (z * grid.Window.Rows * grid.Window.Columns > Limits.FilterWork)
        {
            throw new ScenarioException(
                "run.detectors",
                "exact would need more than the limit of "
                    + FormattableString.Invariant($"{Limits.FilterWork:0e0} updates of a state between two jumps ")
                    + "of X*; use slower rates, fewer molecules, or poisson"
            );
        }
    }

    private void StartFromPoisson(double mean)
    {
        double LogChance(int n) =>
            n == 0 ? -mean : (n * Math.Log(mean)) - mean - MathNet.Numerics.SpecialFunctions.FactorialLn(n);
        int first = (int)mean,
            last = first;
        for (double least = Math.Log(plan.Accuracy.Edge) - 10; LogChance(last) > least; last++)
        {
            first -= first > 0 && LogChance(first) > least ? 1 : 0;
        }

        MoveTo(new Window(first, last, 0, 2, last + 2));
        Span<T> row = grid.Row(0);
        for (int column = 0; column < row.Length; column++)
        {
            row[column] = T.CreateTruncating(
                Math.Exp(LogChance(grid.Window.FirstN + column) + Math.Log(StateGrid<T>.UsualMass))
            );
        }

        summary = grid.Measure();
    }
}
