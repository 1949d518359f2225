using MathNet.Numerics;
using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>Works out a formula on <see cref="TaylorModel"/>s. What is not smooth keeps only its bounds.</summary>
internal static class TaylorArithmetic
{
    private static readonly TaylorModel Undefined = TaylorModel.Within(new(double.NaN, double.NaN));
    private static readonly Formula X = new Formula.Count(0);

    // These are integrated, since their higher derivatives have no short form.
    private static readonly Dictionary<Function, Formula> Derivatives = new()
    {
        [Function.Ln] = 1 / X,
        [Function.Arcsin] = InverseRoot(1 - (X * X)),
        [Function.Arccos] = 0 - InverseRoot(1 - (X * X)),
        [Function.Arctan] = 1 / (1 + (X * X)),
        [Function.Arcsinh] = InverseRoot((X * X) + 1),
        [Function.Arccosh] = InverseRoot((X * X) - 1),
        [Function.Arctanh] = 1 / (1 - (X * X)),
    };

    /// <param name="formula">Of the values and time.</param>
    /// <param name="input">The model of a value, or of the time.</param>
    public static TaylorModel Of(Formula formula, Func<Formula, TaylorModel> input) =>
        formula switch
        {
            Formula.Constant constant => Constant(constant.Value),
            Formula.Binary binary => Of(binary.Operation, Of(binary.Left, input), Of(binary.Right, input)),
            Formula.Unary unary => Of(unary.Function, Of(unary.Argument, input)),
            Formula.Choice choice => Chosen(choice, input),
            _ => input(formula),
        };

    public static TaylorModel Constant(double value) =>
        double.IsFinite(value) ? TaylorModel.Of(value) : TaylorModel.Within(new(value, value));

    private static Formula InverseRoot(Formula x) => Formula.Of(Arithmetic.Power, x, -0.5);

    private static TaylorModel Chosen(Formula.Choice choice, Func<Formula, TaylorModel> input)
    {
        Interval holds = Of(choice.Condition, input).Bounds.Truth;
        if (holds.IsPoint)
        {
            return Of(holds.Low != 0 ? choice.Then : choice.Otherwise, input);
        }

        return TaylorModel.Within(Of(choice.Then, input).Bounds.Hull(Of(choice.Otherwise, input).Bounds));
    }

    private static TaylorModel Of(Arithmetic operation, TaylorModel left, TaylorModel right)
    {
        if (Interval.IsUndefined(operation, left.Bounds, right.Bounds))
        {
            return Undefined;
        }

        Interval plain = Interval.Of(operation, left.Bounds, right.Bounds);
        return plain.IsPoint
            ? Constant(plain.Low)
            : Smooth(operation, left, right)?.Tightened(plain) ?? TaylorModel.Within(plain);
    }

    private static TaylorModel Of(Function function, TaylorModel x)
    {
        if (Interval.IsUndefined(function, x.Bounds))
        {
            return Undefined;
        }

        Interval plain = Interval.Of(function, x.Bounds);
        return plain.IsPoint ? Constant(plain.Low) : Smooth(function, x)?.Tightened(plain) ?? TaylorModel.Within(plain);
    }

    private static TaylorModel? Smooth(Arithmetic operation, TaylorModel left, TaylorModel right) =>
        operation switch
        {
            Arithmetic.Add => left + right,
            Arithmetic.Subtract => left - right,
            Arithmetic.Multiply => left * right,
            Arithmetic.Divide when right.Bounds.IsPoint => left * Constant(1 / right.Bounds.Low),
            Arithmetic.Divide => Ratio(left, right),
            Arithmetic.Power when right.Bounds.IsPoint => Power(left, right.Bounds.Low),
            Arithmetic.Power => Of(Function.Exp, Of(Arithmetic.Multiply, right, Of(Function.Ln, left))),
            Arithmetic.Log => Of(Arithmetic.Divide, Of(Function.Ln, left), Of(Function.Ln, right)),
            Arithmetic.Max => ByOrder(left, right, ifAbove: left, ifBelow: right),
            Arithmetic.Min => ByOrder(left, right, ifAbove: right, ifBelow: left),
            _ => null,
        };

