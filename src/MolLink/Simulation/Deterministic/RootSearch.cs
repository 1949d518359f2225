using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// Finds where a formula leaves a range along the curve of a step. Bounds on whole spans of time let it miss no
/// excursion, however short, that is larger than the formula's rounding.
/// </summary>
/// <param name="places">The number of values.</param>
/// <param name="negligible">For each amount, a change that is too small to count.</param>
internal sealed class RootSearch(int places, double[] negligible)
{
    private const int MostSpans = 200_000;

    private readonly double[] least = new double[places], most = new double[places], values = new double[places];
    private readonly Sensitivity sensitivity = new();

    /// <summary>The first time outside the range; infinite if there is none by <paramref name="until"/>.</summary>
    public double First(StepCurve curve, Watch watch, Interval range, double until) =>
        new Search(this, curve, watch, range, wantsFirst: true).Run(until);

    /// <summary>Some time at which it is outside the range; infinite if there is none.</summary>
    public double Any(StepCurve curve, Watch watch, Interval range) =>
        new Search(this, curve, watch, range, wantsFirst: false).Run(curve.End);

    public double ValueAt(StepCurve curve, Watch watch, double time)
    {
        curve.ValuesAt(time, watch.Read, values);
        return watch.Formula.Evaluate(values, time);
    }

    private double NoiseAt(StepCurve curve, Watch watch, double time)
    {
        curve.ValuesAt(time, watch.Read, values);
        return 2 * sensitivity.Measure(watch.Formula, values, time).Uncertainty(negligible);
    }

    private Interval Bounds(StepCurve curve, Watch watch, Interval span)
    {
        curve.Bound(span, watch.Read, least, most);
        return Interval.Of(watch.Formula, least, most, span);
    }

    private readonly record struct Sample(double Time, double Value);

    private readonly record struct Stretch(Sample Start, Sample End, Interval Bounds)
    {
        /// <summary>What the bounds allow beyond a straight line.</summary>
        public double Excess => Bounds.Width - Math.Abs(End.Value - Start.Value);
    }

    // A range of NaN holds the formula for as long as it is NaN.
    private struct Search(RootSearch owner, StepCurve curve, Watch watch, Interval range, bool wantsFirst)
    {
        private int spans;

        public double Run(double until) => Within(Between(At(curve.Start), At(until)));

        private double Within(Stretch whole)
        {
            (Sample start, Sample end, Interval bounds) = whole;
            if (bounds.Low >= range.Low && bounds.High <= range.High)
            {
                return double.PositiveInfinity;
            }

            double length = end.Time - start.Time, halfway = start.Time + (length / 2);
            if (halfway <= start.Time || halfway >= end.Time || length < 1e-17 * curve.Length)
            {
                return IsOutside(end) ? end.Time : double.PositiveInfinity;
            }

            if (++spans > MostSpans)
            {
                throw new ScenarioException(null, FormattableString.Invariant(
                    $"{watch.Owner} cannot be followed near time {start.Time:G6}: it stays too close to changing"));
            }

            Sample middle = At(halfway);
            bool isOutside = IsOutside(middle);
            if (isOutside && !wantsFirst)
            {
                return halfway;
            }

            Stretch early = Between(start, middle), late = Between(middle, end);
            if (!isOutside && !IsOutside(end) && HidesNothing(whole, early, late))
            {
                return double.PositiveInfinity;
            }

            double found = Math.Min(Within(early), isOutside ? halfway : double.PositiveInfinity);
            return double.IsFinite(found) ? found : Within(late);
        }

        /// <summary>
        /// Bounds are too wide where terms cancel, as in A - B when both rise. That excess halves with the span, on
        /// both sides. The excess that a pulse causes stays whole, on one.
        /// </summary>
        private readonly bool HidesNothing(Stretch whole, Stretch early, Stretch late)
        {
            (double first, double middle, double last) = (whole.Start.Value, early.End.Value, whole.End.Value);
            if (double.IsNaN(range.Low))
            {
                return true;
            }

            // Bounds that are infinite all along, as for a ratio to what may be 0, have nothing to tell.
            if (!double.IsFinite(early.Bounds.Width) && !double.IsFinite(late.Bounds.Width))
            {
                return whole.End.Time - whole.Start.Time < 0.01 * curve.Length;
            }

            double noise = owner.NoiseAt(curve, watch, early.End.Time);
            if (whole.Bounds.Width <= 4 * noise)
            {
                return true;
            }

            double room = Math.Min(Math.Min(Room(first), Room(middle)), Room(last));
            return early.Excess / whole.Excess is > 0.45 and < 0.55
                && late.Excess / whole.Excess is > 0.45 and < 0.55
                && Math.Abs(first - (2 * middle) + last) <= Math.Max(room, 0) + (4 * noise);
        }

        private readonly double Room(double value) => Math.Min(value - range.Low, range.High - value);

        private readonly bool IsOutside(Sample sample)
        {
            if (double.IsNaN(sample.Value) || double.IsNaN(range.Low))
            {
                return double.IsNaN(sample.Value) != double.IsNaN(range.Low);
            }

            double room = Room(sample.Value);
            return room < 0 && -room > owner.NoiseAt(curve, watch, sample.Time);
        }

        private readonly Sample At(double time) => new(time, owner.ValueAt(curve, watch, time));

        private readonly Stretch Between(Sample start, Sample end) =>
            new(start, end, owner.Bounds(curve, watch, new(start.Time, end.Time)));
    }
}
