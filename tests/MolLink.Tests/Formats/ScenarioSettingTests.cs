using MolLink.Formats.Toml;

namespace MolLink.Tests.Formats;

public class ScenarioSettingTests
{
    [Fact]
    public void A_setting_is_toml_or_bare_text_and_the_later_one_stands()
    {
        var s = ScenarioFile.Load(
            "paper",
            "design.H_M0=1nM",
            "design.h_m0=333nM",
            "decision.until = \"300 s\"",
            "decision.threshold=best",
            "transmitter.mrna=[40,100]",
            "design.levels=default",
            "name=a=b #1"
        );
        Assert.Equal(
            (333, 300, Threshold.Best, null, "a=b #1"),
            (s.Design.HM0, s.Decision.Until, s.Decision.Threshold, s.Design.Levels, s.Name)
        );
        Assert.Equal([40, 100], Assert.IsType<TranslationTransmitter>(s.Transmitter).Mrna);
        Assert.Equal(
            Threshold.Molecules(7),
            ScenarioFile.Load("paper", "decision.threshold=7 molecules").Decision.Threshold
        );
    }

    [Fact]
    public void A_setting_wins_over_the_rival_key_of_the_file()
    {
        var constants = ScenarioFile.Load("paper", "circuit.a0=0.02/nM/s", "circuit.g_minus=1/s");
        Assert.Equal(
            (0.02, 1, null, null),
            (constants.Circuit.A0, constants.Circuit.GMinus, constants.Design.HM0, constants.Design.Gamma)
        );
        var inputs = ScenarioFile.Load("lattice", "design.H_M0=2uM", "design.gamma=optimal");
        Assert.Equal(
            (null, null, 2000, null),
            (inputs.Circuit.A0, inputs.Circuit.GMinus, inputs.Design.HM0, inputs.Design.Gamma)
        );
        Assert.Throws<ScenarioException>(() => ScenarioFile.Load("paper", "circuit.a0=0.02/nM/s", "design.H_M0=2uM"));
    }

    [Fact]
    public void Switching_the_kind_drops_the_keys_of_the_other()
    {
        var s = ScenarioFile.Load("paper", "transmitter.release=[6/s,20/s]", "transmitter.kind=poisson");
        Assert.Equal([6, 20], Assert.IsType<PoissonTransmitter>(s.Transmitter).Release);
        Assert.Equal(new(2, 3, 2), s.Transmitter.Voxel);
        Assert.Equal(
            "transmitter.release",
            Assert.Throws<ScenarioException>(() => ScenarioFile.Load("paper", "transmitter.kind=poisson")).Key
        );

        var both = ScenarioDocument.Open("paper").With("transmitter.release=[6/s,20/s]");
        Assert.Equal(
            [typeof(TranslationTransmitter), typeof(PoissonTransmitter)],
            Sweep
                .Parse("transmitter.kind=translation,poisson")
                .Select(point => both.With(point).ToScenario().Transmitter.GetType())
        );
    }

    [Theory]
    [InlineData("design.H_M0", "expected table.key=value")]
    [InlineData("design.H_M0=", "missing")]
    [InlineData("H_M0=1nM", "design.H_M0")]
    [InlineData("design=1", "this is a table")]
    [InlineData("design.H_M0=333", "has no unit")]
    [InlineData("design.H_M0=1,5nM", "comma")]
    [InlineData("design.levels=[1,2", "never closed")]
    [InlineData("design.levels=[1,2]\nfill=0.5", "expected one value")]
    [InlineData("transmitter.release=[1/s,2/s]", "has no such key")]
    [InlineData("run.trials=0", "from 1 to")]
    [InlineData("format=2", "later release")]
    public void A_bad_setting_is_named(string setting, string expected)
    {
        var fault = Assert.Throws<ScenarioException>(() => ScenarioFile.Load("paper", setting));
        Assert.Equal("--set " + setting.Replace('\n', ' '), fault.Place);
        Assert.Contains(expected, fault.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Sweeps_give_every_combination_as_typed()
    {
        var points = Sweep.Parse("design.h_m0=333nM, 1 uM", "transmitter.mrna=[20,120],[40, 100]", "name=\"a,b\"");
        Assert.Equal(
            ["333nM|[20,120]|\"a,b\"", "333nM|[40, 100]|\"a,b\"", "1 uM|[20,120]|\"a,b\"", "1 uM|[40, 100]|\"a,b\""],
            points.Select(point => string.Join('|', point.Values.Select(value => value.Text)))
        );
        Assert.Equal(["design.H_M0", "transmitter.mrna", "name"], points[0].Values.Select(value => value.Key));
        var last = ScenarioDocument
            .Open("lattice")
            .With("design.H_M0=5nM")
            .With(Sweep.Parse("design.H_M0=333nM,1 uM")[1])
            .ToScenario();
        Assert.Equal(1000, last.Design.HM0);
        Assert.Empty(Assert.Single(Sweep.Parse()).Values);
    }

    [Theory]
    [InlineData("medium.escape=0,02", "decimals with a point")]
    [InlineData("medium.escape=0,1,0,2", "decimals with a point")]
    [InlineData("medium.escape=0.1,,0.2", "missing")]
    [InlineData("medium.escape=0.1 medium.escape=0.2", "swept twice")]
    [InlineData("medium.escap=0.1", "medium.escape")]
    public void A_bad_sweep_is_named(string sweeps, string expected)
    {
        var fault = Assert.Throws<ScenarioException>(() => Sweep.Parse(sweeps.Split(' ')));
        Assert.StartsWith("--sweep medium.", fault.Place, StringComparison.Ordinal);
        Assert.Contains(expected, fault.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Sweeps_stop_at_their_limit()
    {
        static string Values(int count) => string.Join(',', Enumerable.Range(1, count));
        Assert.Equal(1000, Sweep.Parse("circuit.X_T=" + Values(100), "circuit.P_T=" + Values(10)).Count);
        Assert.Contains(
            "limit of 1000",
            Assert
                .Throws<ScenarioException>(() => Sweep.Parse("circuit.X_T=" + Values(91), "circuit.P_T=" + Values(11)))
                .Message,
            StringComparison.Ordinal
        );
    }
}
