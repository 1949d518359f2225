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
    public static double Of(this Arithmetic operation, double left, double right) => operation switch
    {
        Arithmetic.Add => left + right,
        Arithmetic.Subtract => left - right,
        Arithmetic.Multiply => left * right,
        Arithmetic.Divide => left / right,
        Arithmetic.Max => Math.Max(left, right),
        Arithmetic.Min => Math.Min(left, right),
        Arithmetic.Power => Math.Pow(left, right),
        Arithmetic.Less => left < right ? 1 : 0,
        Arithmetic.LessOrEqual => left <= right ? 1 : 0,
        Arithmetic.Equal => left == right ? 1 : 0,
        Arithmetic.And => left != 0 && right != 0 ? 1 : 0,
        _ => left != 0 || right != 0 ? 1 : 0,
    };

    public static double Of(this Function function, double x) => function switch
    {
        Function.Not => x == 0 ? 1 : 0,
        Function.Abs => Math.Abs(x),
        Function.Floor => Math.Floor(x),
        Function.Ceiling => Math.Ceiling(x),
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
}
