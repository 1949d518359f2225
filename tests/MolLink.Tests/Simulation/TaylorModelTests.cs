using MolLink.Chemistry;
using MolLink.Simulation;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

public sealed class TaylorModelTests
{
    [Fact]
    public void Every_function_less_its_chord_stays_within_its_bounds()
    {
        var random = new Random(5);
        Formula[] formulas =
        [
            .. Enum.GetValues<Function>().Select(function => Formula.Of(function, A)),
            .. Enum.GetValues<Arithmetic>().Select(operation => Formula.Of(operation, A, 2 - (A * A))),
            .. new[] { -2, -0.5, 0.3, 3, 9 }.Select(exponent => Power(A, exponent)),
        ];
        foreach (Formula formula in formulas.SelectMany(formula => Enumerable.Repeat(formula, 30)))
        {
            (double middle, double half) = ((4 * random.NextDouble()) - 2, Math.Pow(0.01, random.NextDouble()));

            // Without the chord, plain intervals would hide a fault in the polynomial.
            double chord = (formula.Evaluate([middle + half]) - formula.Evaluate([middle - half])) / (2 * half);
            Formula rest = formula - ((double.IsFinite(chord) ? chord : 0) * A);
            Interval bounds = TaylorArithmetic.Of(rest, _ => TaylorModel.Of(middle, half)).Bounds;
            for (double share = -1; share <= 1; share += 0.125)
            {
                double value = rest.Evaluate([middle + (share * half)]),
                    rounding = 1e-12 * (1 + Math.Abs(value));
                Assert.True(
                    double.IsNaN(value) || (value >= bounds.Low - rounding && value <= bounds.High + rounding),
                    $"{rest} is {value}, outside {bounds.Low} to {bounds.High}"
                );
            }
        }
    }
}
