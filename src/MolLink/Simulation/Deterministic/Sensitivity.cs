using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>A formula's slopes at one point, by the chain rule, and a bound on its rounding there.</summary>
internal sealed class Sensitivity
{
    private const double Epsilon = 2.3e-16;

    private readonly List<(int Place, double Slope)> slopes = [];

    /// <summary>An entry for each time that the formula reads a value, unless that slope is not finite.</summary>
    public IReadOnlyList<(int Place, double Slope)> Slopes => slopes;

    public double TimeSlope { get; private set; }

    public double Rounding { get; private set; }

    /// <summary>Replaces the last measurement.</summary>
    public Sensitivity Measure(Formula formula, double[] values, double time)
    {
        slopes.Clear();
        (TimeSlope, Rounding) = (0, 0);
        Add(formula, formula.Evaluate(values, time), 1, values, time);
        return this;
    }

    public double SlopeAgainst(int place) => slopes.Where(entry => entry.Place == place).Sum(entry => entry.Slope);

    /// <summary>How fast the formula changes while the first values move at these rates.</summary>
    public double Drift(double[] rates)
    {
        double drift = TimeSlope;
        foreach ((int place, double slope) in slopes)
        {
            drift += place < rates.Length ? slope * rates[place] : 0;
        }

        return drift;
    }

    /// <summary>How far the formula may be off when the first values are off by these margins.</summary>
    public double Uncertainty(ReadOnlySpan<double> margins) => Rounding + Spread(margins);

    /// <summary>The same without the formula's own rounding.</summary>
    public double Spread(ReadOnlySpan<double> margins)
    {
        double spread = 0;
        foreach ((int place, double slope) in slopes)
        {
            spread += place < margins.Length ? Math.Abs(slope) * margins[place] : 0;
        }

        return spread;
    }

    private static (double Left, double Right) Partials(
        Arithmetic operation,
        double left,
        double right,
        double value
    ) =>
        operation switch
        {
            Arithmetic.Add => (1, 1),
            Arithmetic.Subtract => (1, -1),
            Arithmetic.Multiply => (right, left),
            Arithmetic.Divide => (1 / right, -value / right),
            Arithmetic.Max or Arithmetic.Min => value == left ? (1, 0) : (0, 1),
            Arithmetic.Power => (right * Math.Pow(left, right - 1), value * Math.Log(left)),
            Arithmetic.Log => (1 / (left * Math.Log(right)), -value / (right * Math.Log(right))),
            _ => (0, 0),
        };

    private static double Derivative(Function function, double x, double value) =>
        function switch
        {
            Function.Snap => 1,
            Function.Abs => x < 0 ? -1 : 1,
            Function.Exp => value,
            Function.Ln => 1 / x,
            Function.Sin => Math.Cos(x),
            Function.Cos => -Math.Sin(x),
            Function.Tan => 1 + (value * value),
            Function.Sinh => Math.Cosh(x),
            Function.Cosh => Math.Sinh(x),
            Function.Tanh => 1 - (value * value),
            Function.Arcsin => 1 / Math.Sqrt(1 - (x * x)),
            Function.Arccos => -1 / Math.Sqrt(1 - (x * x)),
            Function.Arctan => 1 / (1 + (x * x)),
            Function.Arcsinh => 1 / Math.Sqrt((x * x) + 1),
            Function.Arccosh => 1 / Math.Sqrt((x * x) - 1),
            Function.Arctanh => 1 / (1 - (x * x)),
            _ => 0,
        };

    // The weight is the slope of the whole formula against this part.
    private void Add(Formula part, double value, double weight, double[] values, double time)
    {
        if (weight == 0 || !double.IsFinite(weight * value) || part is Formula.Constant)
        {
            return;
        }

        Rounding += Epsilon * Math.Abs(weight * value);
        switch (part)
        {
            case Formula.Count count:
                slopes.Add((count.Species, weight));
                break;
            case Formula.Clock:
                TimeSlope += weight;
                break;
            case Formula.Unary unary:
                double argument = unary.Argument.Evaluate(values, time);
                Add(unary.Argument, argument, weight * Derivative(unary.Function, argument, value), values, time);
                break;
            case Formula.Binary binary:
                double left = binary.Left.Evaluate(values, time),
                    right = binary.Right.Evaluate(values, time);
                (double byLeft, double byRight) = Partials(binary.Operation, left, right, value);
                Add(binary.Left, left, weight * byLeft, values, time);
                Add(binary.Right, right, weight * byRight, values, time);
                break;
            case Formula.Choice choice:
                bool holds = choice.Condition.Evaluate(values, time) != 0;
                Add(holds ? choice.Then : choice.Otherwise, value, weight, values, time);
                break;
        }
    }
}
