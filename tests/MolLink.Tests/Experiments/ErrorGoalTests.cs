using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MolLink.Tests.Receivers;
using MolLink.Tests.Support;

namespace MolLink.Tests.Experiments;

public class ErrorGoalTests
{
    /// <summary>A receiver that counts arrivals tells two Poisson counts apart, which has a closed form.</summary>
    [Fact]
    public void Stopping_on_errors_with_the_best_threshold_is_high_by_less_than_one_part_in_their_number()
    {
        const int Errors = 10,
            Seeds = 400;
        const double Weak = 5,
            Strong = 18;
        var link = new Link(
            ScenarioFile.Parse(
                OwnLink.Reactions("'A + B -> C' = '1 /(nM s)'"),
                ["transmitter.release=[5/s,18/s]", "decision.until=1s", "decision.threshold=best"]
            )
        );
        double best = Enumerable.Range(0, 40).Min(most => 1 - Poisson.CDF(Weak, most) + Poisson.CDF(Strong, most)) / 2;

        var ratios = new RunningStatistics(
            Enumerable
                .Range(1, Seeds)
                .Select(seed =>
                    link.Ber(
                        new()
                        {
                            Errors = Errors,
                            Seed = (ulong)seed,
                            Threads = 1,
                        }
                    )["circuit"][^1].Ber / best
                )
        );

        double standardError = ratios.StandardDeviation / Math.Sqrt(Seeds);
        Assert.InRange(ratios.Mean, 1 - (Reference.StandardErrors * standardError), 1 + (1.0 / Errors));
    }

    [Fact]
    public void A_run_that_has_its_errors_at_the_cap_is_not_said_to_lack_them()
    {
        Link link = Runs.QuickLink("decision.threshold=best");
        long errors = link.Ber(new() { Trials = 128 })["circuit"].Min(rate => rate.Errors);

        Assert.Equal(StopReason.Errors, link.Ber(new() { Trials = 128, Errors = errors }).Stop);
        Assert.Equal(StopReason.Trials, link.Ber(new() { Trials = 128, Errors = errors + 1 }).Stop);
    }
}
