using System.Text.RegularExpressions;
using MolLink.Detection;
using MolLink.Formats.Csv;
using MolLink.Formats.Text;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Finds the columns of a trace by their headings, and reads them. Threads may share one.</summary>
internal sealed partial class TraceColumns
{
    private const int HeadingsShown = 12;

    private readonly Dictionary<int, double[]> read = [];

    // The columns after these are counts, even if a species is called T or Event.
    private readonly int labels;

    public TraceColumns(NumericCsv csv)
    {
        Csv = csv;
        if (csv.Header is null && csv.Width != 2)
        {
            throw new ScenarioException(
                null,
                Invariant($"there are {csv.Width} columns and no header; add one that names time and each count"),
                Invariant($"{csv.Place}:{csv.Lines[0]}")
            );
        }

        bool isEventList = csv.Header is [{ Name: "symbol" }, { Name: "time" }, { Name: "reaction" }, ..];
        labels = isEventList ? 3 : csv.Width;
        Time = csv.Header is null ? 0 : Only("time", Matching(CsvTime.IsTime, labels)) ?? throw Missing("time");
        Event = Label("reaction", "event");
    }

    public NumericCsv Csv { get; }

    public int Time { get; }

    /// <summary>The column that says what happened in each row.</summary>
    public int? Event { get; }

    /// <summary>A column that is no count, by any of its names.</summary>
    public int? Label(params string[] names) =>
        Only(names[0], Matching(heading => HasKey(heading, names.Select(Key)), labels));

    /// <summary>A label that may also stand after the counts of an event list.</summary>
    public int? LateLabel(string name) => Only(name, Matching(heading => HasKey(heading, [Key(name)]), Csv.Width));

    /// <summary>Refuses a label that changes from row to row.</summary>
    public void RequireConstant(string label, string why)
    {
        foreach (int column in Matching(heading => HasKey(heading, [label]), labels))
        {
            string[] cells = Csv.Texts(column);
            int row = Array.FindIndex(cells, cell => cell != cells[0] && cell != "");
            if (row > 0)
            {
                throw Csv.Fault(row, column, $"this changes to {Csv.Quoted(row, column)}; {why}");
            }
        }
    }

    /// <summary>One of the layout's counts at each row, or null if no column has it.</summary>
    public double[]? Of(TracedCount count, TraceLayout layout)
    {
        if (ColumnOf(count, layout) is not { } column)
        {
            return null;
        }

        lock (read)
        {
            if (!read.TryGetValue(column, out double[]? counts))
            {
                counts = Counts(column, count.Name);
                read[column] = counts;
            }

            return counts;
        }
    }

    public ScenarioException Missing(string name)
    {
        IEnumerable<string> headings = Csv.Header!.Take(HeadingsShown)
            .Select(one => $"\"{Spelling.Excerpt(one.Name)}\"");
        return new(null, $"no column is named {name}; the header has {string.Join(", ", headings)}", Csv.Place);
    }

    /// <summary>
    /// A heading without case, punctuation and words such as "count": "X* count" is "xstar", and "counts" is "".
    /// </summary>
    private static string Key(string name) =>
        Filler().Replace(name.ToLowerInvariant(), "").Replace("*", "star", StringComparison.Ordinal);

    private static bool HasKey(CsvHeading heading, IEnumerable<string> keys) =>
        heading.Name.Any(char.IsLetter) && keys.Contains(Key(heading.Name));

    [GeneratedRegex(@"counts?|molecules?|number|copies|(?<![a-z])of(?![a-z])|[^\p{L}\p{N}*%]")]
    private static partial Regex Filler();

    private int? ColumnOf(TracedCount count, TraceLayout layout)
    {
        bool isObserved = count == layout.Observed;
        if (Csv.Header is null)
        {
            return isObserved ? 1 : null;
        }

        // Names that differ only in case or signs may be different species.
        bool MayBeOurs(CsvHeading heading) => layout.Counts.All(other => other == count || other.Name != heading.Name);
        int? Find(Func<CsvHeading, bool> matches) =>
            Only(count.Name, Matching(heading => matches(heading) && MayBeOurs(heading), Csv.Width).Except([Time]));

        bool areNamesExact = labels < Csv.Width && Csv.Header.Any(heading => heading.Name == count.Name);
        if (areNamesExact)
        {
            return Find(heading => heading.Name == count.Name);
        }

        int? named = Find(heading => HasKey(heading, [Key(count.Name), .. count.OtherNames]));
        bool mayBeUnnamed = isObserved && labels == Csv.Width;
        return named ?? (mayBeUnnamed ? Find(heading => HasKey(heading, ["", "n", "value"])) : null);
    }

    private IEnumerable<int> Matching(Func<CsvHeading, bool> matches, int among) =>
        Csv.Header is { } header ? Enumerable.Range(0, among).Where(column => matches(header[column])) : [];

    private int? Only(string what, IEnumerable<int> columns) =>
        columns.ToArray() switch
        {
            [] => null,
            [var only] => only,
            var many => throw new ScenarioException(
                null,
                $"{Csv.NameOf(many[0])} and {Csv.NameOf(many[1])} could both be {what}; rename one",
                Csv.Place
            ),
        };

    private double[] Counts(int column, string name)
    {
        string[] countUnits = ["", "n", "1", "t", "free", Key(name)];
        if (Csv.Header?[column].Unit is { } unit && !countUnits.Contains(Key(unit)))
        {
            throw new ScenarioException(
                null,
                $"{Csv.NameOf(column)}: this is in \"{Spelling.Excerpt(unit)}\"; expected a count of molecules",
                Csv.Place
            );
        }

        double[] counts = CsvColumn.Read(Csv, column, CsvMeasure.Count, headingUnit: null).Numbers;
        int row = Array.FindIndex(counts, count => count is < 0 or > Limits.Molecules || !double.IsInteger(count));
        if (row >= 0)
        {
            throw Csv.Fault(
                row,
                column,
                $"{Csv.Quoted(row, column)} is not a count; "
                    + Invariant($"expected a whole number of molecules from 0 to {Limits.Molecules:0e0}")
            );
        }

        return counts;
    }
}
