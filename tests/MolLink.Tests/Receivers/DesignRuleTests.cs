using MolLink.Channels;
using MolLink.Paper;
using static MolLink.Tests.Channel.Links;

namespace MolLink.Tests.Receivers;

public sealed class DesignRuleTests
{
    private const double Omega = 0.602214076;

    [Theory]
    [InlineData("", "hit_probability", 0.06979400, 1e-8)]
    [InlineData("", "level0", 6.6667, 1e-4)]
    [InlineData("", "level1", 40.000, 1e-3)]
    [InlineData("", "gamma", 28.6668, 1e-4)]
    [InlineData("", "kappa0", 0.013017, 1e-6)]
    [InlineData("", "kappa1", 0.049108, 1e-6)]
    [InlineData("design.kappa=corrected", "kappa0", 0.019537, 1e-6)]
    [InlineData("design.kappa=corrected", "kappa1", 0.062285, 1e-6)]
    [InlineData("", "rho", 36.1504, 1e-4)]
    [InlineData("", "P_T", 10, 0)]
    [InlineData("", "k2", 0.98214, 1e-5)]
    [InlineData("", "a1", 0.01506, 1e-5)]
    [InlineData("", "a2", 9.4634, 1e-4)]
    [InlineData("", "output_scale", 25.1291, 1e-4)]
    [InlineData("", "J_T", 185, 0)]
    [InlineData("", "P_tilde_T", 30, 0)]
    [InlineData("circuit.P_T=16.6nM", "P_T", 10, 0)]
    public void The_papers_design_matches_the_reference(
        string settings,
        string name,
        double expected,
        double lastDigit
    ) => Assert.Equal(expected, Design(settings)[name], lastDigit / 2);

    [Fact]
    public void Keys_left_out_take_the_papers_values() =>
        Assert.Equal(
            Design("").Values,
            Design(
                Load("") with
                {
                    Circuit = new(),
                    Design = new() { Levels = [Amount.Molecules(12), Amount.Molecules(40)] },
                }
            ).Values
        );

    [Fact]
    public void Every_given_constant_stands()
    {
        Assert.All(CircuitKey.All, key =>
            Assert.Equal(
                3,
                Design($"circuit.{key.Name}=3{Unit(key.Kind)}" + (key.Name is "X_T" or "a1" ? " circuit.P_T=1" : ""))[
                    key.Name
                ]
            )
        );
        static string Unit(ConstantKind kind) =>
            kind switch
            {
                ConstantKind.Rate => "/s",
                ConstantKind.Binding => "/(nM*s)",
                _ => "",
            };
    }

    [Theory]
    [InlineData("circuit.a0=0.16/(nM*s)", "design.H_M0=100nM")]
    [InlineData("circuit.g_minus=0.8/s", "design.gamma=10")]
    public void A_given_constant_acts_like_the_design_key_that_it_fixes(string constant, string key)
    {
        CircuitDesign given = Design(constant);
        Assert.All(Design(key).Values, value => AssertClose(value.Value, given[value.Name], 1e-12));
        Assert.NotEqual(Design("")["output_scale"], given["output_scale"], 0.1);
    }

    [Fact]
    public void Later_steps_use_given_constants()
    {
        CircuitDesign paper = Design(""),
            moreP = Design("circuit.P_T=20"),
            slowerY = Design("circuit.a1=0.005/(nM*s)");
        double r = paper["k2"] * 10 / 5,
            smallerR = r * 0.005 / paper["a1"];
        AssertClose(paper["k2"] / 2, moreP["k2"]);
        AssertClose(paper["a2"] / 4, moreP["a2"]);
        Assert.Equal(11, slowerY["P_T"]);
        AssertClose(5 * smallerR / 11, slowerY["k2"]);
        AssertClose((2 + 2) * 80 * Omega / 10, Design("circuit.k2=2/s")["a2"]);
        AssertClose((15 + 5) * Omega / 400, Design("circuit.d1=15/s")["a1"]);
        AssertClose(paper["output_scale"] / 2, Design("circuit.J_T=370")["output_scale"]);
    }

    [Fact]
    public void A_level_is_rounded_only_when_it_is_a_concentration()
    {
        Scenario scenario = Load("design.levels=[6.7,66nM]");
        Assert.Equal((6.7, 40.0), (Design(scenario)["design_level0"], Design(scenario)["design_level1"]));
        Assert.Empty(RoundingNotices.Of(scenario));
    }

    [Fact]
    public void Without_levels_the_design_is_for_the_channels_own()
    {
        CircuitDesign design = Design(Load("", "one-voxel"));
        Assert.Equal((12.0, 40.0), (design["design_level0"], design["design_level1"]));
        Assert.Throws<KeyNotFoundException>(() => design["rho"]);
    }

    [Theory]
    [InlineData("paper", "design.levels=[40,40]", "design.levels", "change them")]
    [InlineData("paper", "design.levels=[40,12]", "design.levels", "higher")]
    [InlineData("paper", "design.levels=[0,40]", "design.levels", "above 0")]
    [InlineData("paper", "design.H_M0=1e-15nM design.kappa=corrected", "design.levels", "design.H_M0")]
    [InlineData("paper", "design.fill=0.99", "design.fill", "Lower design.fill")]
    [InlineData("paper", "circuit.X_T=2", "design.fill", "raise circuit.X_T")]
    [InlineData("paper", "circuit.P_T=0", "circuit.P_T", "Raise P_T")]
    [InlineData("paper", "circuit.g0=0/s", "circuit.g0", "above 0")]
    [InlineData("paper", "circuit.a0=0/(nM*s)", "circuit.a0", "above 0")]
    [InlineData("paper", "circuit.g_minus=0/s", "circuit.g_minus", "above 0")]
    [InlineData("paper", "circuit.k1=0/s", "circuit.k1", "above 0")]
    [InlineData("paper", "circuit.k3=0/s", "circuit.output_scale", "k3")]
    [InlineData("paper", "circuit.J_T=0", "circuit.output_scale", "J_T")]
    [InlineData("lattice", "receiver.entry=0", "design.levels", "nothing arrives")]
    [InlineData("one-voxel", "receiver.degradation=0/s", "design.levels", "infinitely many")]
    public void A_rule_that_cannot_be_met_says_what_to_change(string name, string settings, string key, string advice)
    {
        Scenario scenario = Load(settings, name);
        var error = Assert.Throws<ScenarioException>(() => Design(scenario));
        Assert.Equal(key, error.Key);
        Assert.Contains(advice, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Only_a_binding_rate_above_the_diffusion_limit_is_flagged()
    {
        Assert.Equal(["a2 = 9.4634 /(nM s) is above the diffusion limit of 7.5 /(nM s)."], Design("").Warnings);
        Assert.Empty(Design("circuit.a2=7.5/(nM*s)").Warnings);
    }

    private static CircuitDesign Design(string settings) => Design(Load(settings));

    private static CircuitDesign Design(Scenario scenario)
    {
        LatticeChannel channel = Open(scenario);
        return new CircuitDesign(new DesignRule(scenario, channel.Level), channel, scenario.Receiver.BackEnd);
    }
}
