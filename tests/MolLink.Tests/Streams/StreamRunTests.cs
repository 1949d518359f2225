using MolLink.Chemistry;
using MolLink.Simulation;
using MolLink.Simulation.Wide;
using MolLink.Studies;
using MolLink.Tests.Channel;
using MolLink.Tests.Experiments;
using MolLink.Tests.Support;
using MolLink.Trials;

namespace MolLink.Tests.Streams;

public class StreamRunTests
{
    [Fact]
    public void A_stream_of_one_repeated_symbol_is_that_symbol_lasting()
    {
        const string Shared = "medium.background=0.5/s decision.every=5s";
        var options = new SimulationOptions { Trials = 500 };
        Scenario scenario = Links.Load(
            $"{Shared} stream.reset=none stream.period=5s stream.length=6 stream.symbols=[1] decision.until=30s",
            "stream"
        );
        SimulationResult stream = new Link(scenario).Run(options),
            lasting = new Link(scenario with { Stream = null }).Run(options with { Symbol = 1 });
        foreach (string quantity in new[] { "K", "X*", "J*" })
        {
            (TimeCourse got, TimeCourse expected) = (stream[-1, quantity], lasting[1, quantity]);
            Assert.All(Enumerable.Range(1, 6), time =>
                Assert.Equal(
                    expected.Mean[time],
                    got.Mean[time],
                    4.5 * Math.Max(0.1, expected.StandardDeviation[time]) * Math.Sqrt(2.0 / 500)
                )
            );
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_reset_starts_a_conversion_afresh(bool wide)
    {
        Network network = new NetworkBuilder().Start("A", 100).React(["A"], ["B"], 0.5).Build();
        var plan = new SimulationPlan(network, [1, 2, 3, 5]) { Reset = new([false, true, false, false], [(1, [0])]) };
        RecordingTrial[] trials =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(index => new RecordingTrial(
                    new RandomKey(1, index),
                    plan,
                    [new("B", [1]), new("all", [0, 1])],
                    null
                )),
        ];
        (wide ? new WideSimulator(plan) : (ISimulator)new ScalarSimulator(plan)).Run(trials, Runs.Token);
        double[] sinceReset = [1, 2, 1, 3];
        Assert.All(Enumerable.Range(0, 4), time =>
            Assert.Equal(
                100 * (1 - Math.Exp(-0.5 * sinceReset[time])),
                trials.Average(trial => trial.Counts[0][time]),
                4 * 5 / Math.Sqrt(1000)
            )
        );
        Assert.All(trials, trial => Assert.Equal([100, 100, 100, 100], trial.Counts[1]));
    }

    [Theory]
    [InlineData("stream.reset=none stream.decide=rise")]
    [InlineData("stream.reset=none stream.decide=end")]
    [InlineData("stream.reset=ideal")]
    public void The_circuits_errors_are_those_of_its_simulated_traces(string settings)
    {
        var link = new Link(
            Links.Load(
                $"{settings} stream.period=20s stream.length=8 decision.every=20s decision.threshold=3molecules",
                "stream"
            )
        );
        SimulationResult traces = link.Run(new() { Trials = 20, Traces = 20 });
        int errors = traces[-1, "J*"]
            .Traces.Zip(traces[-1, "sent"].Traces, (output, sent) =>
                Enumerable
                    .Range(1, 8)
                    .Count(end =>
                        output[end] - (settings.Contains("rise", StringComparison.Ordinal) ? output[end - 1] : 0) > 3
                        != (sent[end] == 1)
                    )
            )
            .Sum();
        ErrorRate rate = link.Ber(new() { Trials = 20, Detectors = ["circuit"] })["circuit"].Single();
        Assert.Equal((errors, 160, 20), (rate.Errors, rate.Trials, rate.Time));
    }

    [Theory]
    [InlineData(0.05, 1, 40)]
    [InlineData(0.05, 30, 40)]
    [InlineData(0.3, 100, 8)]
    [InlineData(0.002, 10, 64)]
    [InlineData(0.005, 100, 64)]
    public void Intervals_cover_errors_that_come_in_bursts(double rate, double burst, int streams)
    {
        const int Length = 100,
            Repeats = 1000;
        var random = new RandomStream(new RandomKey(1, 0));
        int covered = 0;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            var groups = new (long Errors, long Bits)[streams];
            for (int stream = 0; stream < streams; stream++)
            {
                bool wrong = false;
                for (int slot = 0; slot < Length; slot++)
                {
                    wrong = slot == 0 || random.Uniform() < 1 / burst ? random.Uniform() < rate : wrong;
                    groups[stream] = (groups[stream].Errors + (wrong ? 1 : 0), Length);
                }
            }

            (double low, double high) = StreamInterval.OfErrors(groups, Length);
            covered += low <= rate && rate <= high ? 1 : 0;
        }

        Assert.InRange(covered, (0.95 * Repeats) - (3 * Math.Sqrt(0.95 * 0.05 * Repeats)), Repeats);
    }

