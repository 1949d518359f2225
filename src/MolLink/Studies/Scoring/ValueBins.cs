namespace MolLink.Studies;

/// <summary>
/// The bins of a histogram of a detector's values, each named by its upper edge. Edges have few digits, which bounds
/// their number. They are part of the format of saved runs.
/// </summary>
/// <param name="Bits">The binary digits of an edge.</param>
/// <param name="FinestStep">The width of the bins near 0.</param>
/// <param name="IsWhole">Whether the values are whole numbers, as thresholds then must be.</param>
internal readonly record struct ValueBins(int Bits, double FinestStep, bool IsWhole)
{
    /// <summary>Counts up to 4,096 have a bin each.</summary>
    public static ValueBins OfCounts { get; } = new(12, 1.0 / 1024, IsWhole: true);

    public static ValueBins OfRatios { get; } = new(7, 1.0 / 1024, IsWhole: false);

    public double Edge(double value)
    {
        if (!double.IsFinite(value))
        {
            return value;
        }

        double step = Math.Max(FinestStep, Math.ScaleB(1, Math.Max(Math.ILogB(value), -64) + 1 - Bits));
        return Math.Ceiling(value / step) * step;
    }

    /// <summary>A threshold that parts two bins, as near halfway as an edge can be.</summary>
    public double Between(double edge, double next)
    {
        double halfway = Edge(IsWhole ? Math.Floor((edge + next) / 2) : (edge + next) / 2);
        return halfway < next ? halfway : edge;
    }
}
