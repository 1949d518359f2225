using MolLink.Channels;
using MolLink.Tests.Support;

namespace MolLink.Tests.Formats;

/// <summary>What headings and comments say of a column is applied, warned of or refused.</summary>
public sealed class CsvHeadingTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<string> notices = [];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("rate#_per_min", 1 / 60.0)]
    [InlineData("rate# per min", 1 / 60.0)]
    [InlineData("rate#/min", 1 / 60.0)]
    [InlineData("rate_#/min", 1 / 60.0)]
    [InlineData("rate_#_per_minute", 1 / 60.0)]
    [InlineData("rate# 1/min", 1 / 60.0)]
    [InlineData("rate#_min-1", 1 / 60.0)]
    [InlineData("rate#.per.min", 1 / 60.0)]
    [InlineData("Rate#PerMin", 1 / 60.0)]
    [InlineData("RATE#_PER_MIN", 1 / 60.0)]
    [InlineData("arrival_rate#_molecules_per_min", 1 / 60.0)]
    [InlineData("symbol_#_per_min", 1 / 60.0)]
    [InlineData("flux#_per_h", 1 / 3600.0)]
    [InlineData("rate#_kHz", 1000)]
    [InlineData("rate#kHz", 1000)]
    [InlineData("rate# in kHz", 1000)]
    [InlineData("rate#_per_ms", 1000)]
    [InlineData("rate#_1e3/s", 1000)]
    [InlineData("rate#_kHz (kHz)", 1000)]
    [InlineData("rate#_Hz", 1)]
    public void A_unit_without_brackets_is_converted_and_the_number_still_names_the_symbol(string heading, double size)
    {
        string header = $"time_ms,{heading.Replace('#', '1')},{heading.Replace('#', '0')}";
        double[] totals = Totals($"{header}\n0,4,1\n10000,4,1\n");

        Assert.Equal([Math.Round(10 * size, 9), Math.Round(40 * size, 9)], totals);
        Assert.Empty(notices);
    }

    [Theory]
    [InlineData("time,low_per_min,high/s\n0,60,4\n10,60,4\n")]
    [InlineData("symbol,time,rate_per_min,day\n0,0,60,7\n0,10,60,7\n1,0,240,7\n1,10,240,7\n")]
    public void Any_column_of_rates_may_carry_its_unit(string text)
    {
        Assert.Equal([10, 40], Totals(text));
        Assert.Empty(notices);
    }

    [Theory]
    [InlineData("rate0_per_frame", "\"per frame\" is not a unit of rate")]
    [InlineData("rate0_cpm", "\"cpm\" is not a unit of rate")]
    [InlineData("rate0_nM_per_s", "\"nM per s\" is not a unit of rate")]
    [InlineData("rate0_MHz", "\"MHz\" is not a unit of rate")]
    [InlineData("rate0 (MHz)", "\"MHz\" is not a unit of rate")]
    [InlineData("rate0_per_min (1/s)", "the name says \"per min\", and its unit is \"1/s\"")]
    public void A_unit_that_cannot_be_applied_is_refused(string heading, string message) =>
        Assert.Contains(message, Refusal($"time,{heading},rate1\n0,1,4\n10,1,4\n"), StringComparison.Ordinal);

    [Theory]
    [InlineData("time,low,high", 0)]
    [InlineData("time,min,max", 0)]
    [InlineData("time,rate_min,rate_max", 0)]
    [InlineData("time,stim_1Hz,stim_5Hz", 0)]
    [InlineData("time,stim_1_kHz,stim_5_kHz", 2)]
    [InlineData("time,rate_1kHz,rate_5kHz", 2)]
    [InlineData("time,rate0_min,rate1_min", 2)]
    [InlineData("time,rate0,temp", 1)]
    public void Other_headings_are_read_by_position_with_a_warning_where_in_doubt(string header, int warnings)
    {
        Assert.Equal([10, 40], Totals($"{header}\n0,1,4\n10,1,4\n"));
        Assert.Equal(warnings, notices.Count);
    }

    [Theory]
    [InlineData("time,a,b,c\n0,1,4,9\n10,1,4,9\n")]
    [InlineData("time,rate2,rate0,rate1\n0,9,1,4\n10,9,1,4\n")]
    public void Three_columns_of_rates_are_three_symbols(string text)
    {
        Assert.Equal([10, 40, 90], Totals(text));
        Assert.Empty(notices);
    }

    [Theory]
    [InlineData("sample,time,rate0,rate1\n0,0,1,4\n1,10,1,4\n", "column 1 (sample)")]
    [InlineData("time,rate0,rate1,temp\n0,1,4,25\n10,1,4,25\n", "column 4 (temp)")]
    [InlineData("time,rate1/min,temp (C),rate0/min\n0,240,-5,60\n10,240,-5,60\n", "column 3 (temp)")]
    [InlineData("time,rate0,rate0_sd,rate1\n0,1,2,4\n10,1,2,4\n", "column 3 (rate0_sd)")]
    [InlineData("time,rate_low,rate_high,pH\n0,1,4,7\n10,1,4,7\n", "column 4 (pH)")]
    public void Beside_named_rates_other_numbers_are_skipped_by_name(string text, string column)
    {
        Assert.Equal([10, 40], Totals(text));
        Assert.StartsWith($"{column} of channel.file is skipped", Assert.Single(notices), StringComparison.Ordinal);
    }

    [Fact]
    public void One_named_rate_is_a_whole_impulse_response()
    {
        Assert.Equal([10], Totals("time,temp,rate\n0,25,1\n10,25,1\n", fewest: 1));
        Assert.Single(notices);
    }

    [Theory]
    [InlineData("# time unit: ms", "ms")]
    [InlineData("# time_unit=ms", "ms")]
    [InlineData("% All times are in minutes.", "minutes")]
    [InlineData("// t [min]", "min")]
    [InlineData("# unit of time: h", "h")]
    [InlineData("# units: ms, 1/s", "ms")]
    [InlineData("Time unit,ms", "ms")]
    public void A_unit_of_time_above_the_header_is_refused_until_the_heading_has_one(string note, string unit)
    {
        string message =
            $":2: this line says \"{unit}\", and column 1 (time) has no unit; "
            + $"put its unit in its heading, as in \"time ({unit})\"";
        string trace = $"# run 7\n{note}\ntime,X*\n0,1\n10,2\n";

        Assert.EndsWith(message, Refusal($"# run 7\n{note}\ntime,a,b\n0,1,4\n10,1,4\n"), StringComparison.Ordinal);
        Assert.Equal("trace" + message, Assert.Throws<ScenarioException>(() => TraceFile.Parse(trace)).Message);
        Assert.Equal([10, 40], Totals($"{note}\ntime (ms),a (1/s),b (1/s)\n0,1,4\n10000,1,4\n"));
    }

    [Theory]
    [InlineData("# rates in 1/min\ntime,a,b", "1/min")]
    [InlineData("# rate unit: kHz\ntime,a,b", "kHz")]
    [InlineData("# rates per minute\ntime,a,b", "per minute")]
    [InlineData("# time in ms", "ms")]
    public void So_is_a_unit_of_rate_or_one_above_a_table_without_a_header(string top, string unit) =>
        Assert.Contains($":1: this line says \"{unit}\"", Refusal($"{top}\n0,1,4\n10,1,4\n"), StringComparison.Ordinal);

    [Theory]
    [InlineData("# time unit: s")]
    [InlineData("# exposure time: 5 ms")]
    [InlineData("# exposure time (ms): 5")]
    [InlineData("# sampling rate: 5 kHz")]
    [InlineData("# sampling rate in kHz")]
    [InlineData("# time of day: noon")]
    public void Other_comments_change_nothing(string note) =>
        Assert.Equal([10, 40], Totals($"{note}\ntime,rate0,rate1\n0,1,4\n10,1,4\n"));

    private double[] Totals(string text, int fewest = 2) =>
        [.. ChannelFile.Load(scratch.Write("a.csv", text), fewest, notices).Select(rate => Math.Round(rate.Total, 9))];

    private string Refusal(string text) => Assert.Throws<ScenarioException>(() => Totals(text)).Message;
}
