using MolLink.Chemistry;
using static MolLink.Tests.Simulation.Equations;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

/// <summary>Rate equations whose laws and triggers change inside a step, against closed forms.</summary>
public sealed class RateSwitchTests
{
    [Fact]
    public void A_trigger_that_holds_only_at_a_crest_fires_at_each() =>
        Assert.Equal(16, Odes((1, -1 * B), (0, A), (0, 0)).When(Less(0.999999, B), 2, C + 1).At(100)[2]);

    [Fact]
    public void A_trigger_on_an_amount_and_on_time_fires_at_each_rise() =>
        Assert.Equal(159, Odes((1, 1e-9), (0, 0)).When(Less(0.9999, A * Function.Sin.Of(T)), 1, B + 1).At(1000)[1]);

    [Fact]
    public void Equality_holds_at_the_instant_of_each_crossing()
    {
        AssertClose(Math.Log(3), Odes((3, -1 * A), (0, 0)).When(Equal(A, 1), 1, T).At(50)[1]);
        Assert.Equal(6, Odes((1, -1 * B), (0, A), (0, 0)).When(Equal(B, 0.3), 2, C + 1).At(19)[2]);
        Assert.Equal(1, Odes((0, 0.7), (0, 0)).When(Between(A, 5, 5), 1, B + 1).At(50)[1]);
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(0.25, 10)]
    [InlineData(0.8, 0)]
    public void A_remainder_equals_what_it_passes_and_not_what_it_jumps_over(double value, double times)
    {
        Formula remainder = A - (0.7 * Function.Floor.Of(A / 0.7));

        Assert.Equal(times, Odes((0.1, 1), (0, 0)).When(Equal(remainder, value), 1, B + 1).At(7)[1]);
    }

    [Fact]
    public void A_recording_at_the_time_of_a_trigger_on_an_amount_sees_the_state_after_it()
    {
        double[] times = [.. Enumerable.Range(1, 20).Select(step => 0.3 * step)];
        Network counter = Odes((0, 1), (0, 0)).When(AtLeast(A, 0.3 * (B + 1)), 1, B + 1);

        Assert.Equal(Enumerable.Range(1, 20), counter.At(times).Select(state => (int)state[1]));
    }

    [Fact]
    public void A_value_that_stops_at_a_threshold_does_not_pass_it() =>
        Assert.Equal(
            1,
            Odes((0, Formula.If(Less(A, 0.7), 0.3, 0)), (0, 0))
                .When(AtLeast(A, 0.7), 1, B + 1)
                .When(Less(0.7, A), 1, 9)
                .At(9)[1]
        );

    [Fact]
    public void Values_that_move_together_never_set_off_their_comparison() =>
        Assert.Equal(0, Odes((1, -1 * A), (1, -1 * B), (0, 0)).When(Less(A, B), 2, 1).At(20)[2]);

    [Fact]
    public void A_ratio_that_starts_undefined_is_compared_from_the_first_instant() =>
        AssertClose(5, Odes((0, 2), (0, 1), (0, Formula.If(Less(0.5, A / (A + B)), 1, 0))).At(5)[2], 1e-10);

    [Theory]
    [InlineData("box", 2e-4)]
    [InlineData("triangle", 1e-4)]
    [InlineData("bell", 1.772453850905516e-4)]
    [InlineData("ramps", 4e-4)]
    [InlineData("spike", 1.5707963267948966e-4)]
    public void A_short_pulse_adds_its_area_whether_time_or_an_amount_drives_it(string shape, double area) =>
        Assert.All([T, A], clock =>
        {
            Formula x = (clock - 37.123) * 1e4;
            Formula pulse = shape switch
            {
                "box" => Formula.If(Between(x, -1, 1), 1, 0),
                "triangle" => Formula.Max(0, 1 - Function.Abs.Of(x)),
                "bell" => Function.Exp.Of(-1 * Power(x, 2)),
                "ramps" => Function.Tanh.Of(x + 1) - Function.Tanh.Of(x - 1),
                _ => 1 / Power(1 + Power(x, 2), 2),
            };

            AssertClose(area, Odes((0, 1), (0, pulse)).At(100)[1], 1e-6);
            AssertClose(1 + (1e4 * area), Odes((0, 1), (1, 1e4 * pulse)).At(100)[1], 1e-6);
        });

    [Fact]
    public void Steps_and_bends_in_a_law_add_up()
    {
        AssertClose(999 * 1000 / 2, Odes((0, 1), (0, Function.Floor.Of(A))).At(1000)[1]);
        AssertClose(55, Odes((10, -1), (0, Function.Ceiling.Of(A))).At(10)[1]);
        AssertClose(20, Odes((1, -1 * B), (0, A), (0, Function.Abs.Of(B))).At(10 * Math.PI)[2]);
        AssertClose(1 + Math.Log(5) - (5 * Math.Exp(-9)), Odes((5, -1 * A), (0, Formula.Min(A, 1))).At(9)[1]);
    }

