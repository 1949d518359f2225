namespace MolLink.Paper;

/// <summary>How closely the exact filter works.</summary>
/// <param name="IsSingle">Whether in single precision.</param>
/// <param name="Edge">
/// The share of the mass that may reach an edge of the window, for each jump of X* that the filter expects.
/// </param>
/// <param name="LargestLogRatio">
/// The most log-likelihood ratio that may be gained against a symbol within its filter's memory, for these edges to
/// serve; see <see cref="ExactDetector"/>.
/// </param>
internal sealed record Accuracy(bool IsSingle, double Edge, double LargestLogRatio)
{
    /// <summary>The error of one step's polynomial.</summary>
    public const double SingleSeries = 1e-6,
        DoubleSeries = 1e-12;

    /// <summary>
    /// The share of the mass that may rest on the last of the <see cref="SlowModes"/>: for each step, and how much of
    /// that may be saved up. A run of upward jumps can magnify it several times.
    /// </summary>
    public const double TruncationPerStep = 2e-6,
        TruncationReserve = 3e-4;

    /// <summary>From the quickest to the widest. At each, Edge × exp(LargestLogRatio) is about 1e-3 or less.</summary>
    public static IReadOnlyList<Accuracy> PrecisionLevels { get; } =
    [
        new(true, 1e-9, 14),
        new(true, 1e-22, 42),
        new(false, 1e-60, 125),
        new(false, 1e-200, 440),
        new(false, 1e-250, 550),
    ];

    /// <summary>See <see cref="Channels.RateSteps"/>.</summary>
    public double RateChange => IsSingle ? 1e-3 : 1e-5;

    /// <summary>An upward jump at a smaller J_s rests on states that single precision does not hold.</summary>
    public double LeastMeanXK => IsSingle ? 1e-9 : 0;
}
