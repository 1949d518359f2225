using MathNet.Numerics.Distributions;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Tests.Channel;
using MolLink.Tests.Detection;
using MolLink.Tests.Experiments;
using MolLink.Tests.Support;

namespace MolLink.Tests.Levels;

public class LevelTests
{
    private const string Four =
            "transmitter.release=[1/s,3/s,6/s,10/s] receiver.degradation=1/s decision.until=2s decision.every=2s",
        Uneven = " transmitter.priors=[0.5,0.1,0.15,0.25]";

    // Written out, so that the tests do not lean on the code's own.
    private static readonly string[] Labels = ["00", "01", "11", "10"];

    [Fact]
    public void The_limit_is_the_sum_over_every_count()
    {
        var random = new RandomStream(new(3, 0));
        for (int round = 0; round < 200; round++)
        {
            int symbols = 2 + (round % 3);
            double scale = Math.Pow(10, (3 * random.Uniform()) - 1);
            double[] means =
            [
                .. Enumerable
                    .Range(0, symbols)
                    .Select(symbol => symbol == 0 && round % 5 == 0 ? 0 : scale * random.Uniform())
                    .Order(),
            ];
            var alphabet = new Alphabet(symbols, [.. means.Select(_ => 0.01 + random.Uniform())]);
            double ser = 0,
                ber = 0;
            for (int count = 0; count < 400; count++)
            {
                double[] joint =
                [
                    .. means.Select(
                        (mean, symbol) =>
                            alphabet.Priors[symbol]
                            * (
                                mean > 0 ? Poisson.PMF(mean, count)
                                : count == 0 ? 1
                                : 0
                            )
                    ),
                ];
                ser += joint.Order().SkipLast(1).Sum();
                ber += Enumerable
                    .Range(symbols == 2 ? 1 : 0, symbols == 2 ? 1 : 2)
                    .Average(bit => "01".Min(value => joint.Where((_, symbol) => Labels[symbol][bit] == value).Sum()));
            }

            var regions = new CountRegions(means, alphabet);
            Links.AssertClose(ser, regions.SymbolErrorRate, 1e-8);
            Links.AssertClose(ber, regions.BitErrorRate, 1e-8);
            Assert.All(regions.Confusion.Chunk(symbols), row => Assert.Equal(1, row.Sum(), 1e-9));
        }
    }

    [Fact]
    public void On_off_keying_errs_only_when_nothing_arrives_and_the_prior_decides_before_that()
    {
        IReadOnlyList<ErrorRate> limit = Open(
                "transmitter.release=[0/s,1/s] transmitter.priors=[0.2,0.8] decision.until=4s"
            )
            .Ber(new() { Detectors = ["limit"] })["limit"];
        Assert.All(limit, rate => Links.AssertClose(Math.Min(0.2, 0.8 * Math.Exp(-rate.Time)), rate.Ber, 1e-9));
        Assert.Equal(Math.Log(0.25), limit[0].Threshold, 1e-12);
    }

    [Theory]
    [InlineData("")]
    [InlineData(Uneven)]
    public void A_receiver_that_counts_has_the_confusion_of_Poisson_counts(string priors)
    {
        const int Trials = 4000;
        double[] means = [2, 6, 12, 20],
            edges = [-1, 3, 8, 15, 200],
            shares = priors == "" ? [0.25, 0.25, 0.25, 0.25] : [0.5, 0.1, 0.15, 0.25];
        ErrorRate rate = Counter(priors, Threshold.MoleculeCounts(edges[1..4]))
            .Ber(new() { Trials = Trials, Detectors = ["circuit"] })["circuit"][^1];
        double ser = 0,
            ber = 0;
        for (int sent = 0; sent < 4; sent++)
        {
            for (int decided = 0; decided < 4; decided++)
            {
                double chance = Enumerable
                    .Range((int)edges[decided] + 1, (int)(edges[decided + 1] - edges[decided]))
                    .Sum(count => Poisson.PMF(means[sent], count));
                Assert.Equal(
                    chance,
                    rate.Confusion(sent, decided),
                    (4.5 * Math.Sqrt(chance / Trials)) + (1.0 / Trials)
                );
                ser += sent == decided ? 0 : shares[sent] * chance;
                ber +=
                    shares[sent]
                    * chance
                    * Labels[sent].Zip(Labels[decided]).Count(pair => pair.First != pair.Second)
                    / 2;
            }
        }

        Assert.Equal(ser, rate.Ser, rate.SerHigh - rate.SerLow);
        Assert.Equal(ber, rate.Ber, rate.High - rate.Low);
        Assert.InRange(rate.High - rate.Low, 0.002, 0.02);
    }

    [Fact]
    public void With_the_best_thresholds_it_reaches_the_limit_on_any_number_of_threads()
    {
        Link link = Counter(Uneven, Threshold.Best);
        ErrorRateResult result = link.Ber(new() { Trials = 4000, Threads = 1 });
        ErrorRate circuit = result["circuit"][^1];
        Assert.Equal(result["limit"][^1].Ber, circuit.Ber, circuit.High - circuit.Low);
        Assert.Equal(result.Rates, link.Ber(new() { Trials = 4000, Threads = 3 }).Rates);
    }

