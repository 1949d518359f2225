namespace MolLink;

/// <summary>When and how the receiver decides.</summary>
public sealed record Decision
{
    /// <summary>
    /// Symbol 1 is decided when the output exceeds this. More than two symbols need several levels, or
    /// <see cref="Threshold.Best"/>.
    /// </summary>
    public Threshold Threshold { get; init; } = Threshold.LogLikelihoodRatio(200);

    /// <summary>The last decision time, in s.</summary>
    public double Until { get; init; } = 900;

    /// <summary>The step between decision times, in s.</summary>
    public double Every { get; init; } = 10;
}

/// <summary>
/// The levels of output that part the symbols: above the first, symbol 1 is decided, above the second, symbol 2, and so
/// on.
/// </summary>
public readonly record struct Threshold
{
    private readonly double[]? values;

    private Threshold(ThresholdKind kind, params double[] values) => (Kind, this.values) = (kind, values);

    /// <summary>
    /// The threshold with the fewest errors at each decision time, chosen on other trials than it is scored on.
    /// </summary>
    public static Threshold Best => new(ThresholdKind.Best, 0);

    internal ThresholdKind Kind { get; }

    internal IReadOnlyList<double> Values => values ?? [0];

    /// <summary>Of two symbols.</summary>
    internal double Value => Values.Single();

    /// <summary>A threshold on the output read as a log-likelihood ratio.</summary>
    public static Threshold LogLikelihoodRatio(double value) => new(ThresholdKind.LogLikelihoodRatio, value);

    /// <summary>A threshold on the count of the output species.</summary>
    public static Threshold Molecules(double count) => new(ThresholdKind.Molecules, count);

    /// <summary>
    /// Rising thresholds on the output read as a log-likelihood ratio, one fewer than there are symbols.
    /// </summary>
    public static Threshold LogLikelihoodRatios(params IEnumerable<double> values) =>
        new(ThresholdKind.LogLikelihoodRatio, [.. values]);

    /// <summary>Rising thresholds on the count of the output species, one fewer than there are symbols.</summary>
    public static Threshold MoleculeCounts(params IEnumerable<double> counts) =>
        new(ThresholdKind.Molecules, [.. counts]);

    /// <summary>Whether both have the same kind and levels.</summary>
    public bool Equals(Threshold other) => Kind == other.Kind && Values.SequenceEqual(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => Values.Aggregate((int)Kind, HashCode.Combine);
}

internal enum ThresholdKind
{
    LogLikelihoodRatio,
    Molecules,
    Best,
}
