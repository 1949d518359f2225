using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>A trial, and how much it counts in a fit.</summary>
internal readonly record struct Example(CellHistory Cells, Message Message, double Weight);

/// <summary>The cells of some trials as rows, trial by trial, with the time and each count sorted into bins.</summary>
internal sealed class CellTable
{
    private const int MostBinsOfACount = 32,
        RowsToChooseBins = 16_384;

    // A prime, so that the rows that are looked at fall in all trials and cells.
    private const long Stride = 7919;

    public CellTable(IReadOnlyList<Example> examples, double[] grid, int features)
    {
        (Examples, Grid) = (examples, grid);
        var time = new Column(TiltTree.Time, grid, [.. Enumerable.Range(0, Rows).Select(row => (ushort)CellOf(row))]);
        Columns = [time, .. Enumerable.Range(0, features).Select(Binned).Where(column => column.Edges.Length > 1)];
    }

    public IReadOnlyList<Example> Examples { get; }

    public double[] Grid { get; }

    public int Rows => Examples.Count * Grid.Length;

    public Column[] Columns { get; }

    public int CellOf(int row) => row % Grid.Length;

    private Column Binned(int feature)
    {
        float[] values = new float[Rows];
        foreach ((int trial, Example example) in Examples.Index())
        {
            example.Cells.Feature(feature).CopyTo(values.AsSpan(trial * Grid.Length));
        }

        IEnumerable<int> looks = Enumerable.Range(0, Math.Min(Rows, RowsToChooseBins));
        float[] sample = [.. looks.Select(look => values[look * Stride % Rows]).Order()];
        float[] distinct = [.. sample.Distinct()];
        IEnumerable<float> edges =
            distinct.Length <= MostBinsOfACount ? distinct : Quantiles(sample).Union(Quantiles(distinct));
        float[] sorted = [.. edges.Order()];
        ushort[] bins = new ushort[Rows];
        for (int row = 0; row < bins.Length; row++)
        {
            bool isAsBefore = row > 0 && values[row] == values[row - 1];
            bins[row] = isAsBefore ? bins[row - 1] : BinOf(values[row], sorted);
        }

        return new Column(feature, Array.ConvertAll(sorted, edge => (double)edge), bins);
    }

    private static IEnumerable<float> Quantiles(float[] sorted) =>
        Enumerable
            .Range(0, (MostBinsOfACount / 2) + 1)
            .Select(step => sorted[(sorted.Length - 1) * step / (MostBinsOfACount / 2)]);

    private static ushort BinOf(float value, float[] edges)
    {
        int found = edges.AsSpan().BinarySearch(value);
        return (ushort)Math.Min(found >= 0 ? found : ~found, edges.Length - 1);
    }

    /// <param name="Feature">As <see cref="TiltTree"/> names it.</param>
    /// <param name="Edges">The highest value of each bin. The last bin takes all that are higher too.</param>
    /// <param name="Bins">By row.</param>
    internal sealed record Column(int Feature, double[] Edges, ushort[] Bins);
}