    private static TaylorModel? Smooth(Function function, TaylorModel x) =>
        function switch
        {
            Function.Snap => x,
            Function.Abs => ByOrder(x, Constant(0), ifAbove: x, ifBelow: Constant(0) - x),
            Function.Exp => Cyclic(x, 1, Function.Exp, Function.Exp),
            Function.Sinh => Cyclic(x, 1, Function.Sinh, Function.Cosh),
            Function.Cosh => Cyclic(x, 1, Function.Cosh, Function.Sinh),
            Function.Sin => Cyclic(x, -1, Function.Sin, Function.Cos),
            Function.Cos => Cyclic(x, -1, Function.Cos, Function.Sin, factor: -1),
            Function.Tan => Of(Arithmetic.Divide, Of(Function.Sin, x), Of(Function.Cos, x)),
            Function.Tanh => Of(Arithmetic.Divide, Of(Function.Sinh, x), Of(Function.Cosh, x)),
            _ => Derivatives.TryGetValue(function, out Formula? derivative)
                ? Integrated(function, derivative, x)
                : null,
        };

    private static TaylorModel? ByOrder(TaylorModel x, TaylorModel y, TaylorModel ifAbove, TaylorModel ifBelow) =>
        (x - y).Bounds switch
        {
            { Low: >= 0 } => ifAbove,
            { High: <= 0 } => ifBelow,
            _ => null,
        };

    /// <summary>The divisor is scaled to 1 first, or the high powers of a tiny or huge amount would overflow.</summary>
    private static TaylorModel? Ratio(TaylorModel above, TaylorModel below)
    {
        TaylorModel scale = Constant(1 / below.Centre);
        return Power(below * scale, -1) is { } inverse ? above * scale * inverse : null;
    }

    private static TaylorModel? Power(TaylorModel x, double exponent)
    {
        if (double.IsInteger(exponent) && exponent is >= 1 and <= TaylorModel.Degree)
        {
            return Enumerable.Repeat(x, (int)exponent).Aggregate((product, factor) => product * factor);
        }

        Interval Coefficient(int order, Interval at)
        {
            double binomial = 1;
            for (int factor = 0; factor < order; factor++)
            {
                binomial *= (exponent - factor) / (factor + 1);
            }

            return Interval.Of(Arithmetic.Power, at, new(exponent - order, exponent - order)).Times(binomial);
        }

        // Scaled to 1 for the same reason as a divisor.
        TaylorModel scaled = (x * Constant(1 / x.Centre)).Tightened(x.Bounds.Times(1 / x.Centre));
        return scaled.Bounds.Low > 0 ? Constant(Math.Pow(x.Centre, exponent)) * scaled.Through(Coefficient) : null;
    }

    /// <summary>For a function whose derivative is another times a factor, and next itself times a sign.</summary>
    private static TaylorModel Cyclic(TaylorModel x, int sign, Function function, Function other, int factor = 1) =>
        x.Through(
            (order, at) =>
                Interval
                    .Of(order % 2 == 0 ? function : other, at)
                    .Times(Math.Pow(sign, order / 2) * Math.Pow(factor, order % 2) / SpecialFunctions.Factorial(order))
        );

    private static TaylorModel Integrated(Function function, Formula derivative, TaylorModel x)
    {
        double radius = x.Bounds.Width / 2,
            middle = x.Bounds.Low + radius;
        TaylorModel line = TaylorModel.Of(middle, radius);
        TaylorModel rise = Of(derivative, _ => line).Integral() * Constant(radius);
        return Constant(function.Of(middle)) + rise.At((x - Constant(middle)) * Constant(1 / radius));
    }
}
