using MolLink.Studies;
using static MolLink.Tests.Experiments.Runs;

namespace MolLink.Tests.Experiments;

public class StoppingTests
{
    [Fact]
    public void A_run_ends_soon_after_the_errors_that_were_asked_for()
    {
        ErrorRateResult result = QuickLink().Ber(new() { Errors = 100 });
        Assert.Equal(StopReason.Errors, result.Stop);
        Assert.All(result["circuit"], rate => Assert.True(rate.Errors >= 100));
        long blockBefore = result.Trials - Math.Max(64, result.Trials / 8);
        Assert.Contains(QuickLink().Ber(new() { Trials = blockBefore })["circuit"], rate => rate.Errors < 100);
    }

    [Fact]
    public void A_link_that_makes_no_errors_stops_at_the_cap_with_an_upper_bound()
    {
        // Symbol 0 is silent, and symbol 1 is all but sure to make the one J* at once.
        ErrorRateResult result = QuickLink(
                "transmitter.release=[0/s,40/s] design.levels=[12,40] receiver.degradation=0/s "
                    + "transmitter.duration=0.6s decision.threshold=0 decision.until=100s decision.every=100s "
                    + "circuit.X_T=1 circuit.J_T=1 circuit.P_T=0 circuit.P_tilde_T=0 circuit.g_minus=0.001/s "
                    + "circuit.output_scale=1 circuit.a2=1/nM/s circuit.d2=1/s circuit.k2=1/s "
                    + "circuit.a0=1/nM/s circuit.a1=1/nM/s circuit.a3=1/nM/s circuit.d3=0/s circuit.k3=1/s"
            )
            .Ber(new() { Errors = 100 });
        ErrorRate last = result["circuit"][^1];
        Assert.Equal((StopReason.Trials, 200_000, 400_000, 0), (result.Stop, result.Trials, last.Trials, last.Errors));
        Assert.True(last.IsUpperBound);
        Assert.Equal(1 - Math.Pow(0.025, 1 / 400_000.0), last.High, 1e-14);
    }

    [Fact]
    public void The_shortest_time_limit_still_gives_an_answer()
    {
        ErrorRateResult result = QuickLink().Ber(new() { TimeLimit = TimeSpan.FromTicks(1) });
        Assert.Equal(StopReason.TimeLimit, result.Stop);
        Assert.Equal(QuickLink().Ber(new() { Trials = result.Trials }).Rates, result.Rates);
    }

    [Fact]
    public void Cancelling_keeps_the_trials_that_are_done()
    {
        using var stop = new CancellationTokenSource();
        Link link = QuickLink();
        ErrorRateResult result = link.ErrorRates(
            new() { Trials = 1_000_000_000_000 },
            new Watcher(_ => stop.Cancel()),
            stop.Token
        );
        Assert.Equal(StopReason.Cancelled, result.Stop);
        Assert.Equal(link.Ber(new() { Trials = result.Trials }).Rates, result.Rates);

        using var again = new CancellationTokenSource();
        SimulationResult traced = new SimulationRun(link.Model(Token), new() { Trials = 1_000_000_000_000 }).Run(
            _ => again.Cancel(),
            again.Token
        );
        Assert.Equal(StopReason.Cancelled, traced.Stop);
        Assert.Equal(Bytes(link.Run(new() { Trials = traced.Trials }).Courses), Bytes(traced.Courses));
    }

    [Fact]
    public void Cancelling_reaches_into_a_trial_that_would_take_hours()
    {
        var run = new ErrorRateRun(QuickLink("decision.until=4e6s decision.every=4e6s").Model(Token), new());
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        ErrorRateResult result = run.Run(null, stop.Token);
        Assert.Equal((StopReason.Cancelled, 0), (result.Stop, result.Trials));
        Assert.Equal(["limit", "limit"], result.Rates.Select(rate => rate.Detector));
    }
}
