using System.Globalization;
using MolLink.Formats.Toml;
using MolLink.Tests.Support;
using Tomlyn.Parsing;

namespace MolLink.Tests.Formats;

public class ScenarioFileTests
{
    [Fact]
    public void The_paper_reads_as_it_is_written()
    {
        var s = ScenarioFile.Load("paper");
        var cell = Assert.IsType<TranslationTransmitter>(s.Transmitter);
        Assert.Equal(
            ("paper", new Voxel(2, 3, 2), 0.1932, 0.1, 0.1, null),
            (s.Name, cell.Voxel, cell.Translation, cell.Degradation, cell.Encapsulation, cell.Duration)
        );
        Assert.Equal([20, 120], cell.Mrna);
        Assert.Equal(
            new Medium
            {
                Voxels = new(10, 10, 4),
                VoxelWidth = 1,
                Diffusion = 0.1,
                Escape = 0.02,
            },
            s.Medium
        );
        Assert.Equal(
            new Receiver
            {
                Voxel = new(7, 2, 3),
                Entry = 0.1,
                Degradation = 0.0202263,
            },
            s.Receiver
        );
        Assert.Equal([Amount.Molecules(12), Amount.Molecules(40)], s.Design.Levels!);
        Assert.Equal(new DesignInputs { HM0 = 1000 }, s.Design with { Levels = null });
        Assert.Equal(
            new CircuitConstants
            {
                XT = Amount.Molecules(60),
                D0 = 8,
                G0 = 8,
                K1 = 5,
                A3 = 1.2e-4,
                D3 = 100,
                K3 = 100,
                A4 = 1.2e-6,
                D4 = 1,
                K4 = 1,
                JT = Amount.Nanomolar(308),
                PTildeT = Amount.Nanomolar(50),
            },
            s.Circuit
        );
        Assert.Equal(new Decision(), s.Decision);
    }

    [Theory]
    [InlineData("paper", "scenarios/paper.toml")]
    [InlineData("one-voxel", "scenarios/one-voxel.toml")]
    [InlineData("lattice", "bench/lattice.toml")]
    public void Built_in_scenarios_have_the_values_of_the_reference(string name, string path) =>
        Assert.Equal(
            ScenarioFile.ToToml(ScenarioFile.Load(Reference.PathOf(path))),
            ScenarioFile.ToToml(ScenarioFile.Load(name))
        );

