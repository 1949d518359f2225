using MolLink.Formats.Csv;
using MolLink.Studies;
using static System.FormattableString;

namespace MolLink;

/// <summary>
/// Reads a recorded trace from CSV: times and counts, or the output of <c>simulate --events</c>. The counts are checked
/// by <see cref="Link.Decode"/>, since the receiver says which columns matter.
/// </summary>
public static class TraceFile
{
    internal const string OneTrial = "a trace is one trial, at one point of a sweep";

    /// <summary>Reads a file.</summary>
    /// <exception cref="ScenarioException">It cannot be read, or is not a trace.</exception>
    public static RecordedTrace Load(string path) => Read(NumericCsv.Load(path));

    /// <summary>Reads the text of a file.</summary>
    /// <exception cref="ScenarioException">It is not a trace.</exception>
    public static RecordedTrace Parse(string text) => Read(NumericCsv.Parse(text, "trace"));

    private static RecordedTrace Read(NumericCsv csv)
    {
        var columns = new TraceColumns(csv);
        string[]? events = columns.Event is { } column ? Array.ConvertAll(csv.Texts(column), EventName) : null;
        int restart = events is null ? -1 : Array.IndexOf(events, EventList.Start, 1);
        if (restart > 0)
        {
            string place = Invariant($"{csv.Place}:{csv.Lines[restart]}");
            throw new ScenarioException(null, $"another trial starts here; {OneTrial}", place);
        }

        columns.RequireConstant("trial", OneTrial);
        return new RecordedTrace(columns, Times(csv, columns.Time), events is [EventList.Start, ..] ? events : null);
    }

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
                    $"{csv.Quoted(row, column)} is earlier than {csv.Quoted(row - 1, column)} in the row above; "
                        + $"rows must be in order of time, and {OneTrial}"
                );
            }
        }

        return times;
    }

    /// <summary>Spreadsheets change the case of words, and an arrival that is not known would be lost.</summary>
    private static string EventName(string cell)
    {
        string word = cell.TrimEnd('.').ToLowerInvariant();
        return word is EventList.Start or EventList.Arrival or EventList.Reset or EventList.End ? word : cell;
    }
}
