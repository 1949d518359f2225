using System.Globalization;
using System.Text;
using MolLink.Channels;
using MolLink.Tests.Support;
using static MolLink.Tests.Channel.Links;

namespace MolLink.Tests.Channel;

public sealed class MeasuredChannelTests : IDisposable
{
    private const string Clean = "time,low,high\n0,0,0\n30,0.5,2.5\n60,1,4\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("media/flow")]
    [InlineData("media/decay --set transmitter.duration=10s")]
    [InlineData("media/walls --set medium.start=steady")]
    public void ALatticesOwnOutputGivesTheSameErrorRates(string lattice)
    {
        string link =
            $"{lattice} --set decision.until=20s --set decision.every=1s --set design.levels=[12,40] --format csv";
        string file = scratch.Write("own.csv", Command.Ok($"channel {link}").Out),
            ber = $"ber {link} --detectors limit,exact,circuit --trials 600";
        Dictionary<string, string>[] walked = Command.Ok(ber).Rows,
            read = Command.Ok($"{ber} --set channel.kind=arrival_rate --set", $"channel.file={file}").Rows;
        Assert.Equal(3 * 21, read.Length);
        foreach ((Dictionary<string, string> one, Dictionary<string, string> other) in walked.Zip(read))
        {
            // The two runs draw other arrivals, so only the limit can agree digit for digit.
            double rate = Number(one["ber"]),
                mean = (rate + Number(other["ber"])) / 2;
            Assert.Equal(
                rate,
                Number(other["ber"]),
                one["detector"] == "limit" ? 1e-8 * rate : 4.5 * Math.Sqrt(mean * (1 - mean) / 600)
            );
        }
    }

    [Theory]
    [InlineData("paper", "")]
    [InlineData("paper", "transmitter.duration=5s medium.start=steady")]
    [InlineData("lattice", "transmitter.duration=5s medium.background=0.5/s")]
    public void ALatticesImpulseResponseGivesItsRatesAndPulses(string name, string settings)
    {
        const double Brief = 1e-5;
        ArrivalRate impulse = Open(Small, "lattice").Pulse(0, Brief, 300);
        IEnumerable<double> times = Enumerable.Range(0, 15_000).Select(row => row * 0.02);
        string file = scratch.Write(
            "h.csv",
            string.Concat(times.Select(time => FormattableString.Invariant($"{time},{impulse.At(time) / Brief}\n")))
        );
        Scenario scenario = Load($"{Small} {settings}", name);
        LinkChannel lattice = Open(scenario),
            measured = ChannelCatalog.Open(
                scenario with
                {
                    Channel = new() { File = file, Kind = Measurement.ImpulseResponse },
                },
                new(),
                TestContext.Current.CancellationToken
            );
        AssertClose(lattice.Level(1), measured.Level(1), 1e-3);
        foreach (double time in new[] { 3, 7.77, 20 })
        {
            AssertClose(lattice.Rate(1).At(time), measured.Rate(1).At(time), 1e-3);
            AssertClose(lattice.Pulse(0, 2, 20).Arrivals(time), measured.Pulse(0, 2, 20).Arrivals(time), 1e-3);
        }
    }

    [Theory]
    [InlineData("Run 4\r\n\r\nTime;low;high\r\n0;0;0\r\n30;0,5;2,5\r\n\r\n60;1;4\r\n", "utf-16")]
    [InlineData("t (min)\tlow (1/min)\thigh (molecules/min)\n0\t0\t0\n0.5\t30\t150\n1\t60\t240\n", "utf-8")]
    [InlineData("time (µs),low (/s),high (/s)\n0,0,0\n3e7,0.5,2.5\n6e7,1,4\n", "latin1")]
    [InlineData("rate1,time,rate0,Remarks\n0,0,0,start\n2.5,30,0.5,\n4,60,1,checked\n", "utf-8")]
    [InlineData("0 0 0\n30 0.5 2.5\n60 1 4", "ascii")]
    [InlineData(",time,low,high\n0,0,0,0\n1,30,0.5,2.5\n2,60,1,4\n", "utf-8")]
    [InlineData("time,symbol,Arrival rate\n0,1,0\n0,0,0\n30,1,2.5\n30,0,0.5\n60,1,4\n60,0,1\n", "utf-8")]
    public void AFileAsPeopleSaveItReadsLikeTheCleanOne(string text, string encoding)
    {
        string link = Scenario(Clean),
            clean = Command.Ok("channel --format csv", link).Out;
        Assert.Contains("\n1,60,4,135,", clean, StringComparison.Ordinal);
        File.WriteAllText(scratch["rates.csv"], text, Encoding.GetEncoding(encoding));
        Assert.Equal(clean, Command.Ok("channel --format csv", link).Out);
    }

    [Theory]
    [InlineData("time,a,b\n0,0,0\n60,-1,4\n", "rates.csv:3")]
    [InlineData("time,a,b\n0,0,0\n70,1,4\n60,1,4\n", "in order of time")]
    [InlineData("time,a,b\n0,0,0\n50,1,4\n", "past the end")]
    [InlineData("time,a,b\n60,1,4\n", "two times")]
    [InlineData("time (ms),a,b\n0,0,0\n60000,1,4\n", "needs its unit")]
    [InlineData("time,a (nM),b (nM)\n0,0,0\n60,1,4\n", "not a unit of rate")]
    [InlineData("symbol,time,rate\n1,0,0\n1,60,1\n2,0,0\n2,60,4\n", "count from 0")]
    [InlineData("time,a\n0,0\n60,1\n", "rates for 1 symbol")]
    public void ABadFileIsRefusedWithItsCause(string text, string cause) =>
        Assert.Contains(cause, Command.Refusal("channel", Scenario(text)), StringComparison.Ordinal);

    [Fact]
    public void WhatNeedsMoreThanRatesSaysSo()
    {
        string link = Scenario(Clean);
        Assert.Equal(Command.Ok("design", link).Out, Command.Ok("design --set stream.period=1s", link).Out);
        Assert.Contains("has none", Command.Refusal("ber --method rdme", link), StringComparison.Ordinal);
        Assert.Contains(
            "impulse_response",
            Command.Refusal("ber --set stream.period=1s", link),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "would replace",
            Command.Refusal(
                "channel",
                link,
                "--set",
                $"channel.file={scratch.Write("channel.csv", Clean)}",
                "--out",
                scratch.Folder
            ),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TheOutputFolderRepeatsARunWithoutTheOriginal()
    {
        string first = Command.Ok("ber --trials 50 --format csv", Scenario(Clean), "--out", scratch["out"]).Out;
        File.Delete(scratch["rates.csv"]);
        Directory.Move(scratch["out"], scratch["moved"]);
        Assert.Equal(first, Command.Ok("ber --format csv", scratch["moved/resolved.toml"]).Out);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string Scenario(string csv)
    {
        scratch.Write("rates.csv", csv);
        return scratch.Write(
            "link.toml",
            """
            channel = { file = "rates.csv", kind = "arrival_rate" }
            medium.voxel_width = "1 um"
            receiver.degradation = "0.1 /s"
            decision = { until = "60 s", every = "10 s" }
            """
        );
    }
}
