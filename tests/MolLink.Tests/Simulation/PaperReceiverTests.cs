using MolLink.Chemistry;
using MolLink.Simulation;
using MolLink.Simulation.Wide;

namespace MolLink.Tests.Simulation;

public class PaperReceiverTests
{
    private const double ArrivalRate = 2;

    private static readonly Formula Active = Engines.PaperReceiver.Active.AsFormula(),
        FreeK = Engines.PaperReceiver.FreeK.AsFormula();

    [Theory]
    [InlineData(Engine.Kernel, "the wide kernel, single precision")]
    [InlineData(Engine.DoubleKernel, "the wide kernel, double precision")]
    public void The_kernel_agrees_with_the_scalar_simulator(Engine engine, string description)
    {
        SimulationPlan plan = Plan(10, 30, 60);
        Assert.Equal(description, engine.For(plan).Description);
        LoggedTrial[] wide = engine.Run(plan, 1000, Arrivals(plan)),
            scalar = Engine.Scalar.Run(plan, 300, Arrivals(plan), seed: 2);
        for (int time = 0; time < plan.Times.Length; time++)
        {
            Compare(trial => trial.Integrals[time][0]);
            Compare(trial => trial.Integrals[time][1]);
        }

        foreach (Observable observable in Engines.PaperReceiver.Observables)
        {
            Assert.Contains(scalar, trial => observable.Of(trial.Final) > 0);
            Compare(trial => observable.Of(trial.Final));
            Compare(trial => Math.Pow(observable.Of(trial.Final), 2));
        }

        void Compare(Func<LoggedTrial, double> value) =>
            Statistics.AssertSameMean(scalar.Select(value), wide.Select(value));
    }

    [Theory]
    [EveryEngine]
    public void Counts_and_integrals_match_a_replay_of_the_events(Engine engine)
    {
        SimulationPlan plan = Plan(0, 0.1, 7, 30).WatchingAll();
        Assert.All(engine.Run(plan, 40, Arrivals(plan)), trial => Replay.AssertMatches(plan, trial, engine));
    }

    [Theory]
    [EveryEngine]
    public void Watching_some_reactions_reports_just_those_and_changes_nothing(Engine engine)
    {
        SimulationPlan all = Plan(20).WatchingAll(),
            some = all with { Watched = [0, 3, 4, 7, 20] },
            none = all with { Watched = [] };
        LoggedTrial[] full = engine.Run(all, 40, Arrivals(all));
        foreach (SimulationPlan plan in new[] { some, none })
        {
            Assert.All(engine.Run(plan, 40, Arrivals(plan)).Zip(full), pair =>
            {
                Assert.Equal(
                    pair.Second.Events.Where(entry =>
                        entry.Reaction == LoggedTrial.Arrival || plan.Watched.Contains(entry.Reaction)
                    ),
                    pair.First.Events
                );
                Assert.Equal(pair.Second.Final, pair.First.Final);
            });
        }
    }

    [Theory]
    [EveryEngine(KernelsOnly = true)]
    public void A_trial_gives_the_same_bytes_at_every_width_in_every_lane_and_in_any_company(Engine engine)
    {
        SimulationPlan plan = Plan(0, 2, 10).WatchingAll();
        int[] numbers = [.. Enumerable.Range(0, 70)];
        long[][] expected = [.. engine.Run(plan, numbers.Length, Arrivals(plan)).Select(trial => trial.Bits)];
        foreach (
            KernelShape shape in new KernelShape[] { new(128, 1), new(128, 3), new(256, 2), new(512, 1), new(512, 4) }
        )
        {
            foreach (
                int[] company in new[]
                {
                    [.. Enumerable.Reverse(numbers)],
                    [.. numbers.Where(number => number % 3 == 1)],
                    new[] { 41 },
                }
            )
            {
                Assert.All(engine.For(plan, shape).Run(plan, company, Arrivals(plan)), trial =>
                    Assert.True(trial.Bits.SequenceEqual(expected[trial.Key.Trial]), $"{shape} differs.")
                );
            }
        }
    }

    [Theory]
    [EveryEngine]
    public void Recording_10_or_1000_times_gives_the_same_final_state(Engine engine)
    {
        LoggedTrial[] seldom = Recorded(10),
            often = Recorded(1000);
        Assert.Equal(seldom.Select(trial => trial.Final), often.Select(trial => trial.Final));
        Assert.Equal(seldom.Select(trial => trial.Integrals[^1]), often.Select(trial => trial.Integrals[^1]));

        LoggedTrial[] Recorded(int times)
        {
            SimulationPlan plan = Plan([.. Enumerable.Range(1, times).Select(index => 20.0 * index / times)]);
            return engine.Run(plan, 40, Arrivals(plan));
        }
    }

    private static Func<RandomKey, IEnumerable<double>> Arrivals(SimulationPlan plan) =>
        Engines.Poisson(ArrivalRate, 0, plan.Times[^1]);

    // The bound on arrivals is that of the paper's whole 900 s.
    private static SimulationPlan Plan(params double[] times) =>
        new(Engines.PaperReceiver.Network, times)
        {
            ExpectedArrivals = 1000,
            Integrands = [Active, (60 - Active) * Formula.Max(1 - (3 / (FreeK + 1)), 0)],
        };
}
