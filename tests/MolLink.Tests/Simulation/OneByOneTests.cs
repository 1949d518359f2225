using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Tests.Simulation;

public sealed class OneByOneTests
{
    [Theory]
    [EveryEngine]
    public void Trials_come_back_finished_and_in_order_while_few_are_begun(Engine engine)
    {
        const int Trials = 1000;

        // Some of these die out at once, and others take hundreds of steps, so they end out of order.
        SimulationPlan plan = new NetworkBuilder()
            .Start("A", 6)
            .React(["A"], ["A", "A"], 1)
            .React(["A"], [], 1)
            .Until(1, 5);
        ISimulator simulator = engine.For(plan);
        int begun = 0,
            read = 0;
        IEnumerable<LoggedTrial> trials = Enumerable
            .Range(0, Trials)
            .Select(_ => new LoggedTrial(plan, new RandomKey(1, begun++), []));
        foreach (LoggedTrial trial in simulator.RunEach(trials, Trials, TestContext.Current.CancellationToken))
        {
            Assert.Equal(simulator.Run(plan, [read]).Single().Bits, trial.Bits);
            Assert.InRange(begun - read++, 1, Trials / 2);
        }

        Assert.Equal(Trials, read);
    }
}
