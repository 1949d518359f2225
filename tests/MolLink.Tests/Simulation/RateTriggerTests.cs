using MolLink.Chemistry;
using static MolLink.Tests.Simulation.Equations;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

/// <summary>Triggers that hold for a small part of one step of the rate equations.</summary>
public sealed class RateTriggerTests
{
    private static Formula Pulse => Bell(T, 0.01);

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(100)]
    [InlineData(1e6)]
    public void A_pulse_beside_terms_that_cancel_fires_once(double slope)
    {
        Assert.Equal(1, Firings(slope, Less(B + 0.5, A + Pulse)));
        Assert.Equal(1, Firings(slope, Less(0.005, A - B + (0.01 * Bell(A / slope, 0.005)))));
        Assert.Equal(0, Firings(slope, Less(B + 1.001, A + Pulse)));
    }

    [Fact]
    public void A_pulse_beside_curved_terms_that_cancel_fires_once() =>
        Assert.All<Func<Formula, Formula>>(
            [x => x * x, x => x / (1 + x), x => Power(x, 0.5), x => Function.Sin.Of(x), x => Function.Arctan.Of(x)],
            curve => Assert.Equal(1, Firings(1, Less(curve(B) + 5e-7, curve(A) + (1e-6 * Pulse))))
        );

    [Fact]
    public void A_narrow_peak_of_a_ratio_fires_once() =>
        Assert.Equal(1, Firings(1, Less(1e7, 1 / ((A * A) - (100.6 * A) + 2530.09 + 1e-8))));

    [Theory]
    [InlineData(2, 1e-20)]
    [InlineData(20, 1e-60)]
    public void A_trough_far_below_the_rounding_around_it_fires_once(double power, double level) =>
        Assert.Equal(1, Firings(1, Less(Power(A - 50.317, power), level)));

    [Fact]
    public void A_trigger_that_has_a_value_only_in_a_pulse_fires_once() =>
        Assert.Equal(1, Firings(1, Less(-1, Function.Ln.Of(Bell(A, 0.01) - 0.5))));

    [Fact]
    public void A_trigger_that_is_zero_over_zero_at_one_point_does_not_fire_again_there() =>
        Assert.Equal(1, Firings(1, Less(0.5, Function.Sin.Of(A - 50.317) / (A - 50.317))));

    [Fact]
    public void A_ratio_to_an_amount_that_stays_at_zero_is_no_obstacle() =>
        Assert.Equal(0, Odes((1, 1), (0, 0), (0, 0)).When(Less(A / B, 1), 2, C + 1).At(10)[2]);

    [Fact]
    public void A_window_that_a_late_fast_reaction_passes_fires_once()
    {
        Network dosed = Odes((0, -1e13 * A), (0, 0)).When(AtLeast(T, 1e6), 0, 1);

        Assert.Equal(1, dosed.When(Less(Power(A - 0.5, 2), 1e-10), 1, B + 1).At(2e6)[1]);
    }

    [Fact]
    public void A_window_that_falls_between_two_times_of_the_clock_is_refused()
    {
        Network dosed = Odes((0, -1e3 * A), (0, 0)).When(AtLeast(T, 1e6), 0, 1);

        Assert.Contains(
            "within the last bit of the time",
            dosed.When(Less(Power(A - 0.5, 2), 1e-22), 1, B + 1).Refusal(2e6),
            StringComparison.Ordinal
        );
    }

    private static Formula Bell(Formula x, double width) => Function.Exp.Of(-1 * Power((x - 50.317) / width, 2));

    private static double Firings(double slope, Formula trigger) =>
        Odes((0, slope), (0, slope), (0, 0)).When(trigger, 2, C + 1).At(100)[2];
}