    [Fact]
    public void No_other_cuts_make_fewer_bit_errors()
    {
        var random = new RandomStream(new(5, 0));
        for (int round = 0; round < 100; round++)
        {
            var alphabet = new Alphabet(4, [.. Labels.Select(_ => 0.05 + random.Uniform())]);
            long[][] trials =
            [
                .. Enumerable.Range(0, 6).Select(_ => Labels.Select(_ => (long)(8 * random.Uniform())).ToArray()),
            ];
            double Errors(params int[] cuts) =>
                trials
                    .Select(
                        (row, bin) =>
                            row.Select(
                                    (count, sent) =>
                                        alphabet.Priors[sent]
                                        * count
                                        * Labels[sent]
                                            .Zip(Labels[cuts.Count(cut => bin >= cut)])
                                            .Count(pair => pair.First != pair.Second)
                                )
                                .Sum()
                    )
                    .Sum();
            IEnumerable<int> places = Enumerable.Range(0, 7);
            Assert.Equal(
                places.Min(a => places.Min(b => places.Min(c => Errors(a, b, c)))),
                Errors(BestCuts.Of(trials, alphabet)),
                1e-9
            );
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Exact_gives_the_posterior_of_a_filter_over_the_whole_lattice(int sent)
    {
        double[] releases = [0, 0.5, 1.6],
            priors = [0.5, 0.2, 0.3];
        Link link = SmallLattice.Open("transmitter.release=[0/s,0.5/s,1.6/s] transmitter.priors=[0.5,0.2,0.3]");
        Recording seen = link.Path(sent, 1);
        double[][] courses = link.Detector<Detector>("exact").Series(seen, Runs.Token);
        double[][] joint =
        [
            .. releases.Select(
                (release, symbol) =>
                    Array.ConvertAll(SmallLattice.Likelihoods(release, seen), value => priors[symbol] * value)
            ),
        ];
        for (int symbol = 0; symbol < 3; symbol++)
        {
            Paths.AssertClose(
                seen.Times.Select((_, time) => joint[symbol][time] / joint.Sum(row => row[time])),
                courses[1 + symbol],
                1e-3
            );
        }
    }

    [Theory]
    [InlineData(Four + Uneven)]
    [InlineData(Four + " transmitter.release=[2/s,8/s] transmitter.priors=[0.85,0.15]")]
    public void The_mean_posterior_error_of_exact_is_how_often_it_is_wrong(string settings)
    {
        const int Trials = 600;
        Link link = Open(settings + " design.H_M0=100nM");
        ErrorRateResult result = link.Ber(new() { Trials = Trials });
        (ErrorRate exact, IReadOnlyList<double> priors) = (result["exact"][^1], link.Scenario.Transmitter.Priors!);
        double[] wrong = [.. priors.Select((_, sent) => 1 - exact.Confusion(sent, sent))];
        double error = Math.Sqrt(
            priors.Zip(wrong, (prior, chance) => prior * prior * chance * (1 - chance) / Trials).Sum()
        );
        Assert.Equal(priors.Zip(wrong, (prior, chance) => prior * chance).Sum(), exact.Ser, 4 * error);
        Assert.True(exact.Low > result["limit"][^1].Ber && exact.SerLow > result["limit"][^1].Ser);
        Assert.Equal(1 - priors.Max(), result["exact"][0].Ser, 1e-9);
    }

    [Theory]
    [InlineData("ber four-levels --set decision.threshold=200", "a list of 3 rising thresholds")]
    [InlineData("ber four-levels --set decision.threshold=[1,2]", "4 symbols need 3")]
    [InlineData("ber four-levels --set decision.threshold=[1,3,2]", "above the one before")]
    [InlineData("ber four-levels --set decision.threshold=[1,2molecules,3]", "mixes ratios and counts")]
    [InlineData("ber four-levels --set transmitter.release=[1/s,3/s,2/s]", "from the weakest to the strongest")]
    [InlineData("ber on-off --set transmitter.priors=[0.5,0.6]", "add up to 1.1")]
    [InlineData("ber on-off --set transmitter.priors=[1,0]", "must be above 0")]
    [InlineData("design on-off --set design.levels=default", "such as design.levels = [")]
    [InlineData("simulate four-levels --symbol 4", "from 0 to 3")]
    [InlineData("simulate four-levels --symbol 4 --events", "from 0 to 3")]
    public void What_cannot_be_done_is_refused(string words, string reason) =>
        Assert.Contains(reason, Command.Refusal(words), StringComparison.Ordinal);

    [Fact]
    public void A_sweep_over_the_number_of_levels_saves_the_symbol_error_rate_and_the_confusion()
    {
        using var scratch = new Scratch();
        Command run = Command.Ok(
            "ber one-voxel --detectors limit --format csv --set decision.until=1s --sweep "
                + "transmitter.release=[1/s,9/s],[1/s,4/s,9/s] --out",
            scratch["out"]
        );
        Assert.EndsWith("threshold,ser,ser_low,ser_high,threshold2", run.Header, StringComparison.Ordinal);
        Assert.Equal(1 + (2 * 9), File.ReadAllLines(Path.Combine(scratch["out"], "confusion.csv")).Length);
    }

    private static Link Open(string settings) => new(Links.Load(settings, "one-voxel"));

    /// <summary>Its output is the number of arrivals.</summary>
    private static Link Counter(string priors, Threshold threshold)
    {
        using var scratch = new Scratch();
        string file = scratch.Write(
            "counter.toml",
            """
            [transmitter]
            kind = "poisson"
            voxel = [1, 1, 1]
            release = ["1 /s", "3 /s", "6 /s", "10 /s"]
            [medium]
            voxels = [1, 1, 1]
            voxel_width = "1 um"
            [receiver]
            voxel = [1, 1, 1]
            input = "K"
            output = "K + C"
            [reactions]
            "K -> C" = "1 /s"
            """
        );
        Scenario scenario = Links.Load("decision.until=2s decision.every=2s" + priors, file);
        return new(scenario with { Decision = scenario.Decision with { Threshold = threshold } });
    }
}
