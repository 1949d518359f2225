using MathNet.Numerics.Distributions;
using MolLink.Studies;
using MolLink.Tests.Experiments;

namespace MolLink.Tests.Optimizing;

/// <summary>
/// A receiver that turns each arrival into C at some rate has a Poisson output, so its error rate is a closed form.
/// </summary>
public sealed class StandInTests
{
    internal const string Counter = """
        [transmitter]
        kind = "poisson"
        voxel = [1, 1, 1]
        release = ["1 /s", "4 /s"]
        [medium]
        voxels = [1, 1, 1]
        voxel_width = "1 um"
        [receiver]
        voxel = [1, 1, 1]
        input = "L"
        output = "C"
        [reactions]
        "L -> C" = "take"
        "L -> 0" = "decay"
        "C -> 0" = "forget"
        [constants]
        take = "0.05 /s"
        decay = "0.5 /s"
        forget = "1 /s"
        [decision]
        until = "40 s"
        every = "1 s"
        """;

    [Theory]
    [InlineData(0.01)]
    [InlineData(10)]
    [InlineData(3000)]
    public void Weights_give_each_symbol_its_Poisson_mean(double time)
    {
        var strata = new Strata(
            TransmittersOf(ScenarioFile.Parse(Counter, "decision.until=3000s")).Counts!,
            time,
            1024
        );

        Assert.All(
            new[] { (Weights: strata.Weights[0][0], Mean: time), (Weights: strata.Weights[0][1], Mean: 4 * time) },
            symbol =>
            {
                Assert.Equal(1, symbol.Weights.Sum(), 1e-9);
                Assert.Equal(
                    symbol.Mean,
                    symbol.Weights.Zip(strata.Counts, (weight, count) => weight * count).Sum(),
                    0.01 * Math.Sqrt(symbol.Mean)
                );
            }
        );
    }

    [Theory]
    [InlineData(3, 1, 4)]
    [InlineData(25, 1, 4)]
    [InlineData(25, 1.5, 3)]
    public void Weighted_trials_give_the_error_rate_of_the_worst_transmitter(double time, double low, double high)
    {
        const int Rounds = 24;
        Scenario scenario = ScenarioFile.Parse(
            Counter,
            "constants.take=2/s",
            "constants.forget=0/s",
            FormattableString.Invariant($"optimize.transmitters=[[\"{low}/s\",\"{high}/s\"]]")
        );
        double taken = 0.8 * (time - ((1 - Math.Exp(-2.5 * time)) / 2.5)),
            threshold = Math.Floor(2.15 * taken);
        double exact = 0.5 * (1 - Poisson.CDF(low * taken, threshold) + Poisson.CDF(high * taken, threshold));

        (Evaluation Evaluation, CandidateRun Run)[] rounds = RunRounds(scenario, time, 2048, Rounds);
        double[] counted = [.. rounds.Select(round => round.Evaluation.Errors(round.Run, 0).At(threshold))];

        double error = Math.Sqrt(counted.Sum(rate => Math.Pow(rate - counted.Average(), 2)) / (Rounds - 1) / Rounds);
        Assert.InRange(error, 0, 0.1 * exact);
        Assert.Equal(exact, counted.Average(), 4 * error);

        // Smoothing trades a bias for less noise; it must stay small beside the factors that a search gains.
        Assert.InRange(
            rounds.Average(round => round.Evaluation.Errors(round.Run, Search.Blur).At(threshold)) / exact,
            1 / 1.5,
            1.5
        );
    }

    [Fact]
    public void A_candidate_that_takes_too_many_reactions_is_dropped()
    {
        Scenario scenario = ScenarioFile.Parse(Counter, "reactions.C -> 2 C=50/s");

        EvaluationTrials trials = TransmittersOf(scenario).Trials(1, 64, seed: 1, round: 0, Runs.Token);

        Assert.Null(new Evaluation(trials, mostEvents: 1e3).Run(scenario, Runs.Token));
    }

    internal static TransmitterSet TransmittersOf(Scenario scenario) =>
        new(Plan.Compile(new LinkModel(scenario, Runs.Token), new Request(Study.Optimize)));

    internal static (Evaluation Evaluation, CandidateRun Run)[] RunRounds(
        Scenario scenario,
        double time,
        int trials,
        int rounds
    )
    {
        TransmitterSet transmitters = TransmittersOf(scenario);
        (Evaluation, CandidateRun) Run(int round)
        {
            EvaluationTrials shared = transmitters.Trials(time, trials, seed: 1, round, Runs.Token);
            var evaluation = new Evaluation(shared, double.PositiveInfinity);
            return (evaluation, evaluation.Run(scenario, Runs.Token)!);
        }

        return [.. Enumerable.Range(0, rounds).Select(Run)];
    }
}
