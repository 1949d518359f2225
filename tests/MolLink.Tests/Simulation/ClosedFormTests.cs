using MathNet.Numerics.Distributions;
using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Tests.Simulation;

public class ClosedFormTests
{
    private const int Trials = 20_000;

    [Theory]
    [EveryEngine]
    public void Decay_leaves_a_binomial_count(Engine engine)
    {
        LoggedTrial[] trials = engine.Run(new NetworkBuilder().Start("A", 30).React(["A"], [], 0.7).Until(1), Trials);
        Statistics.AssertDistribution(
            Enumerable.Range(0, 31).ToDictionary(left => left, left => Binomial.PMF(Math.Exp(-0.7), 30, left)),
            trials.Select(trial => (int)trial.Final[0])
        );
    }

    [Theory]
    [EveryEngine]
    public void Birth_and_death_give_a_Poisson_count_and_its_integral(Engine engine)
    {
        SimulationPlan plan = new NetworkBuilder().React([], ["A"], 12).React(["A"], [], 2).Until(1.5) with
        {
            Integrands = [new Formula.Count(0)],
        };
        LoggedTrial[] trials = engine.Run(plan, Trials);
        double mean = 6 * (1 - Math.Exp(-3));
        Statistics.AssertDistribution(Statistics.PoissonChances(mean), trials.Select(trial => (int)trial.Final[0]));
        Statistics.AssertMean((6 * 1.5) - (mean / 2), trials.Select(trial => trial.Integrals[0][0]));
    }

    [Theory]
    [EveryEngine]
    public void Splitting_gives_a_geometric_count(Engine engine)
    {
        LoggedTrial[] trials = engine.Run(
            new NetworkBuilder().Start("A", 1).React(["A"], ["A", "A"], 1).Until(1),
            Trials
        );
        Statistics.AssertDistribution(
            Enumerable.Range(1, 99).ToDictionary(count => count, count => Geometric.PMF(Math.Exp(-1), count)),
            trials.Select(trial => (int)trial.Final[0])
        );
    }

    [Theory]
    [EveryEngine]
    public void Reported_waits_are_exponential_whatever_arrivals_interrupt_them(Engine engine)
    {
        var plan = new SimulationPlan(new NetworkBuilder().Start("A", 1).React(["A"], [], 3).Build("B"), [20])
        {
            ExpectedArrivals = 10,
            Watched = [0],
        };
        IEnumerable<double> waits = engine
            .Run(plan, Trials, Engines.Poisson(10, 0, 1))
            .Select(trial => trial.Events.Single(entry => entry.Reaction == 0).Time);
        Statistics.AssertDistribution(
            Enumerable.Range(0, 50).ToDictionary(bin => bin, _ => 0.02),
            waits.Select(wait => (int)(50 * Math.Exp(-3 * wait)))
        );
    }

    [Theory]
    [EveryEngine]
    public void A_rising_Poisson_input_that_decays_gives_a_Poisson_count(Engine engine)
    {
        // Arrivals at the rate 8 t are those of rate 1 on the clock 4 t².
        var plan = new SimulationPlan(new NetworkBuilder().React(["K"], [], 1).Build("K"), [0.5, 2])
        {
            ExpectedArrivals = 16,
        };
        LoggedTrial[] trials = engine.Run(plan, Trials, key =>
            Engines.Poisson(1, 0, 16)(key).Select(clock => Math.Sqrt(clock / 4))
        );
        foreach ((int row, double time) in plan.Times.Index())
        {
            Statistics.AssertDistribution(
                Statistics.PoissonChances(8 * (time - 1 + Math.Exp(-time))),
                trials.Select(trial => (int)trial.Counts[row][0])
            );
        }
    }

    [Theory]
    [EveryEngine]
    public void A_source_that_is_on_only_between_two_recordings_is_seen(Engine engine)
    {
        var plan = new SimulationPlan(new NetworkBuilder().React(["K"], ["L"], 1).Build("K"), [0, 1, 2])
        {
            ExpectedArrivals = 5,
        };
        LoggedTrial[] trials = engine.Run(plan, Trials, Engines.Poisson(10, 0.25, 0.75));
        Assert.All(trials, trial =>
            Assert.Equal((0, trial.Counts[1].Sum()), (trial.Counts[0].Sum(), trial.Final.Sum()))
        );
        Statistics.AssertDistribution(Statistics.PoissonChances(5), trials.Select(trial => (int)trial.Final.Sum()));
    }

    [Theory]
    [EveryEngine]
    public void A_pair_reacts_at_k_A_times_A_minus_1_over_the_volume(Engine engine) => Assert.All([1.0, 2.0], omega =>
        {
            SimulationPlan plan = new NetworkBuilder()
                .Start("A", 3)
                .React(["A", "A"], ["B"], Reaction.RateInMolecules(0.2, 2, omega))
                .Until(1);
            Statistics.AssertMean(
                1 - Math.Exp(-0.2 * 3 * 2 / omega),
                engine.Run(plan, Trials).Select(trial => trial.Final[1])
            );
        });

    [Theory]
    [EveryEngine]
    public void A_watched_reaction_that_changes_nothing_fires_at_its_rate(Engine engine)
    {
        SimulationPlan plan = new NetworkBuilder()
            .Start("A", 2)
            .React(["A"], ["A"], 2)
            .React([], ["B"], 1)
            .Until(1) with
        {
            Watched = [0],
        };
        Statistics.AssertDistribution(
            Statistics.PoissonChances(4),
            engine.Run(plan, Trials).Select(trial => trial.Events.Count)
        );
    }
}
