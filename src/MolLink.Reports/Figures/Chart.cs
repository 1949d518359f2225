namespace MolLink.Reports;

/// <summary>Series against two axes, with a legend below them.</summary>
internal sealed record Chart(Axis X, Axis Y, params IReadOnlyList<Series> Series) : Panel
{
    public IReadOnlyList<ReferenceLine> ReferenceLines { get; init; } = [];

    /// <summary>The legend's words for the marker of an upper bound.</summary>
    public string UpperBoundLabel { get; init; } = "upper bound";
}

/// <summary>
/// An axis, labelled "Label (Unit)". A limit that is not given is taken from the data; a vertical log axis then stops
/// ten decades below its top, unless an upper bound lies lower.
/// </summary>
internal sealed record Axis(string Label, string? Unit = null)
{
    public bool Log { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Names for the places 1, 2 and so on, which then are the ticks.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    public string Caption => string.IsNullOrEmpty(Unit) ? Label : $"{Label} ({Unit})";
}

/// <summary>A horizontal line across a chart, such as a threshold.</summary>
internal sealed record ReferenceLine(double Y, string? Label = null);

/// <summary>
/// Points (X[i], Y[i]). A NaN or an infinity leaves a gap. A series with no label stays out of the legend.
/// </summary>
internal sealed record Series(string? Label, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    public SeriesStyle Style { get; init; }

    /// <summary>Series with the same index share a colour; by default each takes its place in the chart.</summary>
    public int? Colour { get; init; }

    /// <summary>The dash pattern, 0 being solid; by default it follows from the style and the colour.</summary>
    public int? Dash { get; init; }

    /// <summary>Drawn thin and pale, as for sample traces behind their mean.</summary>
    public bool Faint { get; init; }

    /// <summary>An interval around each point, shaded behind a line or drawn as bars through points.</summary>
    public Band? Band { get; init; }

    /// <summary>
    /// Where true, Y[i] is only an upper bound: a downward marker that the line and the band do not reach.
    /// </summary>
    public IReadOnlyList<bool>? IsUpperBound { get; init; }
}

internal sealed record Band(IReadOnlyList<double> Low, IReadOnlyList<double> High);

internal enum SeriesStyle
{
    Line,
    Dashed,

    /// <summary>Each value holds until the next point.</summary>
    Step,
    Points,

    /// <summary>A vertical line from zero to each point.</summary>
    Stems,

    /// <summary>A line with a marker on each point, for a sweep over a few values.</summary>
    LineAndPoints,
}
