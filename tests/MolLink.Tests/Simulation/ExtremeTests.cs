using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Tests.Simulation;

public class ExtremeTests
{
    [Theory]
    [EveryEngine]
    public void Pairing_stops_at_one_molecule(Engine engine) => Assert.All([9, 1, 0], start =>
        {
            SimulationPlan plan = new NetworkBuilder().Start("A", start).React(["A", "A"], ["B"], 1).Until(1000);
            Assert.All(engine.Run(plan, 100), trial => Assert.Equal([start % 2, start / 2], trial.Final));
        });

    [Theory]
    [EveryEngine]
    public void With_nothing_left_to_fire_the_output_is_flat_to_the_end(Engine engine) =>
        Assert.All([(Rate: 0, Left: 5), (Rate: 1, Left: 0)], decay =>
        {
            SimulationPlan plan = new NetworkBuilder().Start("A", 5).React(["A"], [], decay.Rate).Until(0, 100, 1e15);
            Assert.All(engine.Run(plan, 20), trial =>
                Assert.Equal([5, decay.Left, decay.Left], trial.Counts.Select(row => row[0]))
            );
        });

    [Theory]
    [EveryEngine]
    public void A_trial_that_ends_at_time_0_records_its_start(Engine engine) =>
        Assert.All(engine.Run(new NetworkBuilder().Start("A", 5).React(["A"], [], 1e15).Until(0), 20), trial =>
            Assert.Equal([5], Assert.Single(trial.Counts))
        );

    [Theory]
    [EveryEngine]
    public void An_arrival_at_the_time_of_a_recording_is_counted_in_it(Engine engine)
    {
        var plan = new SimulationPlan(new NetworkBuilder().React(["K"], ["L"], 5).Build("K"), [0, 0.1, 0.3])
        {
            ExpectedArrivals = 6,
        };
        Assert.All(engine.Run(plan, 20, _ => [0, 0, 0.1, 0.1, 0.3, 0.4]), trial =>
            Assert.Equal([2, 4, 5], trial.Counts.Select(row => row.Sum()))
        );
    }

    [Theory]
    [EveryEngine]
    public void Rates_of_1e9_and_1e_minus_7_both_hold_and_time_never_runs_backwards(Engine engine)
    {
        SimulationPlan plan = new NetworkBuilder()
            .Start("A", 10)
            .React(["A"], ["B"], 1e-7)
            .React(["B"], [], 1e9)
            .Until(1e7, 1e9)
            .WatchingAll() with
        {
            Integrands = [new Formula.Count(1)],
        };
        LoggedTrial[] trials = engine.Run(plan, 5000);
        Assert.All(trials, trial => Assert.Equal((20, 0), (trial.Events.Count, trial.Final.Sum())));
        Statistics.AssertMean(10 / Math.E, trials.Select(trial => trial.Counts[0][0]));
        Statistics.AssertMean(10 / 1e9, trials.Select(trial => trial.Integrals[1][0]));
    }

    [Theory]
    [EveryEngine]
    public void A_slow_reaction_keeps_its_rate_beside_a_busy_one(Engine engine)
    {
        SimulationPlan plan = new NetworkBuilder()
            .Start("A", 1)
            .React(["A"], ["B"], 2000)
            .React(["B"], ["A"], 2000)
            .React([], ["C"], 1)
            .Until(1);
        Statistics.AssertDistribution(
            Statistics.PoissonChances(1),
            engine.Run(plan, 2000).Select(trial => (int)trial.Final[2])
        );
    }

    [Theory]
    [EveryEngine]
    public void Short_waits_add_up_on_a_late_clock(Engine engine)
    {
        // A wait is a thousandth of the step between single-precision numbers near 10,000.
        var plan = new SimulationPlan(new NetworkBuilder().React(["K"], ["L"], 1e4).Build("K"), [1e4 + 1e-4])
        {
            ExpectedArrivals = 100,
        };
        Statistics.AssertMean(
            100 / Math.E,
            engine.Run(plan, 2000, _ => Enumerable.Repeat(1e4, 100)).Select(trial => trial.Final[0])
        );
    }

    [Theory]
    [EveryEngine]
    public void The_product_of_two_counts_of_100000_does_not_overflow(Engine engine)
    {
        SimulationPlan plan = new NetworkBuilder()
            .Start("A", 1e5)
            .Start("B", 1e5)
            .React(["A", "B"], ["A", "B", "C"], 1e-9)
            .Until(1);
        Statistics.AssertDistribution(
            Statistics.PoissonChances(10),
            engine.Run(plan, 5000).Select(trial => (int)trial.Final[2])
        );
    }

    [Theory]
    [EveryEngine]
    public void Every_molecule_of_a_large_count_is_counted(Engine engine) =>
        Assert.All([(1 << 23) - 1, 20_000_001, 1e15], start =>
        {
            SimulationPlan plan = new NetworkBuilder()
                .Start("A", start)
                .React(["A"], ["B"], 100 / start)
                .Until(1)
                .WatchingAll();
            LoggedTrial[] trials = engine.Run(plan, 200);
            Assert.All(trials, trial => Assert.Equal([start - trial.Events.Count, trial.Events.Count], trial.Final));
            Statistics.AssertMean(100, trials.Select(trial => trial.Final[1]));
        });

    [Theory]
    [EveryEngine]
    public void A_product_that_nothing_reads_is_counted_past_single_precision(Engine engine)
    {
        SimulationPlan plan = new NetworkBuilder()
            .Start("A", 100_000)
            .Start("B", 1e12)
            .React(["A"], [.. Enumerable.Repeat("B", 511)], 1)
            .Until(100);
        Assert.All(engine.Run(plan, 3), trial => Assert.Equal([0, 1e12 + 51_100_000], trial.Final));
    }

    [Theory]
    [EveryEngine]
    public void Cancelling_stops_one_very_long_trial(Engine engine)
    {
        using var cancellation = new CancellationTokenSource();
        var trial = new CancellingTrial(cancellation);
        ISimulator simulator = engine.For(new NetworkBuilder().React([], ["A"], 1000).Until(1, 100, 1e8));
        Assert.Throws<OperationCanceledException>(() => simulator.Run([trial], cancellation.Token));
        Assert.Equal(1, trial.Recordings);
    }

    [Fact]
    public void A_trial_that_would_never_end_is_refused()
    {
        default(Runaway).Check(1e6, 1e-9, 900);
        default(Runaway).Check(2e8, 1, 900);
        Assert.Contains(
            "limit of 1e12",
            Assert.Throws<ScenarioException>(() => default(Runaway).Check(2e8, 1e-3, 900)).Message,
            StringComparison.Ordinal
        );
    }

    private sealed class CancellingTrial(CancellationTokenSource cancellation) : Trial(new RandomKey(1, 0))
    {
        public int Recordings { get; private set; }

        public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
        {
            Assert.True(++Recordings == 1, "The trial ran on for 100,000 reactions.");
            cancellation.Cancel();
        }
    }

    [Fact]
    public void Exponential_growth_is_refused_early_and_a_steady_pace_is_not()
    {
        static void Follow(Func<double, double> timeOf)
        {
            Runaway watch = default;
            for (double events = 1e5; events < 9e7; events += 1e5)
            {
                watch.Check(events, timeOf(events), 900);
            }
        }

        Follow(events => events / 1e7);
        Assert.Contains(
            "doubling every 0.69",
            Assert.Throws<ScenarioException>(() => Follow(Math.Log)).Message,
            StringComparison.Ordinal
        );
    }
}
