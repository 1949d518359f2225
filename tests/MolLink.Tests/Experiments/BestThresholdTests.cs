using MolLink.Detection;
using MolLink.Studies;
using MolLink.Trials;
using static MolLink.Tests.Experiments.Runs;

namespace MolLink.Tests.Experiments;

public class BestThresholdTests
{
    [Fact]
    public void Only_training_trials_choose_and_only_the_others_are_scored()
    {
        ErrorRate rate = Scored(training: ([1, 2], [8, 9]), scored: ([5, 6, 7], [20, 21, 22]));
        Assert.Equal((5, 2, 0), (rate.Threshold, rate.Errors0, rate.Errors1));
    }

    [Fact]
    public void Infinite_values_fall_on_their_own_side()
    {
        const double Sure = double.PositiveInfinity;
        ErrorRate rate = Scored(
            training: ([-Sure, -Sure], [Sure, Sure]),
            scored: ([-Sure, -Sure, Sure], [Sure, Sure, Sure])
        );
        Assert.Equal((1, 0), (rate.Errors0, rate.Errors1));
        Assert.False(double.IsNaN(rate.Threshold));
    }

    /// <summary>A threshold chosen on the trials that it scores would make this about 0.35.</summary>
    [Fact]
    public void Symbols_that_are_alike_are_not_told_apart()
    {
        const int Seeds = 60,
            Trials = 8;
        Link link = QuickLink("transmitter.release=[20/s,20/s] design.levels=[12,40] decision.threshold=best");
        double mean = Enumerable
            .Range(1, Seeds)
            .Average(seed => link.Ber(new() { Trials = Trials, Seed = (ulong)seed })["circuit"][^1].Ber);
        Assert.Equal(0.5, mean, 4.5 * 0.5 / Math.Sqrt(Seeds * 2 * Trials));
    }

    [Fact]
    public void The_threshold_that_is_reported_gives_the_errors_that_are_reported()
    {
        Link link = QuickLink("decision.threshold=best");
        Assert.All(link.Ber(new() { Trials = 200 })["circuit"], (best, time) =>
        {
            Scenario given = link.Scenario with
            {
                Decision = link.Scenario.Decision with { Threshold = Threshold.LogLikelihoodRatio(best.Threshold) },
            };
            Assert.Equal(best, new Link(given).Ber(new() { Trials = 200 })["circuit"][time]);
        });
    }

    [Fact]
    public void A_threshold_of_whole_molecules_survives_being_written_as_a_ratio()
    {
        var detector = new CircuitDetector(25.1291);
        Assert.All(Enumerable.Range(0, 2000), count =>
            Assert.Equal(
                count,
                Math.Floor(
                    Slicer.Thresholds(Threshold.LogLikelihoodRatio(count * detector.Scale), detector.Scale, 2)[0]
                )
            )
        );
    }

    private static ErrorRate Scored((double[] Zeros, double[] Ones) training, (double[] Zeros, double[] Ones) scored)
    {
        var score = new BestThresholdScore(new CircuitDetector(1), [0]);
        foreach (
            (TrialSet set, int symbol, double[] values) in new[]
            {
                (TrialSet.Training, 0, training.Zeros),
                (TrialSet.Training, 1, training.Ones),
                (TrialSet.Scored, 0, scored.Zeros),
                (TrialSet.Scored, 1, scored.Ones),
            }
        )
        {
            Array.ForEach(values, value => score.Add(new TrialId(1, 0, symbol, set), [value]));
        }

        return score.At(0, scored.Zeros.Length + scored.Ones.Length);
    }
}
