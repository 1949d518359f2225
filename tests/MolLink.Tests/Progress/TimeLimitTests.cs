using MolLink.Studies;
using MolLink.Trials;
using static MolLink.Tests.Experiments.Runs;

namespace MolLink.Tests.Progress;

/// <summary>A limit of one tick has always passed, and an overtime of 0 ends with it.</summary>
public class TimeLimitTests
{
    private static readonly ErrorRateOptions Late = new() { TimeLimit = TimeSpan.FromTicks(1) };

    [Theory]
    [InlineData("paper", "circuit")]
    [InlineData("paper", "limit")]
    [InlineData("stream", "circuit")]
    public void The_limit_stops_the_solver_and_leaves_the_link_fit_for_use(string scenario, string detector)
    {
        var link = new Link(ScenarioFile.Load(scenario));
        ErrorRateRun Prepare() => new(link.Model(Token), Late with { Detectors = [detector] }, TimeSpan.Zero);

        string said = Assert.Throws<ScenarioException>(Prepare).Message;
        Assert.Contains("before the channel was solved", said, StringComparison.Ordinal);
        Assert.True(link.Channel(Token)[^1].Arrivals > 0);
    }

    [Fact]
    public void Other_work_before_the_trials_is_given_up_without_a_fault()
    {
        var run = new ErrorRateRun(QuickLink().Model(Token), Late, Overtime.Endless) { OvertimeLength = default };

        Assert.Null(run.InTime(new Link(ScenarioFile.Load("paper")).Design, Token));
    }

    [Fact]
    public void The_first_block_starts_with_one_trial_and_stops_on_errors_where_it_would_without_a_limit()
    {
        LinkModel link = QuickLink().Model(Token);
        List<long> kept = [];
        var part = new RunPart(new TrialRange(0, 64), [], tally => kept.Add(tally().End));

        ErrorRateResult timed = new ErrorRateRun(link, Late with { Errors = 1 }, TimeSpan.FromDays(1)).Run(
            null,
            Token,
            part
        );

        Assert.Equal([1, 8, 64], kept);
        Assert.Equal(new ErrorRateRun(link, new() { Errors = 1, Trials = 64 }).Run(null, Token).Rates, timed.Rates);
    }

    [Fact]
    public void A_result_tells_its_caller_of_tuning_that_was_cut_short_and_of_trials_that_were_run_again()
    {
        var cut = new ErrorRateResult([], 0, StopReason.TimeLimit) { TuningWasCutShort = true };
        var repeated = new ErrorRateResult([], 0, StopReason.Trials) { HasRepeatedTrials = true };

        Assert.Contains("ended the tuning", Assert.Single(cut.Warnings), StringComparison.Ordinal);
        Assert.Contains("run again", Assert.Single(repeated.Warnings), StringComparison.Ordinal);
        Assert.Empty(QuickLink().ErrorRates(new() { Trials = 1 }, null, Token).Warnings);
    }
}
