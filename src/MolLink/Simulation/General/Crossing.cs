using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>
/// Finds when a formula that moves in steps, such as a trigger, next changes with time alone. Bounds on whole spans let
/// it miss no pulse, however short.
/// </summary>
internal static class Crossing
{
    private const int MostSpans = 200_000;

    /// <summary>
    /// The first time after <paramref name="from"/> at which the value differs; infinite if there is none by
    /// <paramref name="until"/>.
    /// </summary>
    /// <param name="formula">A condition, a floor or a ceiling.</param>
    /// <param name="counts">Held fixed.</param>
    /// <param name="from">Now.</param>
    /// <param name="until">The end of the search.</param>
    /// <param name="owner">What a message calls the formula's place.</param>
    public static double Next(Formula formula, double[] counts, double from, double until, string owner)
    {
        double now = formula.Evaluate(counts, from);
        int spans = 0;
        return from < until ? Search(from, until) : double.PositiveInfinity;

        double Search(double start, double end)
        {
            if (++spans > MostSpans)
            {
                throw new ScenarioException(
                    null,
                    FormattableString.Invariant($"{owner} stays too close to changing near time {start:G6} ")
                        + "to tell when it does; write it as a plain comparison of time"
                );
            }

            double middle = start + ((end - start) / 2);
            if (middle <= start || middle >= end)
            {
                return formula.Evaluate(counts, end).Equals(now) ? double.PositiveInfinity : end;
            }

            if (Interval.Of(formula, counts, start, end) is { IsPoint: true } range && range.Low == now)
            {
                return double.PositiveInfinity;
            }

            double found = Search(start, middle);
            return found < double.PositiveInfinity ? found : Search(middle, end);
        }
    }
}
