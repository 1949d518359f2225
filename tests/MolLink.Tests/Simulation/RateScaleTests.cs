using MolLink.Chemistry;
using static MolLink.Tests.Simulation.Equations;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

/// <summary>Rate equations whose values differ in scale, or start or end at 0, against closed forms.</summary>
public sealed class RateScaleTests
{
    [Theory]
    [InlineData(1e-20, 1e30)]
    [InlineData(1e-200, 1)]
    [InlineData(1e40, 1e-20)]
    public void An_oscillator_is_followed_beside_a_value_of_any_size(double amplitude, double other) =>
        AssertClose(amplitude * Math.Sin(50), Odes((amplitude, -5 * B), (0, 5 * A), (other, -0.01 * C)).At(10)[1]);

    [Fact]
    public void Growth_from_a_tiny_leak_keeps_its_timing()
    {
        // B' = 1e-30 A + B, with A fixed.
        AssertClose(1e-30 * 6e23 * (Math.Exp(60) - 1), Odes((6e23, 0), (0, (1e-30 * A) + B)).At(60)[1]);
    }

    [Fact]
    public void A_value_that_nearly_dies_out_grows_back_to_its_start() =>
        AssertClose(1, Odes((1, Formula.If(Less(T, 60), -1, 1) * A)).At(120)[0]);

    [Fact]
    public void A_value_that_an_event_makes_tiny_is_followed_at_its_new_scale() =>
        AssertClose(1e-80 * Math.Exp(-30), Odes((1, -1 * A)).When(AtLeast(T, 1), 0, 1e-80).At(31)[0]);

    [Fact]
    public void A_long_chain_that_starts_empty_has_Poisson_terms()
    {
        static Formula Slope(int place) =>
            (place == 0 ? 0 : (Formula)new Formula.Count(place - 1)) - new Formula.Count(place);
        double[] found =
            Odes([.. Enumerable.Range(0, 60).Select(place => (place == 0 ? 1.0 : 0, Slope(place)))]).At(30);

        Assert.All(
            found.Index(), term => AssertClose(MathNet.Numerics.Distributions.Poisson.PMF(30, term.Index), term.Item));
    }

    [Fact]
    public void A_rate_that_is_only_rounding_does_not_stop_the_solver()
    {
        Assert.Equal(0, Odes((1, -1 * A), (0, (0.3 * A) - (0.1 * A) - (0.2 * A))).At(10)[1], 1e-15);

        // 1 - 1 / (1 + t²) moves in steps of 1e-16 at first.
        AssertClose(2 - Math.Atan(2), Odes((0, 1), (0, 1 - (1 / (1 + (A * A))))).At(2)[1]);
    }

    [Fact]
    public void What_a_rate_of_mere_rounding_feeds_is_followed_too()
    {
        // The first rate is t⁴ in steps of 2e-16, and exactly 0 at first.
        double[] found = Odes((0, 1), (0, 1 + Power(A, 4) - 1), (0, B), (0, C * C)).At([0.001, 0.01, 2])[^1];

        AssertClose(Math.Pow(2, 6) / 30, found[2]);
        AssertClose(Math.Pow(2, 13) / (13 * 900), found[3]);
    }

    [Fact]
    public void A_very_fast_balance_drains_at_the_slow_rate()
    {
        Network network = new NetworkBuilder().Start("A", 1).React(["A"], ["B"], 1e12).React(["B"], ["A"], 1e12)
            .React(["B"], ["C"], 1).Build();

        AssertClose(0.5 * Math.Exp(-2), network.At(4)[0]);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(2.5)]
    public void A_fractional_power_rises_from_zero_and_falls_to_it(double power)
    {
        double area = Math.Pow(2, power + 1) / (power + 1);

        AssertClose(area, Odes((0, 1), (0, Power(A, power))).At(2)[1]);
        AssertClose(area, Odes((0, Power(T, power))).At(2)[0]);
        AssertClose(area, Odes((2, Formula.If(Less(0, A), -1, 0)), (0, Power(A, power))).At(5)[1]);
        AssertClose(area, Odes((0, 1), (0, Power(Formula.Max(A - 3, 0), power))).At(5)[1]);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void A_fractional_order_ends_at_its_limit_and_stays(double power)
    {
        Assert.Equal(0, Odes((1, -1 * Power(A, power))).At(20)[0], 1e-20);
        AssertClose(1, Odes((0, Power(1 - A, power))).At(20)[0]);
    }

    [Fact]
    public void A_root_drains_a_value_that_starts_at_zero()
    {
        // With u = √A, the time is -2 (u + ln(1 - u)).
        AssertClose(0.25, Odes((0, 1 - Power(A, 0.5))).At(-2 * (0.5 + Math.Log(0.5)))[0]);

        // A = t⁶ solves it.
        AssertClose(64, Odes((0, (6 * Power(B, 5)) + Power(B, 3) - Power(A, 0.5)), (0, 1)).At(2)[0]);
    }

    [Fact]
    public void A_Hill_law_written_with_a_ratio_is_off_when_its_input_has_run_out()
    {
        // A = (1 - t/2)², so that the law is u / (1 + u) with u = 1 - t/2.
        double[] found = Odes((1, -1 * Power(A, 0.5)), (0, 1 / (1 + Power(1 / A, 0.5)))).At(10);

        AssertClose(2 * (1 - Math.Log(2)), found[1]);
    }

    [Fact]
    public void A_root_or_logarithm_of_a_value_that_is_truly_negative_is_refused() =>
        Assert.All([Power(A, 0.5), Function.Ln.Of(A)], law => Assert.StartsWith(
            "the rate law of x1 is not a finite number at time 1",
            Assert.Throws<ScenarioException>(() => Odes((1, -1), (0, law)).At(2)).Message,
            StringComparison.Ordinal));
}
