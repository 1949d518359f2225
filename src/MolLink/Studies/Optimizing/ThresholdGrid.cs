namespace MolLink.Studies;

/// <summary>Finds the whole threshold with the fewest errors in a range, on grids that are even in its root.</summary>
internal static class ThresholdGrid
{
    private const int CoarseSteps = 48,
        RefinedSteps = 12;

    /// <summary>On one grid.</summary>
    public static (double Threshold, double Error) Coarse(Func<double, double> errorAt, double low, double high) =>
        Between(low, high, CoarseSteps)
            .Select(threshold => (Threshold: threshold, Error: errorAt(threshold)))
            .MinBy(point => point.Error);

    /// <summary>On ever finer grids, down to single molecules.</summary>
    public static (double Threshold, double Error) Refined(Func<double, double> errorAt, double low, double high)
    {
        while (true)
        {
            bool isLast = high - low <= RefinedSteps;
            double[] grid = isLast ? EachWhole(low, high) : Between(low, high, RefinedSteps);
            double[] errors = [.. grid.Select(errorAt)];
            int best = Array.IndexOf(errors, errors.Min());
            if (isLast)
            {
                return (grid[best], errors[best]);
            }

            (low, high) = (grid[Math.Max(0, best - 1)], grid[Math.Min(grid.Length - 1, best + 1)]);
        }
    }

    private static double[] EachWhole(double low, double high) =>
        [.. Enumerable.Range(0, (int)(high - low) + 1).Select(step => low + step)];

    private static double[] Between(double low, double high, int steps)
    {
        double At(int step) => Math.Pow(double.Lerp(Math.Sqrt(low), Math.Sqrt(high), (double)step / steps), 2);
        return [.. Enumerable.Range(0, steps + 1).Select(step => Math.Round(At(step))).Distinct()];
    }
}
