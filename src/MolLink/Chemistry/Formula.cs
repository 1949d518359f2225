namespace MolLink.Chemistry;

/// <summary>Arithmetic on the counts of a network and on time. Its factories fold constants.</summary>
internal abstract record Formula
{
    public static Formula Time { get; } = new Clock();

    public bool ReadsTime => Parts().Any(part => part is Clock);

    /// <summary>Whether terms in it may cancel, though no count is negative.</summary>
    public bool HasDifference =>
        Parts().Any(part => part is Binary { Operation: Arithmetic.Subtract } or Constant { Value: < 0 });

    private protected virtual Formula[] Arguments => [];

    public static implicit operator Formula(double value) => new Constant(value);

    public static Formula operator +(Formula left, Formula right) => Of(Arithmetic.Add, left, right);

    public static Formula operator -(Formula left, Formula right) => Of(Arithmetic.Subtract, left, right);

    public static Formula operator *(Formula left, Formula right) => Of(Arithmetic.Multiply, left, right);

    public static Formula operator /(Formula left, Formula right) => Of(Arithmetic.Divide, left, right);

    public static Formula Max(Formula left, Formula right) => Of(Arithmetic.Max, left, right);

    public static Formula Min(Formula left, Formula right) => Of(Arithmetic.Min, left, right);

    public static Formula Of(Arithmetic operation, Formula left, Formula right) =>
        (operation, left, right) switch
        {
            (_, Constant a, Constant b) => operation.Of(a.Value, b.Value),
            (Arithmetic.Multiply, Constant { Value: 1 }, _) or (Arithmetic.Add, Constant { Value: 0 }, _) => right,
            (Arithmetic.Multiply or Arithmetic.Divide or Arithmetic.Power, _, Constant { Value: 1 })
            or (Arithmetic.Add or Arithmetic.Subtract, _, Constant { Value: 0 }) => left,
            _ => new Binary(operation, left, right),
        };

    public static Formula Of(Function function, Formula argument) =>
        argument is Constant constant ? function.Of(constant.Value) : new Unary(function, argument);

    public static Formula If(Formula condition, Formula then, Formula otherwise) =>
        condition is Constant known ? (known.Value != 0 ? then : otherwise) : new Choice(condition, then, otherwise);

    public abstract double Evaluate(ReadOnlySpan<double> counts, double time = 0);

    /// <summary>Itself and everything in it.</summary>
    public IEnumerable<Formula> Parts()
    {
        for (Stack<Formula> left = new([this]); left.TryPop(out Formula? part); )
        {
            yield return part;
            Array.ForEach(part.Arguments, left.Push);
        }
    }

    public IEnumerable<int> SpeciesRead() => Parts().OfType<Count>().Select(count => count.Species).Distinct();

    /// <summary>With each count and the time replaced.</summary>
    public Formula Replace(Func<Formula, Formula> leaf) =>
        this switch
        {
            Count or Clock => leaf(this),
            _ => WithArguments(argument => argument.Replace(leaf)),
        };

    /// <summary>With each part changed, after the parts in it.</summary>
    public Formula Rebuild(Func<Formula, Formula> change) =>
        change(WithArguments(argument => argument.Rebuild(change)));

    /// <summary>Equal for equal formulas.</summary>
    public sealed override string ToString() =>
        this switch
        {
            Constant constant => constant.Value.ToString("R", System.Globalization.CultureInfo.InvariantCulture),
            Count count => FormattableString.Invariant($"x{count.Species}"),
            Clock => "t",
            _ => $"{(this as Binary)?.Operation}{(this as Unary)?.Function}({string.Join<Formula>(',', Arguments)})",
        };

    private Formula WithArguments(Func<Formula, Formula> change) =>
        this switch
        {
            Binary binary => Of(binary.Operation, change(binary.Left), change(binary.Right)),
            Unary unary => Of(unary.Function, change(unary.Argument)),
            Choice choice => If(change(choice.Condition), change(choice.Then), change(choice.Otherwise)),
            _ => this,
        };

    internal sealed record Constant(double Value) : Formula
    {
        public override double Evaluate(ReadOnlySpan<double> counts, double time = 0) => Value;
    }

    internal sealed record Count(int Species) : Formula
    {
        public override double Evaluate(ReadOnlySpan<double> counts, double time = 0) => counts[Species];
    }

    internal sealed record Clock : Formula
    {
        public override double Evaluate(ReadOnlySpan<double> counts, double time = 0) => time;
    }

    internal sealed record Unary(Function Function, Formula Argument) : Formula
    {
        private protected override Formula[] Arguments => [Argument];

        public override double Evaluate(ReadOnlySpan<double> counts, double time = 0) =>
            Function.Of(Argument.Evaluate(counts, time));
    }

    internal sealed record Binary(Arithmetic Operation, Formula Left, Formula Right) : Formula
    {
        private protected override Formula[] Arguments => [Left, Right];

        public override double Evaluate(ReadOnlySpan<double> counts, double time = 0) =>
            Operation.Of(Left.Evaluate(counts, time), Right.Evaluate(counts, time));
    }

    internal sealed record Choice(Formula Condition, Formula Then, Formula Otherwise) : Formula
    {
        private protected override Formula[] Arguments => [Condition, Then, Otherwise];

        public override double Evaluate(ReadOnlySpan<double> counts, double time = 0) =>
            (Condition.Evaluate(counts, time) != 0 ? Then : Otherwise).Evaluate(counts, time);
    }
}
