namespace MolLink.Reports;

/// <summary>A grid of cells numbered from 1, with cell (1, 1) at the bottom left.</summary>
/// <param name="XLabel">The label of the horizontal axis.</param>
/// <param name="YLabel">The label of the vertical axis.</param>
/// <param name="Values">
/// The value of cell (x, y) at [x - 1, y - 1]; NaN, an infinity or zero on a log scale leaves a cell blank.
/// </param>
/// <param name="Scale">The colour bar; with none, only the grid and its marks are drawn.</param>
internal sealed record HeatMap(string XLabel, string YLabel, double[,] Values, Axis? Scale) : Panel
{
    public IReadOnlyList<MarkedCell> Marks { get; init; } = [];
}

/// <summary>A cell that is marked and named in the legend, such as the transmitter's. Cells count from 1.</summary>
internal sealed record MarkedCell(int X, int Y, string Label);
