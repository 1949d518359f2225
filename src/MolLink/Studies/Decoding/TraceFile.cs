using System.Text.RegularExpressions;
using MolLink.Formats.Csv;
using MolLink.Formats.Text;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink;

/// <summary>
/// Reads a recorded trace of X* from CSV: times and counts, or the output of <c>simulate --events</c>.
/// </summary>
public static partial class TraceFile
{
    private const string OneTrial = "a trace is one trial, at one point of a sweep";

    /// <summary>Reads a file.</summary>
    /// <exception cref="ScenarioException">It cannot be read, or is not a trace.</exception>
    public static RecordedTrace Load(string path) => Read(NumericCsv.Load(path));

    /// <summary>Reads the text of a file.</summary>
    /// <exception cref="ScenarioException">It is not a trace.</exception>
    public static RecordedTrace Parse(string text) => Read(NumericCsv.Parse(text, "trace"));

    private static RecordedTrace Read(NumericCsv csv)
    {
        if (csv.Header is null)
        {
            return csv.Width == 2
                ? new RecordedTrace(csv.Place, csv.Lines, Times(csv, 0), Counts(csv, 1), null, null, null)
                : throw new ScenarioException(
                    null,
                    Invariant($"there are {csv.Width} columns and no header; add one that names time and X*"),
                    Invariant($"{csv.Place}:{csv.Lines[0]}")
                );
        }

        int time = Find(csv, "time", CsvTime.IsTime) ?? throw Missing(csv, "time");
        int active = Find(csv, "X*", "x*", "xstar", "xactive", "activex", "active", "xp")
            ?? Find(csv, "X*", "", "n", "value")
            ?? throw Missing(csv, "X*");
        string[]? events = Find(csv, "reaction", "reaction", "event") is { } named
            ? Array.ConvertAll(csv.Texts(named), EventName)
            : null;
        if (events is not null && Array.FindIndex(events, 1, name => name == EventList.Start) is > 0 and var again)
        {
            throw new ScenarioException(
                null,
                $"another trial starts here; {OneTrial}",
                Invariant($"{csv.Place}:{csv.Lines[again]}")
            );
        }

        foreach (
            int column in Enumerable
                .Range(0, csv.Width)
                .Where(column => Key(csv.Header[column].Name) is "symbol" or "trial")
        )
        {
            string[] labels = csv.Texts(column);
            if (Array.FindIndex(labels, label => label != labels[0] && label != "") is > 0 and var other)
            {
                throw csv.Fault(other, column, $"this changes to {csv.Quoted(other, column)}; {OneTrial}");
            }
        }

        double[]? Optional(int? column) => column is null ? null : Counts(csv, column.Value);
        return new RecordedTrace(
            csv.Place,
            csv.Lines,
            Times(csv, time),
            Counts(csv, active),
            Optional(Find(csv, "K", "k", "freek", "kfree")),
            Optional(Find(csv, "J*", "j*", "jstar")),
            events
        );
    }

    /// <summary>
    /// A heading without case, punctuation and words such as "count": "X* count" is "x*", and "counts" is "".
    /// </summary>
    private static string Key(string name) => Filler().Replace(name.ToLowerInvariant(), "");

    private static int? Find(NumericCsv csv, string what, params string[] keys) =>
        Find(csv, what, heading => heading.Name.Any(char.IsLetter) && keys.Contains(Key(heading.Name)));

    private static int? Find(NumericCsv csv, string what, Func<CsvHeading, bool> matches) =>
        Enumerable.Range(0, csv.Width).Where(column => matches(csv.Header![column])).ToArray() switch
        {
            [] => null,
            [var only] => only,
            var many => throw new ScenarioException(
                null,
                $"{csv.NameOf(many[0])} and {csv.NameOf(many[1])} could both be {what}; rename one",
                csv.Place
            ),
        };

    private static ScenarioException Missing(NumericCsv csv, string what) =>
        new(
            null,
            $"no column is named {what}; the header has {string.Join(", ", csv.Header!.Take(12).Select(heading => $"\"{Spelling.Excerpt(heading.Name)}\""))}",
            csv.Place
        );

    private static double[] Times(NumericCsv csv, int column)
    {
        double[] times = CsvTime.Read(csv, column);
        for (int row = 1; row < times.Length; row++)
        {
            if (times[row] < times[row - 1])
            {
                throw csv.Fault(
                    row,
                    column,
                    $"{csv.Quoted(row, column)} is earlier than {csv.Quoted(row - 1, column)} in the row above; rows must be in order of time, and {OneTrial}"
                );
            }
        }

        return times;
    }

    private static double[] Counts(NumericCsv csv, int column)
    {
        if (csv.Header?[column].Unit is { } unit && Key(unit) is not ("" or "n" or "1" or "t" or "free" or "x*"))
        {
            throw new ScenarioException(
                null,
                $"{csv.NameOf(column)}: this is in \"{Spelling.Excerpt(unit)}\"; expected a count of molecules",
                csv.Place
            );
        }

        double[] counts = CsvColumn.Read(csv, column, CsvMeasure.Count, headingUnit: null).Numbers;
        return
            Array.FindIndex(counts, count => count is < 0 or > Limits.Molecules || !double.IsInteger(count))
                is >= 0
                    and var row
            ? throw csv.Fault(
                row,
                column,
                Invariant(
                    $"{csv.Quoted(row, column)} is not a count; expected a whole number of molecules from 0 to {Limits.Molecules:0e0}"
                )
            )
            : counts;
    }

    [GeneratedRegex(@"counts?|molecules?|number|copies|(?<![a-z])of(?![a-z])|[^\p{L}\p{N}*%]")]
    private static partial Regex Filler();

    /// <summary>Spreadsheets change the case of words, and an arrival that is not known would be lost.</summary>
    private static string EventName(string cell)
    {
        string word = cell.TrimEnd('.').ToLowerInvariant();
        return word is EventList.Start or EventList.Arrival or EventList.End ? word : cell;
    }
}
