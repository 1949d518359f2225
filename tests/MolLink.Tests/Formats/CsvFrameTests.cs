using MolLink.Channels;
using MolLink.Tests.Support;

namespace MolLink.Tests.Formats;

/// <summary>What loggers and chat programs put round a table, in both readers of CSV.</summary>
public sealed class CsvFrameTests : IDisposable
{
    private const string Rows = "time,count\n0,3\n2,4\n5,7\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData($"{Rows}END\n")]
    [InlineData($"{Rows}\nend,,\r\n\r\n")]
    [InlineData($"{Rows}*** End of data ***")]
    [InlineData($"{Rows}[EOF]\nRows written: 3\nOperator,A. N.\n")]
    [InlineData($"{Rows}END_OF_FILE\n")]
    [InlineData($"{Rows}Logging stopped at 12:30:05\n")]
    [InlineData($"```\n{Rows}```\n")]
    [InlineData($"  ~~~csv\n{Rows}  ~~~")]
    [InlineData($"```csv\n{Rows}")]
    [InlineData($"Here is the table, as asked:\n\n```csv\n{Rows}END\n```\n\nIt has 3 rows, and 2 columns.\n")]
    [InlineData("``` csv\n0 3\n2 4\n5 7\n```\nThat is 3 rows and 2 columns in all.")]
    [InlineData("```\nsep=;\ntime;count\n0;3\n2;4\n5;7\n```")]
    [InlineData("time count\n0 3\n2 4\n5 7\nEND OF LOG\n")]
    [InlineData("Yes, here it is:\n```csv\n0,3\n2,4\n5,7\n```\n")]
    [InlineData("| time | count |\n|:---|---:|\n| 0 | 3 |\n| 2 | 4 |\n| 5 | 7 |\n")]
    public void A_frame_changes_nothing(string text)
    {
        RecordedTrace trace = TraceFile.Parse(text);
        Assert.Equal([0, 2, 5], trace.Times);
        Assert.Equal([3, 4, 7], trace.Active());

        var channel = Assert.Single(ChannelFile.Load(scratch.Write("framed.csv", text)));
        Assert.Equal(7 + 16.5, channel.Total, 1e-12);
    }

    [Theory]
    [InlineData($"{Rows}END\n6,8\n", ":6: \"END\" on line 5 ends the table, and more numbers follow")]
    [InlineData($"{Rows}END\n{Rows}END\n", ":7: \"END\" on line 5 ends the table")]
    [InlineData($"```\n{Rows}```\n```\n{Rows}```\n", ":9: \"```\" on line 6 ends the table")]
    [InlineData($"{Rows}END,8\n", ":5: column 1 (time): \"END\" is not a number")]
    [InlineData($"{Rows}6,END\n", ":5: column 2 (count): \"END\" is not a number")]
    [InlineData($"{Rows}NaN,NaN\n", ":5: column 1 (time): \"NaN\" is not a number")]
    [InlineData($"{Rows}Endogenous\n", ":5: column 1 (time): \"Endogenous\" is not a number")]
    [InlineData($"{Rows}6\nEND\n", ":5: column 2 (count): this cell is empty")]
    [InlineData($"```csv\n{Rows}6,?\n```\n", ":6: column 2 (count): \"?\" is not a number")]
    [InlineData($"```csv\n{Rows}...\n```\n", ":6: column 1 (time): \"...\" is not a number")]
    [InlineData($"{Rows}--,--\n6,8\n", ":5: column 1 (time): \"--\" is not a number")]
    public void A_damaged_row_is_still_refused_with_its_line(string text, string message)
    {
        string path = scratch.Write("damaged.csv", text);
        Assert.StartsWith(path + message, Refusal(() => TraceFile.Load(path).Active()), StringComparison.Ordinal);
        Assert.StartsWith(path + message, Refusal(() => ChannelFile.Load(path)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_first_row_of_missing_values_is_not_taken_for_a_rule() =>
        Assert.Contains(
            "\"---\"",
            Refusal(() => TraceFile.Parse("time,X*\n---,---\n1,1\n2,2\n")),
            StringComparison.Ordinal
        );

    [Fact]
    public void The_event_named_end_is_a_row() =>
        Assert.Equal([0, 1, 9], TraceFile.Parse("event,time,X*\nstart,0,0\nup,1,1\nend,9,1\nEND\n").Times);

    [Fact]
    public void One_row_before_the_end_is_a_table() => Assert.Equal([4], TraceFile.Parse("time,X*\n0,4\nEND").Active());

    private static string Refusal(Func<object> read) => Assert.Throws<ScenarioException>(read).Message;
}
