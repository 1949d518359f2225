using System.Numerics;
using System.Runtime.CompilerServices;
using MolLink.Channel;
using MolLink.Receivers;

namespace MolLink.Detection;

/// <summary>What the filters of one symbol share. Threads may share one.</summary>
internal sealed record FilterPlan(FrontEnd FrontEnd, RateSteps Steps, Accuracy Accuracy, ExponentialSeries Uniformisation, ExponentialSeries? Chebyshev);

/// <summary>
/// The unnormalised distribution of (K, XK) given the path of X*, under one symbol. Between jumps it follows the
/// master equation and loses mass at g0 XK. A step that sends too much mass against an edge is taken again in a larger window.
/// </summary>
internal sealed class StateFilter<T> : IPathFilter, IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int StepsBetweenFits = 96;

    // The most, as a logarithm, by which a deficit tightens an edge.
    private const double MostPull = 16;

    // Beyond this share of the fastest rate, drift makes Chebyshev's terms grow.
    private const double MostDrift = 0.05;

    // A series' error is a share of the mass before the step, so most of that mass must survive it.
    private const double MostLoss = 2;

    private readonly FilterPlan plan;
    private readonly FrontEnd x;
    private readonly StateGrid<T> grid;
    private readonly double[] weights = new double[ExponentialSeries.MostTerms + 2];
    private readonly (double Inactive, double Leaving, double Spectrum)[] bindingBounds = new (double, double, double)[16];
    private RateCursor cursor;
    private Census census;
    private Pull pull = new(1, 1);
    private double active, lambda, varianceOfN, logScale, scale;
    private int stepsToFit = StepsBetweenFits;

    public StateFilter(FilterPlan plan)
    {
        (this.plan, x, cursor) = (plan, plan.FrontEnd, new RateCursor(plan.Steps));
        grid = new StateGrid<T>(x);
        StartFromPoisson(varianceOfN = plan.Steps.Rate.Present);
        scale = 1 / census.Mass;
    }

    /// <summary>Goes on from where another has got to, under another rate, whose time starts at 0.</summary>
    public StateFilter(StateFilter<T> earlier, FilterPlan plan)
    {
        (this.plan, x, cursor) = (plan, plan.FrontEnd, new RateCursor(plan.Steps));
        (census, pull, active, lambda, varianceOfN, logScale, scale, stepsToFit) =
            (earlier.census, earlier.pull, earlier.active, earlier.lambda, earlier.varianceOfN, earlier.logScale, earlier.scale, earlier.stepsToFit);
        grid = new StateGrid<T>(x);
        grid.MoveTo(earlier.grid.Window);
        Array.Fill(bindingBounds, (double.NaN, 0, 0));
        for (int xk = grid.Window.FirstXK; xk <= grid.Window.LastXK; xk++)
        {
            earlier.grid.Row(xk).CopyTo(grid.Row(xk));
        }
    }

    public double LogLikelihood => logScale + Math.Log(scale * census.Mass);

    public double MeanXK => double.IsNegativeInfinity(logScale) ? 0 : Math.Max(0, census.MeanXK);

    /// <summary>The least J_s at an upward jump, where K could have arrived. A very small one leaves few digits.</summary>
    public double LeastMeanXK { get; private set; } = double.PositiveInfinity;

    /// <summary>A low estimate of the rate at which the filter forgets what N was.</summary>
    public double Forgetting => (lambda + (x.Degradation * (census.MeanN - census.MeanXK)) + (x.BoundDegradation * census.MeanXK)) / (2 * Math.Max(varianceOfN, 1));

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
            }

            for (int attempt = 0; TryStep(time) is not Edges.None and var overflowing; attempt++)
            {
                // The first remedy is to slide along, and the next to grow.
                Window grown = grid.Window.Grown(overflowing, attempt);
                MoveTo(attempt > 0 || (overflowing & (Edges.FirstN | Edges.LastN)) == 0 ? grown : Tightest() is var tight && (overflowing & Edges.LastN) == 0
                    ? grown with { LastN = tight.LastN }
                    : grown with { FirstN = (overflowing & Edges.FirstN) == 0 ? tight.FirstN : grown.FirstN });
            }
        }
    }

    public void Observe(bool isUp)
    {
        active += isUp ? 1 : -1;
        if (!isUp || double.IsNegativeInfinity(logScale))
        {
            return;
        }

        ArrivalRate rate = plan.Steps.Rate;
        LeastMeanXK = census.MeanXK > 0 || rate.Present + rate.Arrivals(cursor.Time) > 0 ? Math.Min(LeastMeanXK, census.MeanXK) : LeastMeanXK;
        if (census.MeanXK > 0)
        {
            double factor = StateGrid<T>.UsualMass / (census.Mass * census.MeanXK);
            Rescaled(grid.Activate(factor), factor);
        }
        else
        {
            logScale = double.NegativeInfinity;
        }
    }

    /// <summary>Keeps more of the tail that faces the other symbol's, while the path is going against this one.</summary>
    public void Lag(StateFilter<T> other, double deficit)
    {
        double factor = Math.Exp(-Math.Min(2 * deficit, MostPull));
        pull = other.census.MeanN > census.MeanN ? new(1, factor) : new(factor, 1);
    }

    public void Dispose() => grid.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Edges TryStep(double until)
    {
        double start = cursor.Time, end = double.MinNative(until, cursor.LatestEnd), inactive = x.XT - active;
        end = double.MinNative(end, start + (MostLoss / (x.G0 * MeanXK)));
        RateCursor after = cursor;
        double rate = after.StepTo(end), meanK = census.MeanN - census.MeanXK;
        double drift = Math.Abs(rate - (x.Degradation * meanK)) + Math.Abs((x.Binding * meanK * (inactive - census.MeanXK)) - ((x.D0 + x.G0) * census.MeanXK));
        (double leaving, double spectrum) = Fastest(rate, inactive);
        bool isChebyshev = plan.Chebyshev is not null && x.BoundDegradation == 0 && drift <= MostDrift * spectrum;
        double pace = isChebyshev ? spectrum / 2 : leaving, z = pace * (end - start);
        if (z > ExponentialSeries.LongestStep)
        {
            CheckWork(z);
            after = cursor;
            end = start + ((end - start) / Math.Ceiling(z / ExponentialSeries.LongestStep));
            (rate, z) = (after.StepTo(end), pace * (end - start));
        }

        if (z > 1e-15)
        {
            (int degree, double excess) = (isChebyshev ? plan.Chebyshev! : plan.Uniformisation).Weights(z, weights);

            // Rounded as the grid will, or the mass would drift from its scale.
            double factor = double.CreateTruncating(T.CreateTruncating(StateGrid<T>.UsualMass / (census.Mass * excess)));
            Census next = grid.Propose(rate, inactive, isChebyshev, (isChebyshev ? 2 : 1) / pace, weights.AsSpan(0, degree + 1), factor);
            if (new WindowRule(x, plan.Accuracy, rate, active, next.MeanXK, pull).Overflowing(grid.Window, next) is not Edges.None and var overflowing)
            {
                return overflowing;
            }

            grid.Accept();
            Rescaled(next, factor * excess);
        }

        (cursor, lambda) = (after, rate);
        return Edges.None;
    }

    /// <summary>
    /// Bounds on the rate of leaving any state, and on the size of Q's eigenvalues. Binding and degradation obey detailed
    /// balance, so Q is similar to a symmetric matrix, to which Gershgorin's theorem applies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Leaving, double Spectrum) Fastest(double rate, double inactive)
    {
        Window window = grid.Window;

        // X* keeps coming back to the same few counts.
        ref (double Inactive, double Leaving, double Spectrum) known = ref bindingBounds[(long)inactive & (bindingBounds.Length - 1)];
        if (known.Inactive != inactive)
        {
            known = BindingBounds(window, inactive);
        }

        // A shortened step may have a slightly higher mean rate.
        double arriving = 1.1 * rate, degrading = x.Degradation * Math.Max(0, window.LastN - window.FirstXK);
        return (known.Leaving + arriving + degrading, known.Spectrum + arriving + degrading + (2 * Math.Sqrt(arriving * degrading)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Inactive, double Leaving, double Spectrum) BindingBounds(Window window, double inactive)
    {
        double leaving = 0, spectrum = 0, fromBelow = 0, pair = x.Binding, d0 = x.D0, release = x.D0 + x.G0 + x.BoundDegradation;
        for (int xk = window.FirstXK; xk <= window.LastXK; xk++)
        {
            double binds = xk < window.LastXK ? pair * window.BindingK(xk) * double.MaxNative(0, inactive - xk) : 0, fromAbove = MathF.Sqrt((float)(binds * d0 * (xk + 1)));
            leaving = double.MaxNative(leaving, binds + (release * xk));
            spectrum = double.MaxNative(spectrum, binds + (release * xk) + fromBelow + fromAbove);
            fromBelow = fromAbove;
        }

        return (inactive, leaving, spectrum);
    }

    private void Rescaled(in Census next, double factor)
    {
        (census, scale) = (next, scale / factor);
        if (scale is < 1e-100 or > 1e100)
        {
            (logScale, scale) = (logScale + Math.Log(scale), 1);
        }
    }

    private Window Tightest()
    {
        (Window tightest, varianceOfN) = new WindowRule(x, plan.Accuracy, lambda, active, census.MeanXK, pull).Tightest(grid, census);
        return tightest;
    }

    private void MoveTo(Window wanted)
    {
        if ((long)wanted.Rows * wanted.Columns > Limits.FilterStates)
        {
            throw new ScenarioException("run.detectors", FormattableString.Invariant($"exact would need more than the limit of {Limits.FilterStates:N0} states; poisson needs two numbers"));
        }

        Window window = wanted.Filling(StateGrid<T>.Lanes);
        if (window != grid.Window)
        {
            grid.MoveTo(window);
            Array.Fill(bindingBounds, (double.NaN, 0, 0));
            census = grid.Measure();
        }
    }

    private void CheckWork(double z)
    {
        if (z * grid.Window.Rows * grid.Window.Columns > Limits.FilterWork)
        {
            throw new ScenarioException("run.detectors", FormattableString.Invariant(
                $"exact would need more than the limit of {Limits.FilterWork:0e0} updates of a state between two jumps of X*; use slower rates, fewer molecules, or poisson"));
        }
    }

    private void StartFromPoisson(double mean)
    {
        double LogChance(int n) => n == 0 ? -mean : (n * Math.Log(mean)) - mean - MathNet.Numerics.SpecialFunctions.FactorialLn(n);
        int first = (int)mean, last = first;
        for (double least = Math.Log(plan.Accuracy.Columns) - 10; LogChance(last) > least; last++)
        {
            first -= first > 0 && LogChance(first) > least ? 1 : 0;
        }

        MoveTo(new Window(first, last, 0, 2, last + 2));
        Span<T> row = grid.Row(0);
        for (int column = 0; column < row.Length; column++)
        {
            row[column] = T.CreateTruncating(Math.Exp(LogChance(grid.Window.FirstN + column) + Math.Log(StateGrid<T>.UsualMass)));
        }

        census = grid.Measure();
    }
}
