namespace MolLink.Formats.Csv;

/// <summary>What a column may measure.</summary>
/// <param name="Size">The base units in a unit; null if it measures something else.</param>
/// <param name="Expected">Completes "this is not ...".</param>
internal sealed record CsvMeasure(Func<string, double?> Size, string Expected)
{
    public static CsvMeasure Time { get; } =
        new(CsvUnit.Seconds, "a unit of time, such as s, ms or min") { Name = "time" };

    public static CsvMeasure Rate { get; } =
        new(CsvUnit.PerSecond, "a unit of rate, such as 1/s or molecules/min") { Name = "rate" };

    public static CsvMeasure Count { get; } = new(unit => CsvUnit.IsCount(unit) ? 1 : null, "a count of molecules");

    /// <summary>What a comment calls it, as in "time unit: ms". Null if it has only one unit.</summary>
    public string? Name { get; private init; }
}
