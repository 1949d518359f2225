using MolLink.Tests.Support;

namespace MolLink.Tests.Library;

public sealed class SweepTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private Link Counter => new(ScenarioFile.Load(CountingLink.WriteIn(scratch), "decision.every=1s"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_combination_has_its_closed_form()
    {
        const int Trials = 2000;
        LinkSweep sweep = Counter.Sweep("decision.until=1s,2s", "decision.threshold=0molecules,1molecules");
        IReadOnlyList<SweptErrorRates> results = sweep.ErrorRates(new() { Trials = Trials }, cancellation: Token);

        // Symbol 1 is missed when its Poisson count is at most the threshold.
        double[] missed = [Math.Exp(-1), 2 * Math.Exp(-1), Math.Exp(-2), 3 * Math.Exp(-2)];
        Assert.Equal(sweep.Points, results.Select(swept => swept.Point));
        Assert.Equal("decision.until=1s, decision.threshold=1molecules", results[1].Point.ToString());
        Assert.Equal(["1s", "1s", "2s", "2s"], sweep.Points.Select(point => point.Values["decision.until"]));
        Assert.All(results.Zip(missed), pair =>
        {
            (SweptErrorRates swept, double miss) = pair;
            double standardError = Math.Sqrt(miss * (1 - miss) / Trials) / 2;
            double until = swept.Point.Link.Scenario.Decision.Until;
            Assert.Equal(miss / 2, swept.Result["circuit"][^1].Ber, 4 * standardError);
            Assert.Equal(Math.Exp(-until) / 2, swept.Result["limit"][^1].Ber, 1e-9);
        });
    }

    [Fact]
    public void A_swept_key_changes_what_setting_it_would()
    {
        var link = new Link(ScenarioFile.Load("paper"));

        Assert.Equal(
            ScenarioFile.ToToml(ScenarioFile.Load("paper", "design.H_M0=333nM")),
            ScenarioFile.ToToml(link.Sweep("design.H_M0=1000nM,333nM").Points[1].Link.Scenario)
        );
    }

    [Fact]
    public void Cancelling_keeps_the_points_that_are_done()
    {
        using var stop = new CancellationTokenSource();
        var progress = new Heard<SweptErrorRates>(swept =>
        {
            if (swept.Result.Stop == StopReason.Trials)
            {
                stop.Cancel();
            }
        });
        LinkSweep sweep = Counter.Sweep("decision.until=1s,2s");

        Assert.Equal(100, Assert.Single(sweep.ErrorRates(new() { Trials = 100 }, progress, stop.Token)).Result.Trials);
    }

    [Fact]
    public void A_fault_names_the_swept_value_but_no_line_of_a_text_that_the_caller_never_saw()
    {
        ScenarioException value = Assert.Throws<ScenarioException>(() => Counter.Sweep("decision.until=1s,-2s"));
        LinkSweep sweep = new Link(ScenarioFile.Load("one-voxel")).Sweep("circuit.X_T=50,60");
        ScenarioException key = Assert.Throws<ScenarioException>(() =>
            sweep.ErrorRates(new() { Detectors = ["circuit"] }, cancellation: Token)
        );

        Assert.Equal(("decision.until", "--sweep decision.until=-2s"), (value.Key, value.Place));
        Assert.Equal(("receiver.back_end", null), (key.Key, key.Place));
    }
}
