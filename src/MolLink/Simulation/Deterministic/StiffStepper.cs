using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace MolLink.Simulation;

/// <summary>The right side of a system of differential equations.</summary>
internal interface IRates
{
    void Slopes(double time, double[] values, double[] slopes);

    /// <param name="time">Where to take it.</param>
    /// <param name="values">Left as they were.</param>
    /// <param name="sizes">A typical size of each value, for the differences.</param>
    Matrix<double> Jacobian(double time, double[] values, double[] sizes);
}

/// <summary>One step of the L-stable, singly diagonally implicit Runge-Kutta method of order 4 in Hairer and Wanner, Solving ODEs II, table IV.6.5.</summary>
internal sealed class StiffStepper(IRates rates, int size)
{
    private const double Tolerance = 1e-9, Gamma = 0.25;
    private const int MostIterations = 10;

    private static readonly double[] Nodes = [1.0 / 4, 3.0 / 4, 11.0 / 20, 1.0 / 2, 1];
    private static readonly double[][] Stages = [[], [1.0 / 2], [17.0 / 50, -1.0 / 25], [371.0 / 1360, -137.0 / 2720, 15.0 / 544], [25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12]];

    // The weights of order 4 less those of order 3.
    private static readonly double[] ErrorWeights = [-3.0 / 16, -27.0 / 32, 25.0 / 32, 0, 1.0 / 4];

    private readonly double[][] increments = [.. Nodes.Select(_ => new double[size])];
    private readonly double[] known = new double[size], slopes = new double[size], sizes = new double[size], peaks = new double[size];
    private readonly Vector<double> residual = Vector<double>.Build.Dense(size), correction = Vector<double>.Build.Dense(size);
    private LU<double>? factors;
    private double factoredStep;

    /// <summary>Gives the step's error as a share of what is allowed; infinite when its equations cannot be solved.</summary>
    public double Step(double start, double end, double[] before, double[] after)
    {
        double step = end - start;
        for (int i = 0; i < size; i++)
        {
            peaks[i] = Math.Max(peaks[i], Math.Abs(before[i]));
        }

        // The matrix only guides Newton's iteration, so an old one serves until that fails.
        if (factors is not null && step / factoredStep is > 0.8 and < 1.25 && TryStep(start, end, before, after) is < double.PositiveInfinity and var error)
        {
            return error;
        }

        SetSizes(before, before);
        (factors, factoredStep) = ((Matrix<double>.Build.DenseIdentity(size) - (Gamma * step * rates.Jacobian(start, before, sizes))).LU(), step);
        return TryStep(start, end, before, after);
    }

    private double TryStep(double start, double end, double[] before, double[] after)
    {
        double step = end - start;
        for (int stage = 0; stage < Nodes.Length; stage++)
        {
            for (int i = 0; i < size; i++)
            {
                known[i] = before[i];
                for (int earlier = 0; earlier < stage; earlier++)
                {
                    known[i] += Stages[stage][earlier] * increments[earlier][i];
                }

                after[i] = known[i] + (stage == 0 ? 0 : Gamma * increments[stage - 1][i]);
            }

            // A step ends where a law switches, and must not see the other side.
            if (!Solve(Math.Max(start, Math.Min(start + (Nodes[stage] * step), Math.BitDecrement(end))), step, before, after))
            {
                return double.PositiveInfinity;
            }

            for (int i = 0; i < size; i++)
            {
                increments[stage][i] = (after[i] - known[i]) / Gamma;
            }
        }

        for (int i = 0; i < size; i++)
        {
            residual[i] = 0;
            for (int stage = 0; stage < Nodes.Length; stage++)
            {
                residual[i] += ErrorWeights[stage] * increments[stage][i];
            }
        }

        // Solving damps the estimate for stiff parts, where the lower order alone is wrong.
        return SolvedSize();
    }

    private bool Solve(double time, double step, double[] before, double[] values)
    {
        double last = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            rates.Slopes(time, values, slopes);
            for (int i = 0; i < size; i++)
            {
                residual[i] = known[i] + (Gamma * step * slopes[i]) - values[i];
            }

            SetSizes(before, values);
            double change = SolvedSize();
            for (int i = 0; i < size; i++)
            {
                values[i] += correction[i];
            }

            if (change < 0.01 || (iteration > 1 && change >= last) || double.IsInfinity(change))
            {
                return change < 0.1;
            }

            last = change;
        }

        return false;
    }

    /// <summary>A value is followed down to a millionth of its own peak, or a billionth of the largest peak.</summary>
    private void SetSizes(double[] before, double[] after)
    {
        double largest = 0;
        for (int i = 0; i < size; i++)
        {
            largest = Math.Max(largest, Math.Max(peaks[i], Math.Abs(after[i])));
        }

        for (int i = 0; i < size; i++)
        {
            sizes[i] = Math.Max(Math.Abs(before[i]), Math.Abs(after[i])) + (1e-6 * peaks[i]) + (1e-9 * largest) + 1e-100;
        }
    }

    private double SolvedSize()
    {
        factors!.Solve(residual, correction);
        double most = 0;
        for (int i = 0; i < size; i++)
        {
            most = Math.Max(most, Math.Abs(correction[i]) / (Tolerance * sizes[i]));
        }

        return double.IsNaN(most) ? double.PositiveInfinity : most;
    }
}
