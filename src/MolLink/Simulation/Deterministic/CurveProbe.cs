using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>Measures a formula along the curve of a step, against a range. NaN as a range holds only NaN.</summary>
/// <param name="places">The number of values.</param>
/// <param name="negligible">For each amount, a change that is too small to count.</param>
internal sealed class CurveProbe(int places, double[] negligible)
{
    // Bounds have rounding of their own, so they get more room than a value does.
    private const double NoiseOfBounds = 4;

    private readonly double[] least = new double[places],
        most = new double[places],
        values = new double[places];
    private readonly Sensitivity sensitivity = new();

    public double ValueAt(StepCurve curve, Watch watch, double share, double time)
    {
        curve.ValuesAtShare(share, watch.Read, values);
        return watch.Formula.Evaluate(values, time);
    }

    /// <summary>By more than its rounding.</summary>
    public bool IsOutside(StepCurve curve, Watch watch, Interval range, double share, double time)
    {
        double value = ValueAt(curve, watch, share, time);
        if (double.IsNaN(value) || double.IsNaN(range.Low))
        {
            return double.IsNaN(value) != double.IsNaN(range.Low);
        }

        double excess = double.MaxNumber(range.Low - value, value - range.High);
        return excess > 0 && excess > NoiseAt(curve, watch, share, time);
    }

    /// <summary>Whether bounds prove that it keeps to the range, in a span at whose ends it does.</summary>
    public bool StaysInside(StepCurve curve, Watch watch, Interval range, StepSpan span)
    {
        // Plain intervals are cheap, and mostly enough.
        curve.Bound(span.Shares, watch.Read, least, most);
        if (range.Contains(Interval.Of(watch.Formula, least, most, span.Times)))
        {
            return true;
        }

        Interval bounds = TaylorArithmetic
            .Of(watch.Formula, input =>
                input is Formula.Count count
                    ? curve.ModelOf(count.Species, span)
                    : TaylorModel.Of(span.MiddleTime, span.Times.Width / 2)
            )
            .Bounds;
        if (double.IsNaN(range.Low))
        {
            return double.IsNaN(bounds.Low);
        }

        // A formula that moves by no more than its rounding has nothing to show.
        return range.Contains(bounds)
            || bounds.Width <= NoiseOfBounds * NoiseAt(curve, watch, span.MiddleShare, span.MiddleTime);
    }

    private double NoiseAt(StepCurve curve, Watch watch, double share, double time)
    {
        curve.ValuesAtShare(share, watch.Read, values);
        return 2 * sensitivity.Measure(watch.Formula, values, time).Uncertainty(negligible);
    }
}
