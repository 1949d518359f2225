using MolLink.Detection;
using MolLink.Studies;
using MolLink.Tests.Support;
using MolLink.Trials;

namespace MolLink.Tests.Rare;

/// <summary>A detector that the sampling of rare errors has never heard of.</summary>
public sealed class OtherDetectorTests
{
    private const int Trials = 1500;

    private static readonly Scenario Scenario = PoissonLinks.Parse(
        "transmitter.release=[1/s,9/s]",
        "decision.threshold=best"
    );

    [Fact]
    public void One_that_counts_arrivals_finds_its_best_threshold_and_reaches_the_limit()
    {
        double limit = CountingLimit.ErrorRate(10, 90);
        ErrorRate rate = Rare(new Needs { ArrivalCounts = true });

        Assert.InRange(limit, 1e-12, 1e-7);
        Assert.False(rate.IsUpperBound);
        Assert.False(rate.WasSearched);
        Assert.Equal(limit, rate.Ber, Reference.StandardErrors * (rate.High - rate.Low) / 3.92);
    }

    [Fact]
    public void One_that_also_reads_the_receiver_has_only_a_bound_since_its_reactions_are_not_tilted()
    {
        ErrorRate rate = Rare(new Needs { ArrivalCounts = true, Output = true });

        Assert.True(rate is { IsUpperBound: true, EffectiveErrors: > 50, Doubt: RareDoubt.OutOfReach });
    }

    private static ErrorRate Rare(Needs needs)
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        var options = new ErrorRateOptions { Rare = true };
        Plan plan = ErrorRateRun.Compile(new LinkModel(Scenario, token), options);
        var scoring = new RareScoring(plan, new Counter(needs), options, CancellationToken.None, token);
        return scoring.Run(new TrialRange(0, Trials), token).Rates(2 * Trials).Last();
    }

    private sealed class Counter(Needs needs) : Detector("counter", new(needs, DetectorValue.Level))
    {
        public override double[][] Series(Recording recording, CancellationToken cancellation) =>
            [recording.ArrivalCounts];
    }
}
