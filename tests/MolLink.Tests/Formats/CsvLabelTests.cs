using MolLink.Channels;
using MolLink.Tests.Support;

namespace MolLink.Tests.Formats;

/// <summary>Labels and settings that look like units leave the numbers beside them as they are.</summary>
public sealed class CsvLabelTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("time,level,X*\n0,min,3\n10,min,4\n")]
    [InlineData("time,X*,cell\n0,3,mM\n10,4,mM\n")]
    [InlineData("time,X*,subunit\n0,3,alpha\n10,4,beta\n")]
    [InlineData("time,X*,dose unit,dose\n0,3,nM,1\n10,4,nM,1\n")]
    [InlineData("time,exposure_unit,exposure,X*\n0,min,2,3\n10,min,2,4\n")]
    [InlineData("time,,X*,,K\n0,h,3,L,1\n10,l,4,M,1\n")]
    [InlineData("time (s),,X*\n0,min,3\n10,min,4\n")]
    [InlineData("time level X*\n0 min 3\n10 min 4\n")]
    [InlineData("# time level X*\n0 min 3\n10 min 4\n")]
    public void A_traces_labels_are_ignored(string text)
    {
        RecordedTrace trace = TraceFile.Parse(text);
        Assert.Equal([0, 10], trace.Times);
        Assert.Equal([3, 4], trace.Active());
    }

    [Theory]
    [InlineData("time,,X*\n0,min,3\n10,min,4\n")]
    [InlineData("time,Time Units,X*\n0,min,3\n10,min,4\n")]
    [InlineData("t,time_unit,X*\n0,min,3\n10,min,4\n")]
    public void A_column_with_no_heading_or_that_of_a_unit_gives_units(string text) =>
        Assert.Equal([0, 600], TraceFile.Parse(text).Times);

    [Theory]
    [InlineData("time,low,high,dose\n0,1,2,10 nM\n60,1,4,10 nM\n", 0)]
    [InlineData("time,low,high,dose\n0,1 /s,2 /s,10 nM\n60,1 /s,4 /s,10 nM\n", 0)]
    [InlineData("time,level,low,high,kind\n0,min,1,2,Hz\n60,min,1,4,kHz\n", 0)]
    [InlineData("symbol,time,flux,dose\n0,0,1,1 nM\n0,60,1,1 nM\n1,0,2,9 nM\n1,60,4,9 nM\n", 0)]
    [InlineData("symbol,time,rate,day\n0,0,1 /s,7\n0,60,1 /s,7\n1,0,2 /s,7\n1,60,4 /s,7\n", 0)]
    [InlineData("time,low,high,stirring\n0,1,2,5 Hz\n60,1,4,5 Hz\n", 1)]
    [InlineData("time,low,high,sample\n0,1,2,1x\n60,1,4,2x\n", 1)]
    public void A_channels_remarks_are_skipped_and_it_says_which_might_be_rates(string text, int doubtful)
    {
        List<string> notices = [];
        ArrivalRate[] curves = ChannelFile.Load(scratch.Write("rates.csv", text), fewest: 2, notices);

        Assert.Equal([60, 180], curves.Select(curve => Math.Round(curve.Total, 9)));
        Assert.Equal(doubtful, notices.Count);
    }

    [Fact]
    public void An_impulse_response_needs_only_one_plain_column()
    {
        scratch.Write("pulse.csv", "time,response,stirring\n0,0.1,5 Hz\n10,0,5 Hz\n");
        string scenario = scratch.Write(
            "link.toml",
            """
            channel = { kind = "impulse_response", file = "pulse.csv" }
            transmitter = { kind = "poisson", release = ["1 /s", "9 /s"] }
            decision = { until = "10 s", every = "10 s" }
            medium = { voxel_width = "1 um" }
            receiver = { degradation = "0.1 /s" }
            """
        );

        string said = Command.Ok("channel", scenario).Error;
        Assert.Contains("column 3 (stirring) of channel.file is skipped", said, StringComparison.Ordinal);
    }
}
