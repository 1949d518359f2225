namespace MolLink.Tests.Scenarios;

public class ScenarioChecksTests
{
    [Theory]
    [InlineData("transmitter.mrna=[20]", "expected 2 values")]
    [InlineData("transmitter.mrna=[20,60,40]", "from the weakest to the strongest")]
    [InlineData("transmitter.mrna=[-1,40]", "-1 molecules must not be negative")]
    [InlineData("transmitter.translation=1e308/s", "above the limit")]
    [InlineData("transmitter.duration=-1s", "negative")]
    [InlineData("transmitter.voxel=[0,1,1]", "from [1, 1, 1] to [10, 10, 4]")]
    [InlineData("receiver.voxel=[7,2,5]", "from [1, 1, 1] to [10, 10, 4]")]
    [InlineData("receiver.entry=-0.1", "negative")]
    [InlineData("medium.voxels=[10000,10000,10000]", "1,000,000,000,000 voxels")]
    [InlineData("medium.voxels=[2097152,2097152,4194304]", "the limit is")]
    [InlineData("medium.voxels=[-10,-10,4]", "at least 1")]
    [InlineData("medium.voxel_width=0um", "above 0")]
    [InlineData("medium.voxel_width=1e-200um", "below the limit")]
    [InlineData("medium.diffusion=1e300um^2/s", "above the limit")]
    [InlineData("design.levels=[12]", "expected 2 values")]
    [InlineData("design.fill=1", "below 1")]
    [InlineData("design.fill=0", "above 0")]
    [InlineData("design.H_M0=0nM", "above 0")]
    [InlineData("design.gamma=0", "above 0")]
    [InlineData("circuit.X_T=0.3", "at least 1")]
    [InlineData("circuit.P_T=-1", "negative")]
    [InlineData("circuit.J_T=1e10M", "above the limit")]
    [InlineData("circuit.a3=-1/nM/s", "negative")]
    [InlineData("circuit.output_scale=0", "above 0")]
    [InlineData("decision.threshold=-1molecules", "negative")]
    [InlineData("decision.every=0s", "above 0")]
    [InlineData("decision.every=0.9us", "1,000,000,001 output times")]
    public void A_value_out_of_range_is_refused_by_its_key(string setting, string expected)
    {
        var fault = Assert.Throws<ScenarioException>(() => ScenarioFile.Load("paper", setting));
        Assert.Equal(setting.Split('=')[0], fault.Key);
        Assert.Contains(expected, fault.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("transmitter.mrna=[0,0]")]
    [InlineData("transmitter.mrna=[120,20]")]
    [InlineData("medium.diffusion=0um^2/s")]
    [InlineData("medium.escape=0")]
    [InlineData("medium.voxels=[200,200,200]")]
    [InlineData("decision.until=0s")]
    [InlineData("decision.every=9ms")]
    [InlineData("decision.threshold=-5")]
    [InlineData("circuit.X_T=1nM")]
    [InlineData("circuit.P_T=0")]
    public void The_edges_of_the_ranges_are_accepted_without_a_notice(string setting) =>
        Assert.Empty(RoundingNotices.Of(ScenarioFile.Load("paper", setting)));

    [Fact]
    public void A_scenario_built_in_code_is_checked_too()
    {
        var s = ScenarioFile.Load("paper");
        static string? KeyAtFault(Scenario s) => Assert.Throws<ScenarioException>(() => ScenarioChecks.Check(s)).Key;
        Assert.Equal("medium.escape", KeyAtFault(s with { Medium = s.Medium with { Escape = double.NaN } }));
        Assert.Equal("medium.start", KeyAtFault(s with { Medium = s.Medium with { Start = (MediumStart)7 } }));
        Assert.Equal("circuit.k3", KeyAtFault(s with { Circuit = new() { K3 = double.PositiveInfinity } }));
        Assert.Equal("design.H_M0", KeyAtFault(s with { Circuit = new() { A0 = 1 } }));
        Assert.Equal(
            "design.gamma",
            KeyAtFault(
                s with
                {
                    Circuit = new() { GMinus = 1 },
                    Design = new() { Gamma = 2 },
                }
            )
        );
        Assert.Equal("receiver", KeyAtFault(s with { Receiver = null! }));
    }

    [Fact]
    public void Rounding_that_may_surprise_gets_a_notice() =>
        Assert.Equal(
            [
                "circuit.P_T: 0.3 molecules is rounded to 0",
                "circuit.J_T: 0.5 nM is 0.301 molecules in the receiver, which is rounded to 0",
            ],
            RoundingNotices.Of(ScenarioFile.Load("paper", "circuit.P_T=0.3", "circuit.J_T=0.5nM"))
        );
}
