using CsCheck;
using MolLink.Chemistry;
using MolLink.Simulation;
using MolLink.Simulation.Wide;

namespace MolLink.Tests.Simulation;

public class RandomNetworkTests
{
    [Theory]
    [EveryEngine]
    public void The_whole_distribution_is_that_of_the_master_equation(Engine engine) =>
        Assert.All(RandomNetworks.Of(4, Gen.Int[2, 30], 3, open: false).Take(8), network =>
        {
            var plan = new SimulationPlan(network, [0.03, 0.4]);
            LoggedTrial[] trials = engine.Run(plan, 10_000);
            foreach ((int row, double time) in plan.Times.Index())
            {
                Statistics.AssertDistribution(
                    MasterEquation.Solve(network, time),
                    trials.Select(trial => MasterEquation.Name(trial.Counts[row]))
                );
            }
        });

    [Theory]
    [EveryEngine(KernelsOnly = true)]
    public void Large_open_networks_agree_with_the_scalar_simulator(Engine engine) =>
        Assert.All(RandomNetworks.Of(40, Gen.Int[40, 90], 4, open: true).Take(2), network =>
        {
            var plan = new SimulationPlan(network, [0.5])
            {
                ExpectedArrivals = 5,
                Integrands = [new Formula.Count(0) * new Formula.Count(1)],
            };
            LoggedTrial[] wide = engine.Run(plan, 2000, Engines.Poisson(10, 0, 0.5)),
                scalar = Engine.Scalar.Run(plan, 2000, Engines.Poisson(10, 0, 0.5), seed: 2);
            Statistics.AssertSameMean(
                scalar.Select(trial => trial.Integrals[0][0]),
                wide.Select(trial => trial.Integrals[0][0])
            );
            for (int species = 0; species < network.Species.Count; species++)
            {
                Statistics.AssertSameMean(
                    scalar.Select(trial => trial.Final[species]),
                    wide.Select(trial => trial.Final[species])
                );
            }
        });

    [Theory]
    [EveryEngine]
    public void Every_event_is_possible_and_explains_the_counts_and_integrals(Engine engine) =>
        Assert.All(SmallAndLarge(), network =>
        {
            SimulationPlan plan = Busy(network);
            Assert.All(engine.Run(plan, 20, Engines.Poisson(10, 0, 2)), trial =>
                Replay.AssertMatches(plan, trial, engine)
            );
        });

    [Theory]
    [EveryEngine(KernelsOnly = true)]
    public void Every_width_gives_the_same_bytes(Engine engine) =>
        Assert.All(SmallAndLarge().Where((_, index) => index % 4 == 0), network =>
        {
            SimulationPlan plan = Busy(network);
            Assert.Equal(Bits(new(128, 1)), Bits(new(256, 3)));
            Assert.Equal(Bits(new(128, 1)), Bits(new(512, 2)));

            long[] Bits(KernelShape shape) =>
                [
                    .. engine
                        .For(plan, shape)
                        .Run(plan, Enumerable.Range(0, 40), Engines.Poisson(10, 0, 2))
                        .SelectMany(trial => trial.Bits),
                ];
        });

    [Fact]
    public void No_reachable_state_passes_the_bounds_on_counts() =>
        Assert.All(RandomNetworks.Of(4, Gen.Int[1, 8], 3, open: false).Take(100), network =>
        {
            double[] bounds = CountBounds.Of(network, 1, 0);
            Assert.All(bounds, bound => Assert.InRange(bound, 1, network.InitialCounts().Sum()));
            foreach (string state in MasterEquation.Solve(network, 1e-3).Keys)
            {
                Assert.All(state.Split(' ').Select(int.Parse).Zip(bounds), count =>
                    Assert.InRange(count.First, 0, count.Second)
                );
            }
        });

    private static Network[] SmallAndLarge() =>
        [
            .. RandomNetworks.Of(3, Gen.Int[1, 14], 5, open: true).Take(12),
            .. RandomNetworks.Of(40, Gen.Int[30, 60], 3, open: true).Take(2),
        ];

    private static SimulationPlan Busy(Network network)
    {
        Formula a = new Formula.Count(0),
            b = new Formula.Count(2);
        return new SimulationPlan(network, [0, 0.01, 1, 2])
        {
            ExpectedArrivals = 20,
            Integrands = [1, Formula.Max(a - b, 0.5) / (b + 1)],
        }.WatchingAll();
    }
}
