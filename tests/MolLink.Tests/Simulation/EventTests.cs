using MolLink.Chemistry;
using MolLink.Simulation;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

public sealed class EventTests
{
    public static TheoryData<bool> BothWays => [true, false];

    [Theory]
    [MemberData(nameof(BothWays))]
    public void A_recording_at_an_events_time_sees_the_state_after_it(bool stochastic)
    {
        NetworkEvent[] events =
        [
            Set(AtLeast(T, 1), A + 1),
            Set(Less(2, T), A + 10),
            Set(Formula.Of(Arithmetic.Equal, T, 2.5), A + 100),
            Set(Less(3, T), A + 1000),
        ];

        Assert.Equal([0, 1, 11, 1111], Course(stochastic, events, 0, 1, 2, 3));
    }

    [Theory]
    [MemberData(nameof(BothWays))]
    public void A_periodic_trigger_fires_at_each_rise(bool stochastic) =>
        Assert.Equal([16], Course(stochastic, [Set(Less(0.999999, Formula.Of(Function.Sin, T)), A + 1)], 100));

    [Theory]
    [MemberData(nameof(BothWays))]
    public void An_equation_in_time_fires_where_its_sides_cross_and_not_where_they_jump(bool stochastic)
    {
        double Firings(Formula left, double right) =>
            Course(stochastic, [Set(Formula.Of(Arithmetic.Equal, left, right), A + 1)], 20.05)[0];
        Formula remainder = T - (0.1 * Formula.Of(Function.Floor, T / 0.1));

        Assert.Equal(7, Firings(Formula.Of(Function.Sin, T), 0.5));
        Assert.Equal(1, Firings(T * T, 2));
        Assert.Equal(200, Firings(remainder, 0));
        Assert.Equal(201, Firings(remainder, 0.03));
        Assert.Equal(1, Firings(Formula.Of(Function.Floor, T), 3));
        Assert.Equal(0, Firings(Formula.Of(Function.Floor, T), 2.5));
    }

    [Theory]
    [MemberData(nameof(BothWays))]
    public void Events_of_one_instant_follow_their_flags(bool stochastic)
    {
        NetworkEvent first = Set(AtLeast(T, 1), 5) with { Priority = 2 },
            second = Set(Formula.Of(Arithmetic.And, AtLeast(T, 1), Less(A, 1)), A + 1) with { Priority = 1 };

        Assert.Equal([1], Course(stochastic, [second, first], 2));
        Assert.Equal([6], Course(stochastic, [second with { UsesValuesFromTriggerTime = false }, first], 2));
        Assert.Equal([5], Course(stochastic, [second with { IsPersistent = false }, first], 2));
        Assert.Equal([0], Course(stochastic, [Set(AtLeast(T, 0), 7)], 0));
        Assert.Equal([7], Course(stochastic, [Set(AtLeast(T, 0), 7) with { InitialValue = false }], 0));
    }

    [Fact]
    public void A_reset_on_a_count_wraps_a_Poisson_process()
    {
        var plan = new SimulationPlan(Of(0, Birth(3)) with { Events = [Set(AtLeast(A, 4), 0)] }, [1]);

        Statistics.AssertDistribution(
            Statistics
                .PoissonChances(3)
                .GroupBy(chance => chance.Key % 4)
                .ToDictionary(same => same.Key, same => same.Sum(chance => chance.Value)),
            GeneralLawTests.Finals(ISimulator.For(plan), plan, 5000)
        );
        Assert.Equal(
            30.3 % 4,
            RateEquations.Solve(plan.Network, [10.1], null, TestContext.Current.CancellationToken)[0][0],
            1e-9
        );
    }

    [Theory]
    [MemberData(nameof(BothWays))]
    public void Events_that_never_settle_are_refused(bool stochastic) =>
        Assert.Contains(
            "without end",
            Assert
                .Throws<ScenarioException>(() =>
                    Course(stochastic, [Set(Less(A, 1), 1) with { InitialValue = false }, Set(Less(0, A), 0)], 1)
                )
                .Message,
            StringComparison.Ordinal
        );

    private static NetworkEvent Set(Formula trigger, Formula value) => new("reset", trigger, [(0, value)]);

    private static double[] Course(bool stochastic, NetworkEvent[] events, params double[] times)
    {
        var plan = new SimulationPlan(Of(0) with { Events = events }, times);
        IEnumerable<double[]> states = stochastic
            ? ISimulator.For(plan).Run(plan, [0])[0].Counts
            : RateEquations.Solve(plan.Network, times, null, TestContext.Current.CancellationToken);
        return [.. states.Select(state => state[0])];
    }
}
