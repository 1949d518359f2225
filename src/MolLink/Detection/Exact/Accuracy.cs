namespace MolLink.Detection;

/// <summary>How closely the exact filter works.</summary>
/// <param name="Series">The error of one step's polynomial.</param>
/// <param name="Rows">The share of the mass that may reach an edge in XK or K, for each jump of X* that the filter expects.</param>
/// <param name="Columns">The same for an edge in N. It is tighter, since later jumps can still favour those states.</param>
/// <param name="RateChange">See <see cref="Channel.RateSteps"/>.</param>
internal sealed record Accuracy(double Series, double Rows, double Columns, double RateChange)
{
    /// <summary>For single precision, whose rounding is of the same order.</summary>
    public static Accuracy Usual { get; } = new(1e-6, 1e-7, 1e-9, 1e-3);

    /// <summary>For double precision, with the same share at every edge.</summary>
    public static Accuracy Careful(double edges) => new(1e-12, edges, edges, 1e-5);
}
