namespace MolLink.Formats.Csv;

/// <summary>Tells numbers from other cells in one file. It remembers units, which are slow to rule out.</summary>
/// <param name="text">The file.</param>
/// <param name="takesAnyUnit">Whether a number may have an unknown unit, to be refused when its column is read.</param>
internal sealed class CsvCells(string text, bool takesAnyUnit = false)
{
    private readonly Dictionary<string, bool> known = [];

    /// <summary>With or without a unit. "1/s" is a unit alone.</summary>
    public bool IsNumber(ReadOnlySpan<char> cell) =>
        CsvNumber.TryParse(cell, out _, out ReadOnlySpan<char> unit)
        && (unit.IsEmpty || (!cell.StartsWith("1/", StringComparison.Ordinal) && IsUnit(unit.ToString())));

    /// <summary>Where spaces separate cells, "5 ms" is still one.</summary>
    public CsvField[] JoinUnits(CsvField[] fields)
    {
        List<CsvField> joined = [];
        foreach (CsvField field in fields)
        {
            ReadOnlySpan<char> word = field.In(text);
            if (
                joined is [.., var last]
                && CsvNumber.TryParse(last.In(text), out _)
                && !CsvNumber.TryParse(word, out _)
                && IsKnown(word.ToString())
            )
            {
                joined[^1] = last with { Length = field.Start + field.Length - last.Start };
                continue;
            }

            joined.Add(field);
        }

        return [.. joined];
    }

    public bool IsKnown(string unit)
    {
        if (unit is [>= '0' and <= '9' or '-' or '.', ..] && !unit.StartsWith("1/", StringComparison.Ordinal))
        {
            return false;
        }

        if (!known.TryGetValue(unit, out bool isKnown))
        {
            known[unit] = isKnown = CsvUnit.IsKnown(CsvUnit.Bare(unit));
        }

        return isKnown;
    }

    private bool IsUnit(string unit) => takesAnyUnit || IsKnown(unit);
}
