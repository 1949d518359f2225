using MolLink.Chemistry;

namespace MolLink.Formats.Sbml;

/// <summary>MathML's operators, in terms of those that a <see cref="Formula"/> has.</summary>
internal static class MathOperators
{
    private static readonly Dictionary<string, Function> Functions = Enum.GetValues<Function>()
        .Where(function => function != Function.Snap)
        .ToDictionary(function => function.ToString().ToLowerInvariant());

    /// <summary>Null if there is no such operator of this many arguments.</summary>
    /// <param name="name">Of the element.</param>
    /// <param name="arguments">In order.</param>
    /// <param name="qualifier">The degree of a root, or the base of a logarithm.</param>
    public static Formula? Apply(string name, Formula[] arguments, Formula? qualifier) =>
        (name, arguments) switch
        {
            ("plus", _) => Fold(arguments, 0, (a, b) => a + b),
            ("times", _) => Fold(arguments, 1, (a, b) => a * b),
            ("and", _) => Fold(arguments, 1, And),
            ("or", _) => Fold(arguments, 0, Or),
            ("xor", _) => Fold(arguments, 0, (a, b) => Not(Equal(Not(a), Not(b)))),
            ("max", [_, ..]) => Fold(arguments, 0, Formula.Max),
            ("min", [_, ..]) => Fold(arguments, 0, Formula.Min),
            ("eq", [_, ..]) => Chain(arguments, Equal),
            ("lt", [_, ..]) => Chain(arguments, Less),
            ("gt", [_, ..]) => Chain(arguments, (a, b) => Less(b, a)),
            ("leq", [_, ..]) => Chain(arguments, (a, b) => Formula.Of(Arithmetic.LessOrEqual, a, b)),
            ("geq", [_, ..]) => Chain(arguments, (a, b) => Formula.Of(Arithmetic.LessOrEqual, b, a)),
            ("neq", [var a, var b]) => Not(Equal(a, b)),
            ("implies", [var a, var b]) => Or(Not(a), b),
            ("minus", [var a, var b]) => a - b,
            ("divide", [var a, var b]) => a / b,
            ("power", [var a, var b]) => Formula.Of(Arithmetic.Power, a, b),
            ("quotient", [var a, var b]) => Truncate(a / b),
            ("rem", [var a, var b]) => a - (b * Truncate(a / b)),
            ("root", [var x]) when qualifier is null or Formula.Constant { Value: 2 } => Root(x, 2),
            ("root", [var x]) => Snapped(Root(x, qualifier)),
            ("log", [var x]) => Formula.Of(Arithmetic.Log, x, qualifier ?? 10),
            (_, [var x]) => OfOne(name, x),
            _ => null,
        };

    private static Formula? OfOne(string name, Formula x) =>
        name switch
        {
            "minus" => -1 * x,
            "floor" => Formula.Of(Function.Floor, Snapped(x)),
            "ceiling" => Formula.Of(Function.Ceiling, Snapped(x)),
            "sec" => 1 / Formula.Of(Function.Cos, x),
            "csc" => 1 / Formula.Of(Function.Sin, x),
            "cot" => 1 / Formula.Of(Function.Tan, x),
            "sech" => 1 / Formula.Of(Function.Cosh, x),
            "csch" => 1 / Formula.Of(Function.Sinh, x),
            "coth" => 1 / Formula.Of(Function.Tanh, x),
            "arcsec" => Formula.Of(Function.Arccos, 1 / x),
            "arccsc" => Formula.Of(Function.Arcsin, 1 / x),
            "arccot" => Formula.Of(Function.Arctan, 1 / x),
            "arcsech" => Formula.Of(Function.Arccosh, 1 / x),
            "arccsch" => Formula.Of(Function.Arcsinh, 1 / x),
            "arccoth" => Formula.Of(Function.Arctanh, 1 / x),
            _ => Functions.TryGetValue(name, out Function function) ? Formula.Of(function, x) : null,
        };

    // By halves, so that a sum of thousands of terms is not as deep.
    private static Formula Fold(ReadOnlySpan<Formula> terms, double none, Func<Formula, Formula, Formula> join) =>
        terms.Length switch
        {
            0 => none,
            1 => terms[0],
            _ => join(
                Fold(terms[..((terms.Length + 1) / 2)], none, join),
                Fold(terms[((terms.Length + 1) / 2)..], none, join)
            ),
        };

    private static Formula Chain(Formula[] terms, Func<Formula, Formula, Formula> relation) =>
        Fold([.. terms.Zip(terms.Skip(1), relation)], 1, And);

    private static Formula Root(Formula x, Formula degree) =>
        degree is Formula.Constant known && double.IsOddInteger(known.Value)
            ? Formula.If(Less(x, 0), -1, 1) * Formula.Of(Arithmetic.Power, Formula.Of(Function.Abs, x), 1 / degree)
            : Formula.Of(Arithmetic.Power, x, 1 / degree);

    // 1000^(1/3), ln 1000 / ln 10 and 0.3 / 0.1 fall just short of a whole number, and rounding down must not lose it.
    // Plain arithmetic on time is left alone, so that a sawtooth such as t - floor(t) is never below 0.
    private static Formula Snapped(Formula x) =>
        x.ReadsTime && !x.Parts().Any(IsInexact) ? x : Formula.Of(Function.Snap, x);

    private static bool IsInexact(Formula part) =>
        part is Formula.Binary { Operation: Arithmetic.Power } or Formula.Unary { Function: >= Function.Exp };

    private static Formula Truncate(Formula x) =>
        Formula.If(Less(x, 0), Formula.Of(Function.Ceiling, x), Formula.Of(Function.Floor, x));

    private static Formula Not(Formula x) => Formula.Of(Function.Not, x);

    private static Formula And(Formula a, Formula b) => Formula.Of(Arithmetic.And, a, b);

    private static Formula Or(Formula a, Formula b) => Formula.Of(Arithmetic.Or, a, b);

    private static Formula Equal(Formula a, Formula b) => Formula.Of(Arithmetic.Equal, a, b);

    private static Formula Less(Formula a, Formula b) => Formula.Of(Arithmetic.Less, a, b);
}
