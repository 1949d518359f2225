using MathNet.Numerics;

namespace MolLink.Chemistry;

/// <summary>Functions of two numbers. True is 1, false is 0, and any number but 0 counts as true.</summary>
internal enum Arithmetic
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Max,
    Min,
    Power,

    /// <summary>The logarithm of the first to the base of the second. It is whole at a power of the base.</summary>
    Log,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
}

/// <summary>Functions of one number. The others of MathML follow from these.</summary>
internal enum Function
{
    Not,
    Abs,
    Floor,
    Ceiling,

    /// <summary>A number that misses a whole number only by rounding becomes that. It is not in MathML.</summary>
    Snap,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Arcsin,
    Arccos,
    Arctan,
    Arcsinh,
    Arccosh,
    Arctanh,
    Factorial,
}

internal static class Operations
{
    private const double Epsilon = 2.220446049250313e-16;

    public static double Of(this Arithmetic operation, double left, double right) =>
        operation switch
        {
            Arithmetic.Add => left + right,
            Arithmetic.Subtract => left - right,
            Arithmetic.Multiply => left * right,
            Arithmetic.Divide => left / right,
            Arithmetic.Max => Math.Max(left, right),
            Arithmetic.Min => Math.Min(left, right),
            Arithmetic.Power => Math.Pow(left, right),
            Arithmetic.Log => Log(left, right),
            Arithmetic.Less => left < right ? 1 : 0,
            Arithmetic.LessOrEqual => left <= right ? 1 : 0,
            Arithmetic.Equal => left == right ? 1 : 0,
            Arithmetic.And => left != 0 && right != 0 ? 1 : 0,
            _ => left != 0 || right != 0 ? 1 : 0,
        };

    public static double Of(this Function function, double x) =>
        function switch
        {
            Function.Not => x == 0 ? 1 : 0,
            Function.Abs => Math.Abs(x),
            Function.Floor => Math.Floor(x),
            Function.Ceiling => Math.Ceiling(x),
            Function.Snap => Snap(x),
            Function.Exp => Math.Exp(x),
            Function.Ln => Math.Log(x),
            Function.Sin => Math.Sin(x),
            Function.Cos => Math.Cos(x),
            Function.Tan => Math.Tan(x),
            Function.Sinh => Math.Sinh(x),
            Function.Cosh => Math.Cosh(x),
            Function.Tanh => Math.Tanh(x),
            Function.Arcsin => Math.Asin(x),
            Function.Arccos => Math.Acos(x),
            Function.Arctan => Math.Atan(x),
            Function.Arcsinh => Math.Asinh(x),
            Function.Arccosh => Math.Acosh(x),
            Function.Arctanh => Math.Atanh(x),
            _ => x >= 0 && double.IsInteger(x) ? SpecialFunctions.Factorial((int)Math.Min(x, 171)) : double.NaN,
        };

    private static double Snap(double x) =>
        Math.Abs(x - Math.Round(x)) <= Math.Min(8 * Epsilon * Math.Abs(x), 1e-6) ? Math.Round(x) : x;

    // ln 1000 / ln 10 is just below 3. So near a power of the base, take the logarithm of the ratio to that power.
    private static double Log(double x, double radix)
    {
        double log = Math.Log(x) / Math.Log(radix),
            whole = Math.Round(log);
        if (whole == 0 || !(Math.Abs(log - whole) < 1e-9) || !double.IsNormal(x))
        {
            return log;
        }

        // A base such as 0.1 is itself rounded, and each power of it carries that on.
        double ratio = x / Math.Pow(radix, whole),
            roundings = double.IsInteger(radix) ? 1 : 1 + (Math.Abs(whole) / 2);
        return Math.Abs(ratio - 1) <= roundings * Epsilon ? whole : whole + (Math.Log(ratio) / Math.Log(radix));
    }
}
