using System.Text.RegularExpressions;

namespace MolLink.Formats.Csv;

/// <summary>Tells a column of units from one of labels, which may read "min", "h" or "mM" just as well.</summary>
internal static partial class UnitColumns
{
    /// <summary>Whether the next column gives the units of this one's numbers.</summary>
    public static bool Follows(NumericCsv csv, int column, CsvMeasure measure)
    {
        int next = column + 1;
        string[] cells = next < csv.Width ? Cells(csv, next) : [];
        if (cells.Length == 0 || cells.Any(cell => CsvNumber.TryParse(cell, out _)))
        {
            return false;
        }

        bool fit = cells.All(cell => measure.Size(cell) is not null);
        if (csv.Header?[next].Name is null or "")
        {
            // Only the cells speak for it, so a unit in the heading outweighs them, and other letters are labels.
            bool areForeignUnits = cells.All(cell => cell.Length > 1 && CsvUnit.IsKnown(cell));
            return csv.Header?[column].Unit is null && (fit || areForeignUnits);
        }

        return SubjectOf(csv, next) is { } subject
            && (subject == "" || subject == KeyOf(csv, column) || (fit && !IsHeading(csv, subject)));
    }

    /// <summary>The columns that are headed as units, and do not name another column as theirs.</summary>
    public static IEnumerable<int> MaybeFor(NumericCsv csv, int column) =>
        Enumerable
            .Range(0, csv.Width)
            .Where(other =>
                SubjectOf(csv, other) is { } subject && (subject == KeyOf(csv, column) || !IsHeading(csv, subject))
            );

    public static bool IsHeadingOfUnits(CsvHeading heading) => UnitHeading().IsMatch(heading.Name);

    /// <summary>Each once, without brackets.</summary>
    public static string[] Cells(NumericCsv csv, int column) =>
        [.. csv.Texts(column).Distinct().Select(CsvUnit.Bare).Where(cell => cell != "")];

    /// <summary>"dose" for the heading "dose unit", empty for "unit", and null for one that is not of units.</summary>
    private static string? SubjectOf(NumericCsv csv, int column) =>
        UnitHeading().Match(csv.Header?[column].Name ?? "") is { Success: true } heading
            ? Key(heading.Groups[1].Value)
            : null;

    private static bool IsHeading(NumericCsv csv, string key) =>
        key != "" && Enumerable.Range(0, csv.Width).Any(column => KeyOf(csv, column) == key);

    private static string KeyOf(NumericCsv csv, int column) => Key(csv.Header?[column].Name ?? "");

    private static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    [GeneratedRegex(@"\A(.*)units?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitHeading();
}
