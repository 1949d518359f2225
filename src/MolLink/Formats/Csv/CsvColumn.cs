using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Formats.Csv;

/// <summary>Numbers with their units, from the heading, the cells, or a column of units beside them.</summary>
/// <param name="Numbers">As written.</param>
/// <param name="Sizes">The base units in each row's unit.</param>
/// <param name="HasUnit">False if the file names none, so that the base unit is assumed.</param>
internal sealed record CsvColumn(double[] Numbers, double[] Sizes, bool HasUnit)
{
    /// <exception cref="ScenarioException">A unit is of another kind, missing, or against the heading.</exception>
    public static CsvColumn Read(NumericCsv csv, int column, CsvMeasure measure, string? headingUnit)
    {
        double? usual = string.IsNullOrEmpty(headingUnit)
            ? null
            : measure.Size(headingUnit)
                ?? throw new ScenarioException(
                    null,
                    $"{csv.NameOf(column)}: {Foreign(headingUnit, measure)}",
                    csv.Place
                );
        (double[] numbers, string[] units) = csv.NumbersAndUnits(column);
        if (units.All(unit => unit == "") && UnitColumns.Follows(csv, column, measure))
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

        bool hasUnit = usual is not null || sizes.Count > 1;
        if (!hasUnit)
        {
            RefuseDistantUnits(csv, column, measure);
            RefuseUnitsInNotes(csv, column, measure);
        }
        else if (usual is null && sizes.Keys.FirstOrDefault(unit => sizes[unit] != 1) is { } other)
        {
            RefuseBareNumbers(csv, column, numbers, units, other);
        }

        return new CsvColumn(numbers, [.. units.Select(unit => sizes[unit])], hasUnit);
    }

    /// <summary>Among "500 ms" and "2 s", a bare 3 could be either. Zero is the same in any unit.</summary>
    private static void RefuseBareNumbers(NumericCsv csv, int column, double[] numbers, string[] units, string other)
    {
        for (int row = 0; row < units.Length; row++)
        {
            if (units[row] == "" && numbers[row] != 0)
            {
                string reason = $"{csv.Quoted(row, column)} has no unit, and other rows are in {Quoted(other)}";
                throw csv.Fault(row, column, $"{reason}; give every cell its unit");
            }
        }
    }

    /// <summary>One column of units may be meant for several columns of numbers.</summary>
    private static void RefuseDistantUnits(NumericCsv csv, int column, CsvMeasure measure)
    {
        foreach (int distant in UnitColumns.MaybeFor(csv, column))
        {
            string[] units = UnitColumns.Cells(csv, distant);
            if (units.FirstOrDefault(unit => measure.Size(unit) is not (null or 1)) is { } unit)
            {
                string doubt = $"this has no unit, and {csv.NameOf(distant)} has {Quoted(unit)}";
                throw new ScenarioException(
                    null,
                    $"{csv.NameOf(column)}: {doubt}; put its unit in its heading",
                    csv.Place
                );
            }
        }
    }

    /// <summary>A comment may be about something else, so its unit is neither applied nor passed over.</summary>
    private static void RefuseUnitsInNotes(NumericCsv csv, int column, CsvMeasure measure)
    {
        foreach (CsvNote note in csv.Notes)
        {
            if (note.UnitsOf(measure).FirstOrDefault(unit => measure.Size(unit) is not (null or 1)) is { } unit)
            {
                string name = csv.Header?[column].Name is [_, ..] own ? own : measure.Name!;
                string doubt = $"this line says {Quoted(unit)}, and {csv.NameOf(column)} has no unit";
                string mend = $"put its unit in its heading, as in {Quoted($"{name} ({unit})")}";
                throw new ScenarioException(null, $"{doubt}; {mend}", Invariant($"{csv.Place}:{note.Line}"));
            }
        }
    }

    private static string Foreign(string unit, CsvMeasure measure) => $"{Quoted(unit)} is not {measure.Expected}";

    private static string Quoted(string unit) => $"\"{Spelling.Excerpt(unit)}\"";
}
