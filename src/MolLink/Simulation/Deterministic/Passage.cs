namespace MolLink.Simulation;

/// <summary>A switch that has reached an edge, with its settings before and after.</summary>
/// <param name="Switch">Which one.</param>
/// <param name="Direction">1 if its argument rises through the edge, and -1 if it falls.</param>
/// <param name="Near">The setting that it had.</param>
/// <param name="On">The setting exactly at the edge.</param>
/// <param name="Far">The setting beyond.</param>
internal sealed record Passage(Switch Switch, int Direction, double Near, double On, double Far)
{
    /// <summary>Groups those whose arguments change in proportion, as A - 50 and 25 - A / 2 do.</summary>
    public static IEnumerable<Passage[]> ByEdge(IEnumerable<Passage> passages, double[] values, double time)
    {
        List<(Passage Passage, Dictionary<int, double> Normal)> left =
        [
            .. passages.Select(passage => (passage, passage.Normal(values, time))),
        ];
        while (left.Count > 0)
        {
            var first = left[0];
            var parallel = left.FindAll(other => other == first || AreAlike(first.Normal, other.Normal));
            left.RemoveAll(parallel.Contains);
            yield return [.. parallel.Select(entry => entry.Passage)];
        }
    }

    private static bool AreAlike(Dictionary<int, double> one, Dictionary<int, double> other) =>
        one.Count == other.Count
        && one.All(entry => Math.Abs(entry.Value - other.GetValueOrDefault(entry.Key)) <= 1e-6 * Math.Abs(entry.Value));

    // The slopes towards the far side by place, scaled so that the largest has size 1.
    private Dictionary<int, double> Normal(double[] values, double time)
    {
        var slopes = new Sensitivity()
            .Measure(Switch.Argument.Formula, values, time)
            .Slopes.GroupBy(entry => entry.Place, entry => Direction * entry.Slope)
            .ToDictionary(same => same.Key, same => same.Sum());
        double largest = slopes.Values.Select(Math.Abs).DefaultIfEmpty().Max();
        return slopes.ToDictionary(entry => entry.Key, entry => entry.Value / largest);
    }
}
