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
    public void A_value_that_nearly_dies_out_grows_back_to_its_start()
    {
        AssertClose(1, Odes((1, Formula.If(Less(T, 60), -1, 1) * A)).At(120)[0]);
        AssertClose(1, Odes((1, (T - 20) * A)).At(40)[0], 1e-5);
        AssertClose(1, Odes((1, Formula.If(Less(T, 40), -1, 1) * A / (1 + Power(A, 0.5)))).At(80)[0], 1e-6);
    }

    [Fact]
    public void A_value_that_grows_back_from_below_the_range_of_numbers_is_refused()
    {
        Network dying = Odes((1, Formula.If(Less(T, 1000), -1, 1) * A));

        Assert.Contains("x0 has decayed below 1e-280", dying.Refusal(2000), StringComparison.Ordinal);
        Assert.Equal(0, Odes((1, A - (3 * B)), (0, (3 * A) - (2 * B))).At(2500)[0], 1e-200);
    }

    [Theory]
    [InlineData(1e7)]
    [InlineData(1e13)]
    public void Fast_reactions_that_a_late_dose_sets_off_share_it_rightly(double rate)
    {
        Network Dosed(Formula loss, Formula gain) =>
            Odes((0, -rate * loss), (0, rate * gain)).When(AtLeast(T, 1e6), 0, 1);

        AssertClose(Math.Log(2), Dosed(A + (A * A), A).At(2e6)[1]);
        AssertClose(0.7, Dosed(A, Formula.If(Less(0.3, A), A, 0)).At(2e6)[1]);
    }

    [Fact]
    public void A_value_is_let_go_when_the_fast_rate_that_held_it_fades()
    {
        Formula hold = 1e15 / (1 + Function.Exp.Of(100 * (T - 50.3)));
        double freed = 50.3 + ((Math.Log(1e13) + MathNet.Numerics.Constants.EulerMascheroni) / 100);

        AssertClose(101 - freed, Odes((1, 1 - (hold * (A - 1)))).At(100)[0]);
    }

    [Fact]
    public void A_pole_that_no_time_falls_on_is_not_passed() =>
        Assert.All([Function.Tan.Of(T), 1 / (2 - (T * T))], law =>
            Assert.Contains("grows without bound", Odes((0, law)).Refusal(2), StringComparison.Ordinal)
        );

    [Fact]
    public void A_law_that_is_zero_over_zero_at_one_point_is_followed_through_it()
    {
        // The two laws differ by x, which runs from -2.5 to 4.5.
        static Formula Gate(Formula x) => x / (1 - Function.Exp.Of(0 - x));
        double[] found = Odes((-65, 7), (0, Gate((A + 40) / 10)), (0, Gate((-40 - A) / 10))).At(10);

        AssertClose(10, found[1] - found[2]);
    }

    [Fact]
    public void A_value_that_an_event_makes_tiny_is_followed_at_its_new_scale() =>
        AssertClose(1e-80 * Math.Exp(-30), Odes((1, -1 * A)).When(AtLeast(T, 1), 0, 1e-80).At(31)[0]);

    [Fact]
    public void A_long_chain_that_starts_empty_has_Poisson_terms()
    {
        static Formula Slope(int place) =>
            (place == 0 ? 0 : (Formula)new Formula.Count(place - 1)) - new Formula.Count(place);
        double[] found = Odes([.. Enumerable.Range(0, 60).Select(place => (place == 0 ? 1.0 : 0, Slope(place)))])
            .At(30);

        Assert.All(found.Index(), term =>
            AssertClose(MathNet.Numerics.Distributions.Poisson.PMF(30, term.Index), term.Item)
        );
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
        Network network = new NetworkBuilder()
            .Start("A", 1)
            .React(["A"], ["B"], 1e12)
            .React(["B"], ["A"], 1e12)
            .React(["B"], ["C"], 1)
            .Build();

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

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void A_fractional_order_runs_out_at_its_time(double power) =>
        AssertClose(1 / (1 - power), Odes((1, -1 * Power(A, power)), (0, 0)).When(AtLeast(0, A), 1, T).At(30)[1], 1e-6);

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.3)]
    public void A_root_that_is_written_in_two_rules_gives_one_what_it_takes_from_the_other(double power)
    {
        Formula fill = Power(1 - A, power),
            drain = 30 * Power(A, power);
        Formula supply = Formula.If(Less(0, Function.Sin.Of(T)), 1, 0);

        AssertClose(1, Odes((0, fill), (0, fill)).At(1e4)[1]);
        AssertClose(6 * Math.PI, Odes((0, supply - drain), (0, drain)).At(12 * Math.PI)[1]);
    }

    [Fact]
    public void A_root_that_feeds_itself_takes_off_from_any_seed() =>
        Assert.All(
            [Odes((1e-30, Power(A, 0.5))), Odes((0, 1e-30 + Power(A, 0.5))), Odes((0, (1e-30 * T) + Power(A, 0.5)))],
            network => AssertClose(4, network.At(4)[0])
        );

    [Theory]
    [InlineData(1e-3, 0.1, 1e-30)]
    [InlineData(1e-12, 0.5, 1e-24)]
    public void A_root_that_drains_a_trickle_settles_at_its_true_size(double feed, double power, double size) =>
        AssertClose(size, Odes((1, feed - Power(A, power))).At(1000)[0]);

    [Fact]
    public void A_root_sets_in_late_on_a_tiny_value() =>
        AssertClose(1 / 1.1, Odes((0, 1), (1e-30, Power(Formula.Max(A - 1000, 0), 0.1))).At(1001)[1]);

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
        Assert.All([Power(A, 0.5), Function.Ln.Of(A)], law =>
            Assert.StartsWith(
                "the rate law of x1 is not a finite number at time 1",
                Assert.Throws<ScenarioException>(() => Odes((1, -1), (0, law)).At(2)).Message,
                StringComparison.Ordinal
            )
        );
}
