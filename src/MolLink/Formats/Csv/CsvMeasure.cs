namespace MolLink.Formats.Csv;

/// <summary>What a column may measure.</summary>
/// <param name="Size">The base units in a unit; null if it measures something else.</param>
/// <param name="Expected">Completes "this is not ...".</param>
internal sealed record CsvMeasure(Func<string, double?> Size, string Expected)
{
    public static CsvMeasure Time { get; } = new(CsvUnit.Seconds, "a unit of time, such as s, ms or min");

    public static CsvMeasure Rate { get; } = new(CsvUnit.PerSecond, "a unit of rate, such as 1/s or molecules/min");

    public static CsvMeasure Count { get; } = new(unit => CsvUnit.IsCount(unit) ? 1 : null, "a count of molecules");
}