    [Fact]
    public void Every_built_in_scenario_is_strict_toml_and_valid()
    {
        Assert.Contains("paper", BuiltInScenarios.Names);
        Assert.All(BuiltInScenarios.Names, name =>
            Assert.False(SyntaxParser.Parse(BuiltInScenarios.Text(name)).HasErrors)
        );
        Assert.All(BuiltInScenarios.Names, name => ScenarioFile.Load(name));
        Assert.Contains(
            "ones are paper",
            Assert.Throws<ScenarioException>(() => ScenarioFile.Load("papre")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Any_scenario_is_written_as_strict_toml_that_reads_back_bit_for_bit()
    {
        var random = new Random(3);
        string[] names =
        [
            "\"",
            "\\",
            "\n",
            "\r",
            "\t",
            "\0",
            "\x7F",
            "'''",
            "“",
            "”",
            "#",
            "[run]",
            "=1+1",
            "<b>",
            "µ",
            "😀",
            " ",
            "\uFEFF",
            "\uFFFD",
            "\u2028",
            "default",
        ];
        for (int i = 0; i < 200; i++)
        {
            var written = AnyScenario(random) with { Name = string.Concat(random.GetItems(names, random.Next(6))) };
            string toml = ScenarioFile.ToToml(written);
            Assert.False(SyntaxParser.Parse(toml).HasErrors, toml);
            var read = ScenarioFile.Parse(toml);
            Assert.Equal(Symbols(written), Symbols(read));
            Assert.Equal(written.Design.Levels, read.Design.Levels);
            Assert.Equal(WithoutLists(written), WithoutLists(read));
        }
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("cs-CZ")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void The_locale_changes_nothing(string culture)
    {
        static string Work() =>
            ScenarioFile.ToToml(
                ScenarioFile.Load("paper", "MEDIUM.DIFFUSION=1.5e-3 um^2/MIN", "decision.threshold=-1.5")
            ) + Assert.Throws<ScenarioException>(() => ScenarioFile.Load("paper", "decision.every=0.0005s")).Message;
        string expected = Work();
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            Assert.Equal(expected, Work());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void The_run_table_reads_back()
    {
        var run = new RunSettings
        {
            Seed = ulong.MaxValue,
            Trials = 2000,
            Errors = 100,
            Method = "rdme",
            Detectors = ["circuit", "limit"],
            Version = "0.1.0",
        };
        var read = ScenarioDocument.Parse(ScenarioFile.ToToml(ScenarioFile.Load("paper"), run)).Run;
        Assert.Equal(run.Detectors, read.Detectors);
        Assert.Equal(run with { Detectors = null }, read with { Detectors = null });
        Assert.Equal(new RunSettings(), ScenarioDocument.Open("paper").Run);
        Assert.Equal(
            new RunSettings { Seed = 9007199254740993, Trials = 100_000 },
            ScenarioDocument.Parse("[run]\nseed = 9007199254740993\ntrials = 1e5").Run
        );
    }

    [Fact]
    public void The_manual_names_every_key_and_its_example_reads()
    {
        string manual = File.ReadAllText(Path.Combine(Outside.Repository, "docs", "scenarios.md"));
        foreach (string key in ScenarioKeys.All.Select(key => key.Name).Concat(RunSettings.Keys))
        {
            string heading = ScenarioKey.TableOf(key) is { Length: > 0 } table ? $"### `[{table}]`" : "### Above";
            Assert.Contains(
                $"`{ScenarioKey.LeafOf(key)}`",
                manual.Split(heading)[1].Split("\n##")[0],
                StringComparison.Ordinal
            );
        }

        Assert.Equal(0.025, ScenarioFile.Parse(manual.Split("```toml")[1].Split("```")[0]).Receiver.Degradation);
    }

    private static IReadOnlyList<double> Symbols(Scenario s) =>
        s.Transmitter is PoissonTransmitter source ? source.Release : ((TranslationTransmitter)s.Transmitter).Mrna;

    private static Scenario WithoutLists(Scenario s) =>
        s with
        {
            Transmitter = s.Transmitter is PoissonTransmitter source
                ? source with
                {
                    Release = null!,
                }
                : (TranslationTransmitter)s.Transmitter with
                {
                    Mrna = null!,
                },
            Design = s.Design with { Levels = null },
        };

    private static Scenario AnyScenario(Random random)
    {
        bool Coin() => random.Next(2) == 0;
        double Any() => Math.Pow(10, (12 * random.NextDouble()) - 8);
        Amount AnyAmount() => Coin() ? Amount.Molecules(1 + Any()) : Amount.Nanomolar(2 + Any());
        var circuit = CircuitKey.All.Aggregate(new CircuitConstants(), (c, key) =>
            Coin() ? c : key.With(c, AnyAmount())
        );
        return new()
        {
            Transmitter = Coin()
                ? new PoissonTransmitter
                {
                    Voxel = new(1, 2, 3),
                    Release = [Any(), 0],
                    Duration = Any(),
                }
                : new TranslationTransmitter
                {
                    Voxel = new(3, 2, 1),
                    Mrna = [Any(), Any()],
                    Translation = Any(),
                    Degradation = Any(),
                    Encapsulation = Any(),
                },
            Medium = new()
            {
                Voxels = new(4, 5, 6),
                VoxelWidth = 1 + random.NextDouble(),
                Diffusion = Any(),
                Escape = Any(),
                Start = (MediumStart)random.Next(2),
            },
            Receiver = new()
            {
                Voxel = new(4, 1, 6),
                Entry = Any(),
                Degradation = Any(),
                BackEnd = Coin(),
            },
            Design = new()
            {
                Levels = Coin() ? null : [AnyAmount(), AnyAmount()],
                HM0 = circuit.A0 is null && Coin() ? Any() : null,
                Gamma = circuit.GMinus is null && Coin() ? Any() : null,
                Kappa = (KappaForm)random.Next(2),
                Fill = random.NextDouble(),
            },
            Circuit = circuit,
            Decision = new()
            {
                Threshold =
                    Coin() ? Threshold.Best
                    : Coin() ? Threshold.Molecules(Any())
                    : Threshold.LogLikelihoodRatio(-Any()),
                Until = Any(),
                Every = 1 + Any(),
            },
        };
    }
}
