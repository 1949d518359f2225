namespace MolLink;

/// <summary>When and how the receiver decides.</summary>
public sealed record Decision
{
    /// <summary>Symbol 1 is decided when the output exceeds this.</summary>
    public Threshold Threshold { get; init; } = Threshold.LogLikelihoodRatio(200);

    /// <summary>The last decision time, in s.</summary>
    public double Until { get; init; } = 900;

    /// <summary>The step between decision times, in s.</summary>
    public double Every { get; init; } = 10;
}

/// <summary>The level of output above which symbol 1 is decided.</summary>
public readonly record struct Threshold
{
    private Threshold(ThresholdKind kind, double value) => (Kind, Value) = (kind, value);

    /// <summary>The threshold with the fewest errors at each decision time, chosen on other trials than it is scored on.</summary>
    public static Threshold Best => new(ThresholdKind.Best, 0);

    internal ThresholdKind Kind { get; }

    internal double Value { get; }

    /// <summary>A threshold on the output read as a log-likelihood ratio.</summary>
    public static Threshold LogLikelihoodRatio(double value) => new(ThresholdKind.LogLikelihoodRatio, value);

    /// <summary>A threshold on the count of the output species.</summary>
    public static Threshold Molecules(double count) => new(ThresholdKind.Molecules, count);
}

internal enum ThresholdKind
{
    LogLikelihoodRatio,
    Molecules,
    Best,
}
