using MathNet.Numerics.LinearAlgebra;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>All that CMA-ES knows between two generations. Its arrays are never changed.</summary>
/// <param name="Mean">The centre of the next generation.</param>
/// <param name="Step">σ, which scales the whole distribution.</param>
/// <param name="Covariance">Its shape, by row.</param>
/// <param name="StepPath">Recent moves of the mean, whitened: long when they agree, which lengthens the step.</param>
/// <param name="ShapePath">Recent moves of the mean, along which the shape is stretched.</param>
/// <param name="Generation">Generations done.</param>
internal sealed record CmaState(
    double[] Mean,
    double Step,
    double[][] Covariance,
    double[] StepPath,
    double[] ShapePath,
    int Generation
)
{
    /// <param name="mean">Where to start.</param>
    /// <param name="spreads">The first standard deviation of each coordinate.</param>
    public static CmaState At(double[] mean, double[] spreads) =>
        new(
            mean,
            1,
            [
                .. spreads.Select(
                    (spread, row) => spreads.Select((_, column) => row == column ? spread * spread : 0).ToArray()
                ),
            ],
            new double[mean.Length],
            new double[mean.Length],
            0
        );
}

/// <summary>
/// One generation of CMA-ES, with the settings of Hansen's tutorial (arXiv:1604.00772) and positive weights. It reads
/// only the order of the costs.
/// </summary>
internal sealed class Cma
{
    // Keeps the shape invertible when a direction has collapsed.
    private const double LeastVarianceShare = 1e-14;

    private readonly CmaState state;
    private readonly Matrix<double> axes;
    private readonly Vector<double>[] normals,
        moves;

    public Cma(CmaState state, int population, RandomKey key)
    {
        this.state = state;
        var shape = Matrix<double>.Build.DenseOfRowArrays(state.Covariance).Evd(Symmetricity.Symmetric);
        double largest = shape.EigenValues.Max(value => value.Real);
        Vector<double> lengths = shape.EigenValues.Map(value =>
            Math.Sqrt(Math.Max(value.Real, LeastVarianceShare * largest))
        );
        var random = new RandomStream(key);
        axes = shape.EigenVectors;
        normals =
        [
            .. Enumerable
                .Range(0, population)
                .Select(_ => Vector<double>.Build.Dense(state.Mean.Length, _ => random.Normal())),
        ];
        moves = [.. normals.Select(normal => axes * normal.PointwiseMultiply(lengths))];
        Points = [.. moves.Select(move => (Of(state.Mean) + (state.Step * move)).ToArray())];
    }

    /// <summary>The candidates.</summary>
    public double[][] Points { get; }

    /// <param name="costs">One for each of <see cref="Points"/>; lower is better.</param>
    public CmaState Next(IReadOnlyList<double> costs)
    {
        int n = state.Mean.Length,
            parents = Points.Length / 2;
        int[] best = [.. Enumerable.Range(0, Points.Length).OrderBy(i => costs[i]).Take(parents)];
        Vector<double> weights = Vector<double>
            .Build.Dense(parents, rank => Math.Log((parents + 0.5) / (rank + 1)))
            .Normalize(1);
        Vector<double> Blend(Vector<double>[] all) =>
            best.Select((i, rank) => weights[rank] * all[i]).Aggregate((a, b) => a + b);

        double mu = 1 / weights.DotProduct(weights);
        double cStep = (mu + 2) / (n + mu + 5),
            cShape = (4 + (mu / n)) / (n + 4 + (2 * mu / n));
        double cOne = 2 / (Math.Pow(n + 1.3, 2) + mu),
            cMany = Math.Min(1 - cOne, 2 * (mu - 1.75 + (1 / mu)) / (Math.Pow(n + 2, 2) + mu));
        double damping = 1 + cStep + (2 * Math.Max(0, Math.Sqrt((mu - 1) / (n + 1)) - 1));
        double usualLength = Math.Sqrt(n) * (1 - (1.0 / (4 * n)) + (1.0 / (21.0 * n * n)));

        Vector<double> move = Blend(moves);
        Vector<double> stepPath =
            ((1 - cStep) * Of(state.StepPath)) + (Math.Sqrt(cStep * (2 - cStep) * mu) * (axes * Blend(normals)));

        // While the step is growing fast, the shape must not grow as well.
        bool steady =
            stepPath.L2Norm() / Math.Sqrt(1 - Math.Pow(1 - cStep, 2.0 * (state.Generation + 1)))
            < (1.4 + (2.0 / (n + 1))) * usualLength;
        Vector<double> shapePath =
            ((1 - cShape) * Of(state.ShapePath)) + ((steady ? Math.Sqrt(cShape * (2 - cShape) * mu) : 0) * move);
        double kept = 1 - cOne - cMany + (steady ? 0 : cOne * cShape * (2 - cShape));
        Matrix<double> covariance = best.Select((i, rank) => cMany * weights[rank] * moves[i].OuterProduct(moves[i]))
            .Aggregate(
                (kept * Matrix<double>.Build.DenseOfRowArrays(state.Covariance))
                    + (cOne * shapePath.OuterProduct(shapePath)),
                (a, b) => a + b
            );

        double step = state.Step * Math.Exp(cStep / damping * ((stepPath.L2Norm() / usualLength) - 1));
        return new CmaState(
            (Of(state.Mean) + (state.Step * move)).ToArray(),
            step,
            covariance.ToRowArrays(),
            stepPath.ToArray(),
            shapePath.ToArray(),
            state.Generation + 1
        );
    }

    private static Vector<double> Of(double[] values) => Vector<double>.Build.DenseOfArray(values);
}
