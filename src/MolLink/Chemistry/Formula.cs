namespace MolLink.Chemistry;

internal enum Arithmetic
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Max,
}

/// <summary>Arithmetic on the counts of a network, which every simulator can evaluate.</summary>
internal abstract record Formula
{
    public static implicit operator Formula(double value) => new Constant(value);

    public static Formula operator +(Formula left, Formula right) => new Binary(Arithmetic.Add, left, right);

    public static Formula operator -(Formula left, Formula right) => new Binary(Arithmetic.Subtract, left, right);

    public static Formula operator *(Formula left, Formula right) => new Binary(Arithmetic.Multiply, left, right);

    public static Formula operator /(Formula left, Formula right) => new Binary(Arithmetic.Divide, left, right);

    public static Formula Max(Formula left, Formula right) => new Binary(Arithmetic.Max, left, right);

    public abstract double Evaluate(ReadOnlySpan<double> counts);

    public abstract IEnumerable<int> SpeciesRead();

    internal sealed record Constant(double Value) : Formula
    {
        public override double Evaluate(ReadOnlySpan<double> counts) => Value;

        public override IEnumerable<int> SpeciesRead() => [];
    }

    internal sealed record Count(int Species) : Formula
    {
        public override double Evaluate(ReadOnlySpan<double> counts) => counts[Species];

        public override IEnumerable<int> SpeciesRead() => [Species];
    }

    internal sealed record Binary(Arithmetic Operation, Formula Left, Formula Right) : Formula
    {
        public override double Evaluate(ReadOnlySpan<double> counts)
        {
            double left = Left.Evaluate(counts), right = Right.Evaluate(counts);
            return Operation switch
            {
                Arithmetic.Add => left + right,
                Arithmetic.Subtract => left - right,
                Arithmetic.Multiply => left * right,
                Arithmetic.Divide => left / right,
                _ => Math.Max(left, right),
            };
        }

        public override IEnumerable<int> SpeciesRead() => Left.SpeciesRead().Concat(Right.SpeciesRead());
    }
}
