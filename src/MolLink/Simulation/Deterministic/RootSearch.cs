using MolLink.Chemistry;
using static System.FormattableString;

namespace MolLink.Simulation;

/// <summary>
/// Finds where a formula leaves a range along the curve of a step. A span is passed over only when bounds prove it
/// clear, so no excursion larger than the formula's rounding is missed. Where they cannot, the run is refused.
/// </summary>
/// <param name="places">The number of values.</param>
/// <param name="negligible">For each amount, a change that is too small to count.</param>
internal sealed class RootSearch(int places, double[] negligible)
{
    private const int MostSpans = 200_000;

    // As a share of the step. It ends the halving near 0, where there is no last bit.
    private const double ShortestSpan = 1e-17;

    // As a share of the step. A formula that has no value for less than this lacks one only at a point.
    private const double LongestGap = 1e-7;

    private readonly CurveProbe probe = new(places, negligible);

    /// <summary>The first time outside the range; infinite if there is none by <paramref name="until"/>.</summary>
    public double First(StepCurve curve, Watch watch, Interval range, double until) =>
        new Search(probe, curve, watch, range, wantsFirst: true).Until(until);

    /// <summary>Some time at which it is outside the range; infinite if there is none.</summary>
    public double Any(StepCurve curve, Watch watch, Interval range) =>
        new Search(probe, curve, watch, range, wantsFirst: false).Until(curve.End);

    /// <summary>Whether it leaves the range and is back by the end, in a step too short for the clock.</summary>
    public bool LeavesAndReturns(StepCurve curve, Watch watch, Interval range) =>
        !probe.IsOutside(curve, watch, range, 1, curve.End)
        && new Search(probe, curve, watch, range, wantsFirst: false).LeavesInAnInstant(new(0, 1), curve.End);

    public double ValueAt(StepCurve curve, Watch watch, double time) =>
        probe.ValueAt(curve, watch, curve.ShareAt(time), time);

    private struct Search(CurveProbe probe, StepCurve curve, Watch watch, Interval range, bool wantsFirst)
    {
        private int spans;

        public double Until(double end) => Within(new(curve.Start, end), IsOutside(end));

        /// <summary>The clock stands still, and the values move on.</summary>
        public bool LeavesInAnInstant(Interval shares, double time)
        {
            // The cubic of a value that is just leaving an edge may first stray the other way by its error.
            double first = probe.ValueAt(curve, watch, shares.Low, time);
            return first > range.Low && first < range.High && Leaves(shares, time);
        }

        private static bool CanHalve(Interval span, double shortest) =>
            span.Low + (span.Width / 2) is var middle
            && middle > span.Low
            && middle < span.High
            && span.Width >= shortest;

        private bool Leaves(Interval shares, double time)
        {
            var span = new StepSpan(shares, new(time, time));
            double middle = span.MiddleShare;
            if (!CanHalve(shares, ShortestSpan) || probe.StaysInside(curve, watch, range, span))
            {
                return false;
            }

            Count(time);

            // A point without a value, as sin(x) / x has at 0, is no change.
            bool hasValue = double.IsFinite(probe.ValueAt(curve, watch, middle, time));
            return (hasValue && probe.IsOutside(curve, watch, range, middle, time))
                || Leaves(shares with { High = middle }, time)
                || Leaves(shares with { Low = middle }, time);
        }

        private double Within(Interval times, bool endsOutside)
        {
            var span = new StepSpan(new(curve.ShareAt(times.Low), curve.ShareAt(times.High)), times);
            if (!endsOutside && probe.StaysInside(curve, watch, range, span))
            {
                return double.PositiveInfinity;
            }

            if (!CanHalve(times, ShortestSpan * curve.Length))
            {
                return endsOutside ? times.High : NoneInLastBit(span);
            }

            Count(times.Low);
            double middle = span.MiddleTime;
            bool isGap = !endsOutside && IsLoneGap(span),
                isOutside = !isGap && IsOutside(middle);
            if (!wantsFirst && (isGap || isOutside))
            {
                return isGap ? double.PositiveInfinity : middle;
            }

            double found = Within(times with { High = middle }, isOutside);
            return double.IsFinite(found) ? found : Within(times with { Low = middle }, endsOutside);
        }

        private double NoneInLastBit(StepSpan span) =>
            wantsFirst && LeavesInAnInstant(span.Shares, span.Times.High)
                ? throw Refusal(span.Times.Low, "it changes and changes back within the last bit of the time")
                : double.PositiveInfinity;

        private void Count(double time)
        {
            if (++spans > MostSpans)
            {
                throw Refusal(time, "it stays too close to changing");
            }
        }

        /// <summary>
        /// x / (1 - exp(-x)) has no value at 0, but does not change there. A step that was led to that point would find
        /// only rounding in its slopes, and a trigger would turn off and on again.
        /// </summary>
        private readonly bool IsLoneGap(StepSpan span) =>
            span.Shares.Width < LongestGap
            && !double.IsFinite(probe.ValueAt(curve, watch, curve.ShareAt(span.MiddleTime), span.MiddleTime));

        private readonly bool IsOutside(double time) => probe.IsOutside(curve, watch, range, curve.ShareAt(time), time);

        private readonly ScenarioException Refusal(double time, string cause) =>
            new(null, Invariant($"{watch.Owner} cannot be followed near time {time:G6}: {cause}"));
    }
}
