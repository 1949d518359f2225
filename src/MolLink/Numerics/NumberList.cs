namespace MolLink.Numerics;

/// <summary>Numbers that compare by value, so that a record which holds them does too.</summary>
internal readonly struct NumberList(double[] values) : IEquatable<NumberList>
{
    public IReadOnlyList<double> Values => values ?? [];

    public bool Equals(NumberList other) => Values.SequenceEqual(other.Values);

    public override bool Equals(object? obj) => obj is NumberList other && Equals(other);

    public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);
}
