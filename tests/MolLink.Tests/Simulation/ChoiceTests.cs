using MolLink.Chemistry;
using MolLink.Simulation;
using MolLink.Simulation.Wide;
using MolLink.Studies;

namespace MolLink.Tests.Simulation;

/// <summary>Which simulator and which precision a plan gets, on both sides of each bound in docs/engine.md.</summary>
public class ChoiceTests
{
    [Fact]
    public void Counts_that_are_read_stay_within_2_to_the_23()
    {
        AssertBound(count => Decay(count, 1).Until(1), 1 << 23, (1 << 23) + 1);
        AssertBound(rate => Decay(0, 1).React([], ["A"], rate).Until(1e4), 800, 900);
        AssertBound(
            arrivals => new SimulationPlan(Decay(0, 1).Build("A"), [1e4]) { ExpectedArrivals = arrivals },
            8e6,
            9e6
        );
        AssertBound(made => Decay(5, 1).React(["A"], [.. Enumerable.Repeat("A", (int)made)], 1).Until(1), 1, 2);
        AssertBound(
            count => Decay(5, 1).Start("B", count).Until(1) with { Integrands = [new Formula.Count(1)] },
            8e6,
            9e6
        );
        AssertBound(
            made => new NetworkBuilder().React([], [.. Enumerable.Repeat("A", (int)made)], 1).Until(1),
            512,
            513
        );
    }

    [Fact]
    public void No_reaction_is_dwarfed_by_those_summed_before_it() =>
        AssertBound(count => Decay(count, 1).Start("B", count).React(["B"], [], 1).Until(1), 16_000, 17_000);

    [Fact]
    public void No_reaction_is_too_rare_between_arrivals()
    {
        AssertBound(rate => Decay(1, rate).Until(1), 4e-8, 2e-8);
        AssertBound(
            arrivals => new SimulationPlan(Decay(1, 1).Build("B"), [1]) { ExpectedArrivals = arrivals },
            3e7,
            4e7
        );
    }

    [Fact]
    public void No_propensity_or_integrand_can_overflow()
    {
        AssertBound(count => new NetworkBuilder().Start("A", count).React(["A", "A"], [], 1e15).Until(1), 4e4, 6e4);
        Formula a = new Formula.Count(0);
        AssertBound(count => Decay(count, 1).Until(1) with { Integrands = [a * a * a * a * a * a] }, 1000, 8e6);
        AssertBound(
            constant => Decay(5, 1).Until(1) with { Integrands = [a * constant * constant * constant * constant] },
            1e-4,
            1e-11
        );
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("lattice")]
    public void The_papers_links_run_in_single_precision(string name)
    {
        var link = new LinkModel(ScenarioFile.Load(name), TestContext.Current.CancellationToken);
        Assert.True(
            new WideSimulator(
                new SimulationPlan(link.Receiver.Network, link.Times) { ExpectedArrivals = link.ExpectedArrivals() }
            ).SinglePrecision
        );
    }

    [Theory]
    [InlineData(WideSimulator.MostReactions, 20, true)]
    [InlineData(WideSimulator.MostReactions + 1, 20, false)]
    [InlineData(20, WideSimulator.MostSpecies, true)]
    [InlineData(20, WideSimulator.MostSpecies + 1, false)]
    public void A_network_too_large_for_the_kernel_takes_the_scalar_path(int reactions, int species, bool wide)
    {
        var builder = new NetworkBuilder();
        for (int index = 0; index < species; index++)
        {
            builder.IndexOf($"S{index}");
        }

        for (int index = 0; index < reactions; index++)
        {
            builder.React([], [$"S{index % species}"], 10.0 / reactions);
        }

        SimulationPlan plan = builder.Until(1);
        ISimulator simulator = ISimulator.For(plan);
        Assert.IsType(wide ? typeof(WideSimulator) : typeof(ScalarSimulator), simulator);
        Statistics.AssertDistribution(
            Statistics.PoissonChances(10),
            simulator.Run(plan, Enumerable.Range(0, 2000)).Select(trial => (int)trial.Final.Sum())
        );
    }

    private static NetworkBuilder Decay(double count, double rate) =>
        new NetworkBuilder().Start("A", count).React(["A"], [], rate);

    private static void AssertBound(Func<double, SimulationPlan> plan, double safe, double notSafe)
    {
        Assert.True(new WideSimulator(plan(safe)).SinglePrecision, $"{safe} should be safe.");
        Assert.False(new WideSimulator(plan(notSafe)).SinglePrecision, $"{notSafe} should not be safe.");
    }
}
