using System.Runtime.CompilerServices;
using MolLink.Numerics;

namespace MolLink.Studies;

/// <summary>
/// The moments of some quantities at each time, and the first trials whole. Add trials and tallies in order.
/// </summary>
internal sealed class SeriesTally(int quantities, int times, int traces)
{
    private readonly Moments[] moments = new Moments[quantities * times];
    private readonly List<double[][]> kept = [];

    /// <param name="trial">Its index in the whole run.</param>
    /// <param name="values">By quantity, then time.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long trial, double[][] values)
    {
        for (int quantity = 0; quantity < quantities; quantity++)
        {
            for (int time = 0; time < times; time++)
            {
                moments[(quantity * times) + time].Add(values[quantity][time]);
            }
        }

        if (trial < traces)
        {
            kept.Add(values);
        }
    }

    public void Add(SeriesTally later)
    {
        for (int i = 0; i < moments.Length; i++)
        {
            moments[i].Add(later.moments[i]);
        }

        kept.AddRange(later.kept);
    }

    public IEnumerable<TimeCourse> Courses(int symbol, IEnumerable<string> names) =>
        names.Select(
            (name, quantity) =>
            {
                Moments[] course = moments[(quantity * times)..((quantity + 1) * times)];
                return new TimeCourse(
                    symbol,
                    name,
                    [.. course.Select(at => at.Mean)],
                    [.. course.Select(at => at.StandardDeviation)],
                    [.. kept.Select(trial => trial[quantity])]
                );
            }
        );

    public static void CheckTraces(int traces, int times)
    {
        if ((long)traces * times > Limits.TraceValues)
        {
            throw new ScenarioException(
                "traces",
                FormattableString.Invariant($"{traces:N0} traces of {times:N0} times pass the limit of ")
                    + FormattableString.Invariant($"{Limits.TraceValues:N0} values; ask for fewer, or record ")
                    + "less often"
            );
        }
    }
}
