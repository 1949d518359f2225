namespace MolLink.Reports;

/// <summary>Panels in a grid, filled row by row. Several panels are lettered (a), (b) and so on.</summary>
/// <param name="Name">The stem of the figure's files, such as <c>ber</c>.</param>
/// <param name="Panels">The charts and heat maps.</param>
internal sealed record Figure(string Name, params IReadOnlyList<Panel> Panels)
{
    /// <summary>Panels in a row; two unless there is only one.</summary>
    public int Columns { get; init; } = 2;
}

/// <summary>One pair of axes: a <see cref="Chart"/> or a <see cref="HeatMap"/>.</summary>
internal abstract record Panel
{
    public string? Title { get; init; }
}

internal enum FigureFormat
{
    Svg,
    Png,
    Pdf,
}