    [Fact]
    public void On_off_keying_has_the_error_and_information_rates_of_a_Z_channel()
    {
        // Symbol 1 is missed when none of its molecules comes.
        double missed = Math.Exp(-2),
            information = Entropy((1 - missed) / 2) - (Entropy(missed) / 2);
        var link = new Link(Links.Load("transmitter.release=[0/s,1/s] stream.period=2s stream.length=20", "one-voxel"));
        ErrorRate[] rates =
        [
            .. Enumerable
                .Range(1, 200)
                .Select(seed =>
                    link.Ber(
                            new()
                            {
                                Trials = 32,
                                Seed = (ulong)seed,
                                Threads = 1,
                                Detectors = ["limit"],
                            }
                        )
                        .Rates.Single()
                ),
        ];
        Assert.All(rates, rate => Assert.Equal(0, rate.Errors0));
        Assert.InRange(rates.Count(rate => rate.Low <= missed / 2 && missed / 2 <= rate.High), 181, 200);
        Assert.InRange(
            rates.Count(rate =>
                rate.InformationRate!.Low <= 1800 * information && 1800 * information <= rate.InformationRate.High
            ),
            181,
            200
        );
        Assert.InRange(rates.Average(rate => rate.High - rate.Low), 0.03, 0.06);

        static double Entropy(double p) => -(p * Math.Log2(p)) - ((1 - p) * Math.Log2(1 - p));
    }

    [Fact]
    public void One_seed_gives_the_same_bytes_on_any_number_of_threads()
    {
        var link = new Link(
            Links.Load(
                "stream.length=3 stream.period=5s stream.memory=1 transmitter.release=[0/s,4/s,8/s,12/s] "
                    + "design.levels=[2,20]",
                "stream"
            )
        );
        string With(int threads) =>
            Runs.Bytes(
                link.Ber(
                    new()
                    {
                        Errors = 20,
                        Threads = threads,
                        Detectors = ["circuit", "exact", "limit"],
                    }
                )
            ) + Runs.Bytes(link.Ber(new() { Trials = 200, Threads = threads }));
        Assert.Equal(With(1), With(7));
    }

    [Theory]
    [InlineData("export stream", "stream.symbols")]
    [InlineData("simulate stream --symbol 1", "stream.symbols")]
    [InlineData("ber stream --set stream.symbols=[0,2]", "0 to 1")]
    [InlineData("ber stream --set stream.length=100001", "100000")]
    [InlineData("ber paper --set stream.length=10", "needs a period")]
    public void What_a_stream_cannot_do_is_refused(string words, string reason) =>
        Assert.Contains(reason, Command.Refusal(words), StringComparison.Ordinal);

    [Fact]
    public void Optimize_lowers_a_streams_error_rate_on_fresh_streams()
    {
        // The integrator is too slow to make any J* within a slot.
        var link = new Link(Links.Load("stream.period=30s stream.length=8 circuit.a3=1e-6/nM/s", "stream"));
        OptimizeResult result = link.Optimize(new() { Generations = 6, Trials = 1500 }, null, Runs.Token);
        OptimizeMeasurement measured = result.Measurements.Single();
        Assert.Equal(link.Scenario.Stream, result.Scenario.Stream);
        Assert.InRange(measured.Optimized.Single().High, measured.Limit.Single().Ber, measured.Start.Single().Low);
    }

    [Fact]
    public void Ber_saves_an_eye_diagram_and_a_scenario_that_repeats_it()
    {
        using var scratch = new Scratch();
        Command.Ok(
            "ber stream --trials 8 --set stream.symbols=[1,0,0] --set stream.length=6 --set stream.period=10s --out",
            scratch["first"]
        );
        Command.Ok("ber", Path.Combine(scratch["first"], "resolved.toml"), "--out", scratch["again"]);
        Assert.Equal(scratch.Files("first")["ber.csv"], scratch.Files("again")["ber.csv"]);
        Assert.Contains(
            "Time in the slot",
            File.ReadAllText(Path.Combine(scratch["first"], "eye.svg")),
            StringComparison.Ordinal
        );
    }
}