    [Fact]
    public void A_sign_that_is_written_as_a_ratio_passes_through_zero_or_stays_there()
    {
        AssertClose(6, Odes((-1, 1), (0, 2 * A / Function.Abs.Of(A))).At(5)[1]);
        AssertClose(0.5, Odes((1, -1 * Function.Abs.Of(A) / A), (0, A)).At(5)[1]);
    }

    [Fact]
    public void A_train_of_smooth_pulses_adds_them_all()
    {
        double mean = MathNet.Numerics.Distributions.Binomial.PMF(0.5, 200, 100);

        AssertClose(1000 * mean, Odes((0, Power(Function.Cos.Of(2 * Math.PI * T), 200))).At(1000)[0], 1e-6);
    }

    [Fact]
    public void A_branch_may_be_undefined_beyond_its_condition() =>
        AssertClose(-0.25, Odes((1, -1), (0, Formula.If(Less(0, A), A * Function.Ln.Of(A), 0))).At(3)[1]);

    [Fact]
    public void A_thermostat_holds_its_level_and_uses_what_is_lost()
    {
        // The level of 50 is reached at ln 2 / 0.1, and then 5 is lost in a unit of time.
        Formula heat = Formula.If(Less(A, 50), 10, 0),
            idle = Formula.If(AtLeast(A / 2, 25), 1, 0);
        double reached = 10 * Math.Log(2);
        double[] found = Odes((0, heat - (0.1 * A)), (0, heat), (0, idle)).At(100);

        AssertClose(50, found[0]);
        AssertClose((10 * reached) + (5 * (100 - reached)), found[1]);
        AssertClose(0.5 * (100 - reached), found[2]);
    }

    [Fact]
    public void An_empty_store_passes_on_its_supply_until_that_outgrows_the_demand()
    {
        Formula use = Formula.If(Less(0, A), 3, 0);
        double[][] found = Odes((0, T - use), (0, use)).At([2, 5]);

        Assert.Equal(0, found[0][0], 1e-12);
        AssertClose(2, found[0][1]);
        AssertClose(2, found[1][0]);
        AssertClose(10.5, found[1][1]);
    }

    [Fact]
    public void Two_empty_stores_in_a_row_each_pass_on_their_supply()
    {
        Formula first = Formula.If(Less(0, A), 3, 0),
            second = Formula.If(Less(0, B), 2, 0);
        double[] found = Odes((0, T - first), (0, first - second), (0, second)).At(5);

        Assert.All(found.Zip([2, 2.5, 8]), pair => AssertClose(pair.Second, pair.First));
    }

    [Fact]
    public void An_event_ends_a_slide() =>
        AssertClose(
            80 * Math.Exp(-0.1),
            Odes((0, Formula.If(Less(A, 50), 10, 0) - (0.1 * A))).When(AtLeast(T, 20), 0, 80).At(21)[0]
        );

    [Fact]
    public void A_thermostat_that_acts_through_a_lag_settles_at_its_level()
    {
        double[] found = Odes((0, Formula.If(Less(B, 0.3), 1, 0) - A), (0, A - B)).At(100);

        AssertClose(0.3, found[0], 1e-6);
        AssertClose(0.3, found[1], 1e-6);
    }

    [Fact]
    public void A_ball_that_bounces_to_rest_is_refused_and_does_not_fall_through()
    {
        Network ball = Odes((0.5, B), (0, -1)).When(Less(A, 0), 1, -0.5 * B);

        AssertClose(0.125, ball.At(1.5)[0]);
        Assert.Contains(
            "past time 3",
            Assert.Throws<ScenarioException>(() => ball.At(4)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Random_windows_on_values_of_random_scale_are_all_found()
    {
        var random = new Random(13);
        double Spread(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        for (int round = 0; round < 40; round++)
        {
            // A decays through a window. B gathers while it is there, and C notes when it came in.
            (double start, double gain, double rate) = (Spread(1e-25, 1e25), Spread(1e-25, 1e25), Spread(1e-6, 1e6));
            (double entry, double stay) = (Spread(0.01, 15) / rate, Spread(1e-4, 1) / rate);
            Formula inside = Between(A, start * Math.Exp(-rate * (entry + stay)), start * Math.Exp(-rate * entry));
            Network network = Odes((start, -rate * A), (0, Formula.If(inside, gain, 0)), (0, 0)).When(inside, 2, C + T);

            double[] found = network.At(Spread(20, 1e4) / rate);

            AssertClose(gain * stay, found[1]);
            AssertClose(entry, found[2]);
        }
    }
}
