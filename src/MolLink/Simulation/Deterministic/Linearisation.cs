namespace MolLink.Simulation;

/// <summary>How the rate equations respond near one point.</summary>
internal sealed class Linearisation(int size)
{
    private readonly (int First, int Last)[] bands = [.. Enumerable.Range(0, size).Select(row => (row, row))];

    /// <summary>A row for each rate, with its slope against each value.</summary>
    private readonly double[][] jacobian = [.. Enumerable.Range(0, size).Select(_ => new double[size])];

    /// <summary>How far rounding may move each rate.</summary>
    public double[] Rounding { get; } = new double[size];

    public double this[int row, int column] => jacobian[row][column];

    /// <summary>The columns outside which a row of the Jacobian is 0. They take in the diagonal.</summary>
    public (int First, int Last) Band(int row) => bands[row];

    public void Add(int row, int column, double slope)
    {
        if (slope != 0)
        {
            jacobian[row][column] += slope;
            bands[row] = (Math.Min(bands[row].First, column), Math.Max(bands[row].Last, column));
        }
    }

    public void Clear()
    {
        for (int row = 0; row < size; row++)
        {
            ClearRow(row);
        }
    }

    public void ClearRow(int row)
    {
        jacobian[row].AsSpan(bands[row].First..(bands[row].Last + 1)).Clear();
        Rounding[row] = 0;
    }
}
