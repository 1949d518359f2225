namespace MolLink.Studies;

/// <summary>
/// Probes dismiss a way to err that is a small share of the rate at an aim. Between two aims that share stays small
/// while the logarithm of the rate runs straight. Where the rate dips below that line, the way may be most of it.
/// </summary>
/// <param name="times">The decision times.</param>
/// <param name="rates">At each of them, as far as it is known.</param>
/// <param name="aims">The indices of the times that were probed, ascending.</param>
internal sealed class RateDips(double[] times, double[] rates, int[] aims)
{
    private const double DeepestHarmless = 4;

    /// <summary>The deepest harmful dip between each two aims.</summary>
    public IEnumerable<int> Deepest =>
        Enumerable
            .Range(0, times.Length)
            .Where(time => Hidden(time) > 0)
            .GroupBy(time => aims.Count(aim => aim < time), (_, dips) => dips.MaxBy(time => Line(time) / rates[time]));

    /// <summary>How much of the rate may come from ways that were dismissed; 0 where that is little.</summary>
    public double Hidden(int time)
    {
        bool isHarmful = rates[time] < AimTuning.UnprobedRate && Line(time) > DeepestHarmless * rates[time];
        return isHarmful ? AimTuning.Noticeable * Line(time) : 0;
    }

    private double Line(int time)
    {
        int before = aims.LastOrDefault(aim => aim <= time),
            after = aims.FirstOrDefault(aim => aim >= time, time);
        if (before == time || after == time)
        {
            return rates[time];
        }

        double share = (times[time] - times[before]) / (times[after] - times[before]);
        return Math.Pow(rates[before], 1 - share) * Math.Pow(rates[after], share);
    }
}
