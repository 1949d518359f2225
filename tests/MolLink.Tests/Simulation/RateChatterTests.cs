using MolLink.Chemistry;
using MolLink.Tests.Support;
using static MolLink.Tests.Simulation.Equations;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

/// <summary>Events beside a switch that acts through a lag, and so overshoots ever more often.</summary>
public sealed class RateChatterTests
{
    private static Formula Push => Formula.If(Less(A, 1), 1, -1);

    [Fact]
    public void An_event_on_the_edge_fires_in_every_cycle() =>
        Assert.Equal(Cycles(100, 23), Relay(100).When(Less(1, A), 2, C + 1).At(23)[2]);

    // Its 21,000 crossings take seconds.
    [Fact]
    [NeedsTime]
    public void The_count_holds_over_ten_thousand_cycles()
    {
        double[][] found = Relay(0).When(Less(1, A), 2, C + 1).At([25, 29.9, 30]);

        Assert.Equal(Cycles(0, 25), found[0][2]);
        Assert.Equal(Cycles(0, 29.9), found[1][2]);

        // The next event is due 1e-7 after time 30, which is within the tolerance.
        Assert.InRange(found[2][2] - Cycles(0, 30), 0, 1);
    }

    [Fact]
    public void An_event_on_another_value_that_ripples_fires_in_every_cycle() =>
        Assert.Equal(Cycles(100, 23), Relay(100).When(Less(B, 0), 2, C + 1).At(23)[2]);

    [Fact]
    public void A_count_that_rounding_would_change_is_refused() =>
        Assert.Contains(
            "the trigger of e may fire in each cycle",
            Odes((1e8 - 1, B), (0, Formula.If(Less(A, 1e8), 1, -1) - B), (0, 0))
                .When(Less(1e8, A), 2, C + 1)
                .Refusal(36),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_trigger_that_comes_into_the_ripple_later_is_refused() =>
        Assert.Contains(
            "the trigger of e may fire in each cycle",
            Relay(100).When(Less(Formula.Max(30 - T, 0), B), 2, C + 1).Refusal(40),
            StringComparison.Ordinal
        );

    [Fact]
    public void Triggers_that_the_ripple_cannot_toggle_let_the_solution_slide()
    {
        // The last value is the time spent pushing up. With w for it, 2 w - t = x + v, which settles at 1.
        Network timed = Odes((-100, B), (100, Push - B), (0, 0), (0, Formula.If(Less(A, 1), 1, 0)))
            .When(Less(30, new Formula.Count(3)), 2, C + T)
            .When(Less(50, A), 2, -1);

        AssertClose(59, timed.At(100)[2], 1e-5);
    }

    // x'' = ±1 - x', from x = -v.
    private static Network Relay(double speed) => Odes((-speed, B), (speed, Push - B), (0, 0));

    /// <summary>How often x has risen through 1, from the closed form between crossings.</summary>
    private static int Cycles(double start, double until)
    {
        double time = Root(t => t - 2 - ((start - 1) * Math.Exp(-t)), 0, 10);
        double speed = 1 + ((start - 1) * Math.Exp(-time));
        int crossings = 0;
        for (; time < until; crossings++)
        {
            double v = speed;
            double away =
                v > 1e-3
                    ? Root(s => s - ((v + 1) * (1 - Math.Exp(-s))), v, 2 * v)
                    : (2 * v) - (2 * v * v / 3) + (4 * v * v * v / 9);
            (time, speed) = (time + away, away - v);
        }

        return (crossings + 1) / 2;
    }

    private static double Root(Func<double, double> function, double low, double high) =>
        MathNet.Numerics.RootFinding.Brent.FindRoot(function, low, high, 1e-15, 200);
}
