using System.Runtime.CompilerServices;
using MolLink.Channels;

namespace MolLink.Paper;

/// <summary>
/// The paper's product-Poisson filter: K and XK are taken for independent Poisson counts, of means θ_K and θ_XK.
/// </summary>
internal sealed class PoissonFilter : IFrontEndFilter
{
    // Of the fastest relaxation time. Runge and Kutta's fourth-order step then errs by about 1e-5 of a transient.
    private const double StepShare = 0.3;

    private readonly FrontEnd x;
    private readonly RateSteps steps;
    private RateCursor cursor;
    private double thetaK,
        inactive;

    public PoissonFilter(FrontEnd x, RateSteps steps)
    {
        (this.x, this.steps, cursor) = (x, steps, new RateCursor(steps));
        (thetaK, inactive) = (steps.Rate.Present, x.XT);
    }

    /// <summary>Goes on from where another has got to, under another rate, whose time starts at 0.</summary>
    public PoissonFilter(PoissonFilter earlier, RateSteps steps)
        : this(earlier.x, steps)
    {
        (thetaK, inactive) = (earlier.thetaK, earlier.inactive);
        (LogLikelihood, MeanXK) = (earlier.LogLikelihood, earlier.MeanXK);
    }

    public double LogLikelihood { get; private set; }

    public double MeanXK { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(double time, CancellationToken cancellation)
    {
        (double binding, double degradation) = (x.Binding, x.Degradation);
        (double d0, double g0, double release) = (x.D0, x.G0, x.D0 + x.G0 + x.BoundDegradation);
        while (cursor.Time < time)
        {
            cancellation.ThrowIfCancellationRequested();
            double start = cursor.Time;
            double fastest = (binding * (thetaK + inactive + 1)) + degradation + release;

            // A burst of arrivals quickens binding within the step.
            double longest = StepShare / Math.Max(fastest, Math.Sqrt(binding * steps.Rate.Peak));
            double end = Math.Max(Math.BitIncrement(start), start + longest);
            double lambda = cursor.StepTo(Math.Min(time, Math.Min(cursor.LatestEnd, end)));
            double h = cursor.Time - start;
            (double K, double XK) Slope(double k, double xk)
            {
                double b = binding * k * (inactive - xk);
                return (lambda - (degradation * k) - b + (d0 * xk), b - (release * xk));
            }

            (double k1, double c1) = Slope(thetaK, MeanXK);
            (double k2, double c2) = Slope(thetaK + (h / 2 * k1), MeanXK + (h / 2 * c1));
            (double k3, double c3) = Slope(thetaK + (h / 2 * k2), MeanXK + (h / 2 * c2));
            (double k4, double c4) = Slope(thetaK + (h * k3), MeanXK + (h * c3));
            LogLikelihood -= g0 * h * (MeanXK + (h * (c1 + c2 + c3) / 6));
            thetaK += h * (k1 + (2 * (k2 + k3)) + k4) / 6;
            MeanXK = Math.Max(0, MeanXK + (h * (c1 + (2 * (c2 + c3)) + c4) / 6));
        }
    }

    public void Observe(bool isUp)
    {
        inactive += isUp ? -1 : 1;
        if (isUp)
        {
            LogLikelihood += Math.Log(MeanXK);
            thetaK++;
        }
    }

    public void Dispose() { }
}
