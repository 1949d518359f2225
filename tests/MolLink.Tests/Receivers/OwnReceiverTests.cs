using MolLink.Receivers;
using MolLink.Tests.Support;
using static MolLink.Tests.Receivers.OwnLink;

namespace MolLink.Tests.Receivers;

public class OwnReceiverTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public void The_papers_receiver_written_out_is_the_same_network()
    {
        IReceiver built = new Link(ScenarioFile.Load("paper")).Model(Stop).Receiver,
            written = new Link(ScenarioFile.Load("paper-reactions")).Model(Stop).Receiver;
        Assert.Equal(built.Network.Species.OrderBy(one => one.Name), written.Network.Species.OrderBy(one => one.Name));
        Assert.Equal(Sums(built), Sums(written));
        Dictionary<string, double> rates = written.Network.Reactions.ToDictionary(
            reaction => reaction.Name,
            reaction => reaction.Rate
        );
        Assert.Equal(built.Network.Reactions.Count, rates.Count);
        Assert.All(built.Network.Reactions, reaction => Assert.Equal(1, rates[reaction.Name] / reaction.Rate, 1e-9));

        static IEnumerable<string> Sums(IReceiver receiver) =>
            receiver.Observables.Select(sum =>
                $"{sum.Name} = "
                + $"{string.Join(" + ", sum.Species.Select(index => receiver.Network.Species[index].Name).Order())}"
            );
    }

    [Fact]
    public void The_papers_receiver_written_out_has_the_built_in_error_rates()
    {
        ErrorRateResult Rates(string name, ulong seed) =>
            new Link(ScenarioFile.Load(name, "decision.every=50s")).ErrorRates(
                new() { Trials = 1_500, Seed = seed },
                null,
                Stop
            );
        ErrorRateResult built = Rates("paper", 1),
            written = Rates("paper-reactions", 2);
        Assert.Equal(built.Engine, written.Engine);
        Assert.Equal(built["limit"], written["limit"]);
        Assert.Contains(written["circuit"], rate => rate.Ber is > 0.05 and < 0.3);
        Assert.All(built["circuit"].Zip(written["circuit"]), pair =>
            Reference.AssertErrorRate(new(null, pair.First.Time, "", pair.First.Ber, 0, pair.First.Trials), pair.Second)
        );
    }

    [Theory]
    [InlineData("'2 A -> B' = '1e3 /(nM s)'", "9", 1)]
    [InlineData("'2 A -> B' = '1e3 /(nM s)'", "1", 1)]
    [InlineData("'A -> B' = '0 /s'", "'16.6 nM'", 10)]
    [InlineData("'A -> B' = '0 /s'", "0.3", 0)]
    [InlineData("'A -> 0' = '1e3 /s'", "50", 0)]
    [InlineData("'A + B -> B' = '1e3 /(molecule s)'", "20000001", 20_000_001)]
    public void A_count_ends_where_chemistry_says(string reaction, string start, double end)
    {
        TimeCourse course = Run(Reactions($"{reaction}\n[initial]\nA = {start}"), 0, 20)[0, "A"];
        Assert.Equal((end, 0), (course.Mean[^1], course.StandardDeviation[^1]));
    }

    [Theory]
    [InlineData("0.15 /(nM s)", 1, 0.15 / 0.602214076)]
    [InlineData("0.15 /(nM s)", 2, 0.075 / 0.602214076)]
    [InlineData("0.15 um^3/s", 2, 0.075)]
    [InlineData("0.15 /(molecule s)", 2, 0.15)]
    public void A_pair_reacts_at_twice_its_constant_over_the_volume(string rate, double volume, double constant) =>
        AssertMean(
            1 - Math.Exp(-2 * constant * 2),
            Run(
                Reactions($"'2 A -> B' = '{rate}'\n[initial]\nA = 2"),
                0,
                10_000,
                FormattableString.Invariant($"medium.voxel_width={Math.Cbrt(volume)}um")
            ),
            "B"
        );

    [Fact]
    public void Sources_large_counts_and_rates_far_apart_keep_their_means()
    {
        SimulationResult result = Run(
            Reactions(
                "'-> A' = '3 /s'\n'-> S' = '5 nM/s'\n'B + C -> B + C + D' = '1e-9 /(molecule "
                    + "s)'\n[initial]\nB = 1e5\nC = 1e5"
            ),
            0,
            4_000
        );
        AssertMean(6, result, "A");
        AssertMean(6.02214076, result, "S");
        AssertMean(20, result, "D");
        AssertMean(
            100 / Math.E,
            Run(
                Reactions("'B -> A' = '1e9 /s'\n'A ->' = '1e-7 /s'\n[initial]\nB = 100"),
                0,
                4_000,
                "decision.until=1e7s",
                "decision.every=1e7s"
            ),
            "A"
        );
    }

    [Fact]
    public void No_name_is_taken_for_another()
    {
        string[] names = ["S", "Sa", "s", "X", "XK", "E", "e1", "default", "output", "X*", "X*-Y*", "a.b"];
        string tables =
            string.Concat(names.Select(name => $"'{name} -> A' = 'default'\n"))
            + "[constants]\ndefault = '0 /s'\n[initial]\n"
            + string.Concat(names.Select((name, i) => $"'{name}' = {i + 1}\n"));
        SimulationResult result = Run(
            ScenarioFile.ToToml(ScenarioFile.Parse(Reactions(tables), "receiver.output=S + 2 Sa")),
            0,
            1
        );
        Assert.Equal(Enumerable.Range(1, names.Length), names.Select(name => (int)result[0, name].Mean[^1]));
        Assert.Equal(5, result.Courses[^1].Mean[^1]);
    }

    [Theory]
    [InlineData(ChannelMethod.Arrivals)]
    [InlineData(ChannelMethod.Rdme)]
    public void A_receiver_that_keeps_every_arrival_meets_the_limit(ChannelMethod method)
    {
        Scenario scenario = ScenarioFile.Parse(
            Reactions("'A -> B' = '1 /s'"),
            "receiver.output=A + B",
            "transmitter.release=[2/s, 5/s]",
            "decision.threshold=6 molecules"
        );
        ErrorRateResult result = new Link(scenario).ErrorRates(new() { Trials = 4_000, Method = method }, null, Stop);
        double expected =
            (1 - MathNet.Numerics.Distributions.Poisson.CDF(4, 6) + MathNet.Numerics.Distributions.Poisson.CDF(10, 6))
            / 2;
        Assert.Equal(expected, result["limit"][^1].Ber, 1e-12);
        Assert.Equal(expected, result["circuit"][^1].Ber, Reference.StandardErrors * Math.Sqrt(expected / 8_000));
    }

    [Fact]
    public void A_steady_start_holds_the_input_at_the_level_of_its_degradation()
    {
        AssertMean(
            10,
            Run(Reactions("'A -> A + B' = '1 /s'"), 1, 4_000, "medium.start=steady", "receiver.degradation=0.5/s"),
            "A"
        );
        Assert.Equal(
            "medium.start",
            Assert.Throws<ScenarioException>(() => Run(Reactions("'A ->' = '1 /s'"), 1, 1, "medium.start=steady")).Key
        );
    }

    [Theory]
    [InlineData("ber ligand-receptor --detectors kappa", "use circuit, which reads receiver.output, or limit")]
    [InlineData("simulate ligand-receptor --detectors exact", "a receiver of its own")]
    [InlineData("reproduce ligand-receptor", "use ber or simulate")]
    [InlineData("decode ligand-receptor trace.csv --detectors exact", "a receiver of its own")]
    [InlineData("ber ligand-receptor --set decision.threshold=200", "needs receiver.output_scale")]
    [InlineData("ber ligand-receptor --set receiver.back_end=true", "belongs to the paper's circuit")]
    [InlineData("ber ligand-receptor --set constants.kon=1/s", "the nearest is k_on")]
    [InlineData("ber ligand-receptor --set initial.r=default", "no such entry")]
    [InlineData("ber paper --set initial.K=1", "belongs to the paper's circuit")]
    [InlineData("simulate ligand-receptor --events --set report.time=L", "the results use the name \"time\"")]
    [InlineData(
        "simulate ligand-receptor --detectors circuit --set report.circuit=L",
        "the results use the name \"circuit\""
    )]
    public void What_does_not_fit_is_refused(string command, string reason) =>
        Assert.Contains(reason, Command.Refusal(command), StringComparison.Ordinal);

    [Fact]
    public void A_saved_sweep_repeats_and_events_follow_the_reactions()
    {
        using var scratch = new Scratch();
        const string Sweep = "--sweep constants.k_make=0.1/s,1/s --format csv";
        Command first = Command.Ok(
            $"ber ligand-receptor --trials 50 --set decision.until=200s --set initial.C=0.3 {Sweep} --out",
            scratch["out"]
        );
        Assert.Contains("initial.C: 0.3 molecules is rounded to 0", first.Error, StringComparison.Ordinal);
        Assert.Equal(first.Out, Command.Ok($"ber {Sweep}", scratch["out/resolved.toml"]).Out);

        var rows = Command.Ok("simulate ligand-receptor --events --set decision.until=200s --format csv").Rows;
        Assert.Contains(rows, row => row["reaction"] == "L + R -> C");
        Assert.Equal(
            $"{rows.Count(row => row["reaction"] == "C -> C + P") - rows.Count(row => row["reaction"] == "P ->")}",
            rows[^1]["P"]
        );
    }

    [Fact]
    public void The_manuals_example_is_the_receiver_that_code_can_build()
    {
        Scenario read = ScenarioFile.Parse(
            File.ReadAllText(Path.Combine(Outside.Repository, "docs", "receivers.md")).Split("```toml")[1].Split("```")[
                0
            ]
        );
        var typed = new ReceiverNetwork
        {
            Input = "L",
            Output = "C",
            Reactions =
            [
                new("L+R<->C", ReactionRate.Named("k_on"), ReactionRate.PerSecond(0.5)),
                new("L ->", ReactionRate.PerSecond(0.1)),
            ],
            Constants = new Dictionary<string, ReactionRate> { ["k_on"] = ReactionRate.Nanomolar(0.005, 2) },
            Initial = new Dictionary<string, Amount> { ["R"] = Amount.Nanomolar(100) },
        };
        Assert.Equal(
            ScenarioFile.ToToml(read),
            ScenarioFile.ToToml(read with { Receiver = read.Receiver with { Network = typed } })
        );
        Assert.Equal(
            "circuit",
            Assert.Throws<ScenarioException>(() => new Link(read with { Circuit = new() { D0 = 1 } })).Key
        );
    }
}
