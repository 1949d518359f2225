using MolLink.Formats.Text;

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

/// <summary>A column of numbers with their units, from its heading, its cells, or a column of units beside it.</summary>
/// <param name="Numbers">As written.</param>
/// <param name="Sizes">The base units in each row's unit.</param>
/// <param name="HasUnit">False if the file names none, so that the base unit is assumed.</param>
internal sealed record CsvColumn(double[] Numbers, double[] Sizes, bool HasUnit)
{
    /// <exception cref="ScenarioException">A unit is of the wrong kind, is missing, or contradicts the heading.</exception>
    public static CsvColumn Read(NumericCsv csv, int column, CsvMeasure measure, string? headingUnit)
    {
        double? usual = string.IsNullOrEmpty(headingUnit) ? null : measure.Size(headingUnit)
            ?? throw new ScenarioException(null, $"{csv.NameOf(column)}: {Foreign(headingUnit, measure)}", csv.Place);
        (double[] numbers, string[] units) = csv.NumbersAndUnits(column);
        if (units.All(unit => unit == "") && HoldsUnits(csv, column + 1))
        {
            units = [.. csv.Texts(column + 1).Select(CsvUnit.Bare)];
        }

        Dictionary<string, double> sizes = new() { [""] = usual ?? 1 };
        foreach ((int row, string unit) in units.Index().Where(cell => !sizes.ContainsKey(cell.Item)))
        {
            sizes[unit] = measure.Size(unit) ?? throw csv.Fault(row, column, Foreign(unit, measure));
            if (usual is not null && sizes[unit] != usual)
            {
                string reason = $"this is in {Quoted(unit)}, and the heading says {Quoted(headingUnit!)}";
                throw csv.Fault(row, column, $"{reason}; give the unit in only one of them");
            }
        }

        // Among "500 ms" and "2 s", a bare 3 could be either. Zero is the same in any unit.
        string? other = usual is null ? sizes.Keys.FirstOrDefault(unit => sizes[unit] != 1) : null;
        for (int row = 0; other is not null && row < units.Length; row++)
        {
            if (units[row] == "" && numbers[row] != 0)
            {
                string reason = $"{csv.Quoted(row, column)} has no unit, and other rows are in {Quoted(other)}";
                throw csv.Fault(row, column, $"{reason}; give every cell its unit");
            }
        }

        return new CsvColumn(numbers, [.. units.Select(unit => sizes[unit])], usual is not null || sizes.Count > 1);
    }

    /// <summary>Whether a column gives the units of the numbers to its left.</summary>
    public static bool HoldsUnits(NumericCsv csv, int column)
    {
        if (column < 1 || column >= csv.Width)
        {
            return false;
        }

        string[] cells = [.. csv.Texts(column).Distinct().Select(CsvUnit.Bare).Where(cell => cell != "")];
        if (cells.Length == 0 || cells.Any(cell => CsvNumber.TryParse(cell, out _)))
        {
            return false;
        }

        string name = csv.Header?[column].Name.TrimEnd('s', 'S') ?? "";
        return name.EndsWith("unit", StringComparison.OrdinalIgnoreCase) || cells.All(CsvUnit.IsKnown);
    }

    private static string Foreign(string unit, CsvMeasure measure) => $"{Quoted(unit)} is not {measure.Expected}";

    private static string Quoted(string unit) => $"\"{Spelling.Excerpt(unit)}\"";
}
