using MolLink.Chemistry;
using MolLink.Simulation;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

public sealed class RateEquationTests
{
    [Fact]
    public void Dimerisation_takes_the_square() =>
        Assert.Equal(0.4, Solve(new NetworkBuilder().Start("A", 2).React(["A", "A"], ["B"], 1).Build(), 1)[0], 1e-8);

    [Theory]
    [InlineData(40, 0.7158270687, 9.185534765e-6)]
    [InlineData(1e11, 2.083340149e-8, 8.333360770e-14)]
    public void Robertsons_stiff_problem_has_its_published_solution(double time, double a, double b)
    {
        double[] found = Solve(
            new NetworkBuilder()
                .Start("A", 1)
                .React(["A"], ["B"], 0.04)
                .React(["B", "B"], ["B", "C"], 3e7)
                .React(["B", "C"], ["A", "C"], 1e4)
                .Build(),
            time
        );

        Assert.Equal(1, found[0] / a, 1e-5);
        Assert.Equal(1, found[1] / b, 1e-5);
    }

    [Theory]
    [InlineData(1e-15)]
    [InlineData(1e17)]
    public void The_unit_of_amounts_does_not_matter(double amount) =>
        Assert.Equal(Math.Exp(-3), Solve(Of(amount, Death(A)), 3)[0] / amount, 1e-8);

    [Fact]
    public void An_input_that_jumps_is_followed()
    {
        Network network = Of(0, Death(2 * A)) with { Inputs = [0] };

        Assert.Equal(
            5 * (1 - Math.Exp(-1)) * Math.Exp(-0.5),
            RateEquations.Solve(
                network,
                [1],
                time => time is > 0.25 and < 0.75 ? 10 : 0,
                [0.25, 0.75],
                TestContext.Current.CancellationToken
            )[0][0],
            1e-8
        );
    }

    [Fact]
    public void A_law_that_switches_on_an_amount_switches_there() =>
        Assert.Equal(1.2345 + (3 * (10 - 1.2345)), Solve(Of(0, Birth(Formula.If(Less(A, 1.2345), 1, 3))), 10)[0], 1e-7);

    [Fact]
    public void A_fractional_power_may_run_to_zero() => Assert.Equal(0, Solve(Of(1, Death(Power(A, 0.5))), 5)[0], 1e-6);

    [Fact]
    public void An_amount_that_blows_up_is_refused_with_the_time() =>
        Assert.Contains(
            "past time 1",
            Assert.Throws<ScenarioException>(() => Solve(Of(1, Birth(A * A)), 2)).Message,
            StringComparison.Ordinal
        );

    private static double[] Solve(Network network, double time) =>
        RateEquations.Solve(network, [time], null, TestContext.Current.CancellationToken)[0];
}
