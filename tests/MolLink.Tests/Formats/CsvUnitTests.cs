using MolLink.Channels;
using MolLink.Tests.Support;

namespace MolLink.Tests.Formats;

/// <summary>A unit in a cell is converted or refused, and never dropped.</summary>
public sealed class CsvUnitTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("time,X*\n0 s,3 molecules\n0.3 s,4 molecules\n90 s,1 molecule\n")]
    [InlineData("time,X*\n0,3\n300ms,4\n1.5 min,1\n")]
    [InlineData("time;X*\n0 s;3\n0,3\u00A0s;4\n1,5 MIN;1\n")]
    [InlineData("time (ms),X*\n0 ms,3\n3e2ms,4\n90000,1\n")]
    [InlineData("0 s\t3 counts\n300000 µs\t4 counts\n90 s\t1 count\n")]
    [InlineData("time X*\n0 ms 3\n300 ms 4\n90 s 1\n")]
    [InlineData("0 ms 3 copies\n300 ms 4 copies\n90 s 1 copy\n")]
    [InlineData("time,unit,X*\n0,ms,3\n300,ms,4\n1.5,min,1\n")]
    [InlineData("time units X*\n0 ms 3\n300 ms 4\n90 s 1\n")]
    [InlineData("time,X*\n0 s,3\n0.3,4\n90 [s],1\n")]
    [InlineData("time,level,X*,tube\n0,h,3,L\n0.3,h,4,L\n90,h,1,M\n")]
    public void A_trace_is_converted(string text)
    {
        RecordedTrace trace = TraceFile.Parse(text);
        Assert.Equal([0, 0.3, 90], trace.Times);
        Assert.Equal([3, 4, 1], trace.Active());
    }

    [Theory]
    [InlineData("time,X*\n0,3\n1 m,4\n", ":3: column 1 (time): \"m\" is not a unit of time")]
    [InlineData("time,X*\n0,3\n1 min 30 s,4\n", ":3: column 1 (time): \"min 30 s\" is not a unit of time")]
    [InlineData("time,X*\n0,3\n1 000 s,4\n", ":3: column 1 (time): \"1 000 s\" is not a number")]
    [InlineData("time,X*\n0,3\n1e,4\n", ":3: column 1 (time): \"e\" is not a unit of time")]
    [InlineData("time,X*\n0,3\n1 (,4\n", ":3: column 1 (time): \"(\" is not a unit of time")]
    [InlineData("time,X*\n0 s,3 nM\n1 s,4 nM\n", ":2: column 2 (X*): \"nM\" is not a count of molecules")]
    [InlineData("time,X*\n0 s,3 AU\n1 s,4 AU\n", ":2: column 2 (X*): \"AU\" is not a count of molecules")]
    [InlineData("time,X*\n0,3\n1,4k\n", ":3: column 2 (X*): \"k\" is not a count of molecules")]
    [InlineData("time,X*\n0,3\n1,4 %\n", ":3: column 2 (X*): \"%\" is not a count of molecules")]
    [InlineData("time,X*,unit\n0,3,nM\n1,4,nM\n", ":2: column 2 (X*): \"nM\" is not a count of molecules")]
    [InlineData("time (min),X*\n0,3\n30 s,4\n", ":3: column 1 (time): this is in \"s\", and the heading says \"min\"")]
    [InlineData("time,X*\n0,3\n500 ms,4\n700,5\n", ":4: column 1 (time): \"700\" has no unit, and other rows are in")]
    [InlineData("time,X*\n0,3\n\"1,234 s\",4\n", ":3: column 1 (time): \"1,234 s\" could have a decimal mark or")]
    [InlineData("unit,time,X*\nms,0,3\nms,1,4\n", ": column 2 (time): this has no unit, and column 1 (unit) has")]
    public void A_trace_in_doubtful_units_is_refused(string text, string message) =>
        Assert.StartsWith($"trace{message}", Refusal(() => TraceFile.Parse(text).Active()), StringComparison.Ordinal);

    [Theory]
    [InlineData("time,low,high\n0 s,1/s,2 /s\n60 s,1/s,4 /s\n")]
    [InlineData("time,low,high\n0 min,60 1/min,2 Hz\n1 min,60 per min,240 molecules/min\n")]
    [InlineData("time,low,high\n0,1,120 /min\n60,1,240 /min\n")]
    [InlineData("time,low,unit,high,unit\n0,1,1/s,120,1/min\n60,1,1/s,240,1/min\n")]
    [InlineData("0 min 60 /min 2 /s\n1 min 60 /min 4 /s\n")]
    [InlineData("time,10 nM,20 nM,remark\n0,1,2,2nd try\n60,1,4,\n")]
    [InlineData("time,low,high\nmin,1/min,1e3/s\n0,60,0.002\n1,60,0.004\n")]
    [InlineData("symbol,time,rate\n0,0 s,1 /s\n0,1 min,1 /s\n1,0 s,2 /s\n1,1 min,240 /min\n")]
    public void A_channel_is_converted(string text)
    {
        ArrivalRate[] curves = ChannelFile.Load(scratch.Write("rates.csv", text));
        Assert.Equal([60, 180], curves.Select(curve => Math.Round(curve.Total, 9)));
    }

    [Theory]
    [InlineData("time,a,b\n0,1,2 cps\n60,1,4 cps\n", ":2: column 3 (b): \"cps\" is not a unit of rate")]
    [InlineData("time,a\n0,1 nM\n60,1 nM\n", ":2: column 2 (a): \"nM\" is not a unit of rate")]
    [InlineData("time,a\n0 min,1\n1 min,2\n", ": column 2 (a): time is not in seconds, so this needs its unit too")]
    [InlineData("time,a\n0,1 /min\n60,2\n", ":3: column 2 (a): \"2\" has no unit, and other rows are in \"/min\"")]
    [InlineData("symbol,time,rate\n0,0,1\n0 s,1,1\n", ":3: column 1 (symbol): \"0 s\" is not a number without a unit")]
    [InlineData("time,a,b,unit\n0,1,2,1/min\n9,1,2,1/min\n", ": column 2 (a): this has no unit, and column 4 (unit)")]
    public void A_channel_in_doubtful_units_is_refused(string text, string message)
    {
        string path = scratch.Write("rates.csv", text);
        Assert.StartsWith(path + message, Refusal(() => ChannelFile.Load(path)), StringComparison.Ordinal);
    }

    private static string Refusal(Func<object> read) => Assert.Throws<ScenarioException>(read).Message;
}
