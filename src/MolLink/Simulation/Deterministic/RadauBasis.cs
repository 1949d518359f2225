using System.Numerics;

namespace MolLink.Simulation;

/// <summary>
/// An eigenvalue, with its vectors, of the matrix that turns the rises of the three stages into their slopes. In that
/// basis Newton's iteration is one real system and one complex system, each with a row for a value.
/// </summary>
internal sealed record RadauBasis(Complex Eigenvalue, Complex[] Left, Complex[] Right)
{
    // The eigenvalues are the roots of z³ - 9 z² + 36 z - 60.
    private static readonly double RealRoot = 3 + Math.Cbrt(9) - Math.Cbrt(3);
    private static readonly Complex ComplexRoot = new(
        (9 - RealRoot) / 2,
        Math.Sqrt((60 / RealRoot) - Math.Pow((9 - RealRoot) / 2, 2))
    );

    public static RadauBasis Real { get; } = Of(RealRoot, ComplexRoot, Complex.Conjugate(ComplexRoot));

    /// <summary>Stands for its conjugate too.</summary>
    public static RadauBasis Pair { get; } = Of(ComplexRoot, RealRoot, Complex.Conjugate(ComplexRoot));

    // By Sylvester's formula for the projection on one eigenvector, which is the product of the two vectors.
    private static RadauBasis Of(Complex own, Complex other, Complex third)
    {
        int[] stages = [0, 1, 2];
        double[][] matrix =
        [
            .. StepCurve
                .Nodes.Select(node => StepCurve.WeightsAt(node).Slope)
                .Select(slope => new[] { slope.First, slope.Second, slope.Last }),
        ];

        Complex Without(Complex root, int row, int column) =>
            (matrix[row][column] - (row == column ? root : 0)) / (own - root);
        Complex Projection(int row, int column) =>
            stages.Aggregate(Complex.Zero, (sum, k) => sum + (Without(other, row, k) * Without(third, k, column)));

        Complex[] left = [.. stages.Select(column => Projection(2, column))];
        return new(own, left, [.. stages.Select(row => Projection(row, 2) / left[2])]);
    }
}
