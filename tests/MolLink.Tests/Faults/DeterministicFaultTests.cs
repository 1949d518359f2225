using MolLink.Tests.Sbml;
using MolLink.Tests.Support;

namespace MolLink.Tests.Faults;

/// <summary>Models whose rate equations were once solved wrongly, or not at all.</summary>
public sealed class DeterministicFaultTests
{
    private const double Avogadro = 6.02214076e23;

    [Theory]
    [InlineData("mole-beside-parameter.xml", "--until 100", "x", -0.883849)]
    [InlineData("mole-beside-parameter.xml", "--until 100 --amounts counts", "x", -0.883849)]
    [InlineData("mole-beside-parameter.xml", "--until 100 --volume 1fL", "x", -0.883849)]
    [InlineData("event-on-window.xml", "--until 100", "n", 1)]
    [InlineData("event-on-window.xml", "--until 40", "n", 1)]
    [InlineData("event-on-clock.xml", "--until 35", "X", 5)]
    [InlineData("threshold-switch.xml", "--until 100", "X", 306.853)]
    [InlineData("hill-rate-rules.xml", "--until 100", "P", 95.6533)]
    public void A_model_ends_at_its_right_value(string file, string options, string quantity, double right) =>
        Assert.Equal(1, Solve(file, options).Column(quantity)[^1] / right, 1e-6);

    [Fact]
    public void A_default_unit_beside_a_stated_mole_is_a_mole_in_Level_2()
    {
        Command run = Solve("two-scales.xml", "--until 20");

        Assert.Equal(1, run.Column("A")[^1] / (Avogadro * Math.Exp(-20)), 1e-5);
        Assert.Equal(2, run.Column("B")[^1] / Avogadro, 1e-5);
    }

    [Fact]
    public void A_stochastic_run_has_one_scale_too()
    {
        string words = "simulate --format csv --until 20 --trials 3 --set A=1e-21 --set B=0";
        string model = Outside.Fault("two-scales.xml");

        Assert.Equal(602, Command.Ok(words, model).Column("B")[^1]);
        Assert.Contains("6.02e23 molecules", Command.Refusal("simulate", model), StringComparison.Ordinal);
    }

    [Fact]
    public void The_solution_reports_its_progress()
    {
        using var log = new StageLog();
        SbmlModel
            .Load(Outside.Fault("threshold-switch.xml"), new() { Deterministic = true })
            .Simulate(100, 100, cancellation: TestContext.Current.CancellationToken);
        double[] shares = Assert.Single(log.Shares("solving the rate equations"));

        Assert.Equal(shares.Order(), shares);
        Assert.Contains(shares, share => share is > 0.4 and < 0.6);
        Assert.Equal(1, shares[^1]);
    }

    [Theory]
    [InlineData("--deterministic")]
    [InlineData("--trials 2")]
    public void The_floor_of_the_logarithm_of_a_thousand_is_three(string method)
    {
        Command run = Command.Ok($"simulate --format csv --until 2 {method}", Outside.Fault("whole-logarithm.xml"));

        Assert.Equal(3, run.Column("digits")[^1]);
        Assert.Equal(3, run.Column("Y")[^1]);
    }

    private static Command Solve(string file, string options) =>
        Command.Ok($"simulate --deterministic --format csv {options}", Outside.Fault(file));
}
