using MolLink.Chemistry;
using static MolLink.Tests.Simulation.Equations;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

/// <summary>Rate equations whose values end below 0, by far less than their peak, against closed forms.</summary>
public sealed class RateSignTests
{
    [Theory]
    [InlineData(1e8)]
    [InlineData(6e23)]
    public void A_value_that_falls_from_far_above_settles_below_zero(double start) =>
        AssertClose(-1, Odes((start, -1 * (A + 1))).At(100)[0]);

    [Fact]
    public void A_negative_value_pulls_down_what_follows_it() =>
        Assert.All(Odes((1e10, -1 * (A + 70)), (0, A - B)).At(100), value => AssertClose(-70, value));

    [Theory]
    [InlineData(40)]
    [InlineData(62)]
    public void A_damped_oscillator_keeps_its_negative_swings(double time)
    {
        double pace = Math.Sqrt(3) / 2;
        double right = Math.Exp(-time / 2) * (Math.Cos(pace * time) + (Math.Sin(pace * time) / (2 * pace)));

        Assert.True(right < 0);
        AssertClose(right, Odes((1, B), (0, (-1 * A) - B)).At(time)[0], 1e-6);
    }

    [Fact]
    public void A_steady_drain_reaches_zero_and_passes_it()
    {
        Assert.InRange(Odes((0.3, -0.1)).At(3)[0], 0, 1e-14);
        AssertClose(-1, Odes((1e8, -1)).At(1e8 + 1)[0], 1e-5);
    }

    [Fact]
    public void A_value_on_its_way_back_from_a_dip_is_still_negative() =>
        AssertClose(-7.5e-7, Odes((25 - 1e-6, 2 * (T - 5))).At(5.0005)[0], 1e-5);

    [Fact]
    public void A_value_that_only_decays_is_never_negative() =>
        Assert.All(
            Odes((1, -1 * A / (1e-9 + A)), (1, -1e3 * B * Function.Exp.Of(T)))
                .At([1, 2, 3, 5])
                .SelectMany(state => state),
            value => Assert.True(value >= 0)
        );

    [Fact]
    public void An_old_peak_does_not_excuse_the_root_of_a_negative_number() =>
        Assert.Contains(
            "x1 is not a finite number",
            Odes((1e10, -1 * A), (0, Power(A - 1, 0.5))).Refusal(40),
            StringComparison.Ordinal
        );
}
