using MolLink.Chemistry;
using static MolLink.Tests.Simulation.Equations;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

/// <summary>Saturating laws that stop at 0, in a dip far narrower than a step, against closed forms.</summary>
public sealed class RateSaturationTests
{
    [Theory]
    [InlineData(2, 10, 1e8)]
    [InlineData(1, 1e-6, 1e6)]
    [InlineData(4, 1e-4, 10)]
    [InlineData(2, 1e-6, 10)]
    [InlineData(1, 1e-10, 10)]
    [InlineData(1, 1e-11, 10)]
    [InlineData(1, 1e-14, 10)]
    [InlineData(2, 1e-30, 10)]
    public void A_saturated_reaction_stops_when_its_reactant_runs_out(int order, double half, double start)
    {
        Formula law = start / 10 * Hill(order, half);
        double[][] found = Of(start, Reaction.WithLaw("use", [new(0, 1)], [new(1, 1)], law)).At([3, 21]);

        AssertClose(0.7 * start, found[0][0], 1e-6);
        Assert.InRange(found[1][0], 0, half);
        AssertClose(start, found[1][0] + found[1][1]);
    }

    [Fact]
    public void The_tail_of_a_Hill_law_is_followed()
    {
        // A - K² / A falls at the full rate.
        double level = 1e8 - (100 / 1e8) - (1e7 * 21);
        double right = 200 / (Math.Sqrt((level * level) + 400) - level);

        AssertClose(right, Odes((1e8, -1e7 * Hill(2, 10))).At(21)[0], 1e-6);
    }

    [Theory]
    [InlineData(1, 1e-11, 10)]
    [InlineData(2, 1e-7, 10)]
    [InlineData(4, 1e-14, 10)]
    [InlineData(2, 1e-14, 0)]
    public void A_feed_of_half_the_capacity_holds_the_amount_at_K(int order, double half, double start) =>
        AssertClose(half, Odes((start, 0.5 - Hill(order, half))).At(42)[0]);

    [Fact]
    public void An_amount_that_has_run_out_rises_when_its_feed_passes_the_capacity() =>
        AssertClose(5, Odes((1, (T / 10) - Hill(2, 1e-14))).At(20)[0]);

    [Fact]
    public void A_negative_value_stops_at_zero_too() => Assert.InRange(Odes((-10, Hill(2, 1e-7))).At(21)[0], -1e-14, 0);

    [Fact]
    public void A_second_drain_carries_the_value_through_the_dip() =>
        AssertClose(-32, Odes((10, -1 - Hill(2, 1e-9))).At(21)[0]);

    [Fact]
    public void A_slight_second_drain_is_balanced_before_the_pole_of_the_law() =>
        AssertClose(-1e-14 / 1.001, Odes((10, -0.001 - Hill(1, 1e-11))).At(21)[0]);

    private static Formula Hill(int order, double half) => Power(A, order) / (Math.Pow(half, order) + Power(A, order));
}
