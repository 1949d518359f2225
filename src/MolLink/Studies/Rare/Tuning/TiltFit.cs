namespace MolLink.Studies;

/// <summary>The step of the cross-entropy method: the tilt under which some weighted trials are likeliest.</summary>
internal static class TiltFit
{
    // A fit to fewer trials than this in effect, or than this share of them, is mostly noise.
    private const double FewestEffective = 60,
        LeastEffectiveShare = 0.4;

    // Lighter trials are merged, which makes the fit quicker and hardly noisier.
    private const double LeastWeight = 0.25;

    // The share of a tilt's work that its span holds.
    private const double ShareInSpan = 0.9;

    public static Tilt To(IReadOnlyList<Example> examples, double[] grid, TuningBench bench)
    {
        var table = new CellTable(examples, grid, bench.Kinds.Features.Length);
        (TiltTree Tree, double[] Costs) FitKind(int kind, CancellationToken _)
        {
            var fit = new TreeFit(table, kind);
            return (fit.Tree, fit.Costs);
        }

        (TiltTree Tree, double[] Costs)[] fits = [.. bench.Map(Enumerable.Range(0, bench.Kinds.Count), FitKind)];
        double[] costs = [.. grid.Select((_, cell) => fits.Sum(fit => fit.Costs[cell]))];
        return new Tilt([.. fits.Select(fit => fit.Tree)], grid[^1])
        {
            Span = SpanOf(costs, grid),
            Symbols = SymbolTilt.Fit(examples, bench.Task.Slots.At(grid[^1]), bench.Task.Messages),
        };
    }

    /// <summary>
    /// Weights are raised to the highest power that leaves enough trials in effect, and add up to that number.
    /// </summary>
    public static List<Example> Examples(IReadOnlyList<TiltedTrial> trials)
    {
        double heaviest = trials.Max(trial => trial.OwnLogWeight);
        double wanted = Math.Min(FewestEffective, LeastEffectiveShare * trials.Count);
        for (double power = 1; ; power *= 0.85)
        {
            double[] weights = [.. trials.Select(trial => Math.Exp(power * (trial.OwnLogWeight - heaviest)))];
            WeightSum all = weights.Select(WeightSum.Of).Aggregate((a, b) => a + b);
            if (all.Effective >= wanted)
            {
                double scale = all.Effective / all.Sum;
                return Merged(
                    trials.Zip(weights, (trial, weight) => new Example(trial.Cells!, trial.Message, weight * scale))
                );
            }
        }
    }

    /// <summary>Systematic resampling of the light ones.</summary>
    private static List<Example> Merged(IEnumerable<Example> examples)
    {
        List<Example> kept = [];
        double light = LeastWeight / 2;
        foreach (Example example in examples)
        {
            if (example.Weight >= LeastWeight)
            {
                kept.Add(example);
                continue;
            }

            light += example.Weight;
            if (light >= LeastWeight)
            {
                kept.Add(example with { Weight = LeastWeight });
                light -= LeastWeight;
            }
        }

        return kept;
    }

    private static double SpanOf(double[] costs, double[] grid)
    {
        double wanted = ShareInSpan * costs.Sum(),
            late = 0;
        for (int cell = grid.Length - 1; cell > 0; cell--)
        {
            late += costs[cell];
            if (late > wanted)
            {
                return grid[^1] - grid[cell - 1];
            }
        }

        return grid[^1];
    }
}
