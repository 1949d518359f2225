using System.Globalization;
using MolLink.Numerics;
using MolLink.Reports;
using MolLink.Tests.Support;

namespace MolLink.Tests.Cli;

/// <summary>The sentences that end the table format of <c>ber</c>.</summary>
public sealed class AnswerTests
{
    [Fact]
    public void The_limit_reaches_each_rate_at_the_first_time_past_its_closed_form()
    {
        // exp(-t) / 2 is 1e-2 at ln 50 = 3.91 s, and 1e-3 at ln 500 = 6.21 s.
        string[] lines = Ber("--detectors limit");

        Assert.Equal(["limit reaches 1e-2 by 4 s.", "limit reaches 1e-3 by 6.25 s."], lines[^2..]);
    }

    [Fact]
    public void The_table_has_even_steps_and_the_times_of_the_answer_and_csv_has_every_time()
    {
        string[] lines = Ber("--detectors limit");
        double[][] rows =
        [
            .. lines
                .Skip(1)
                .TakeWhile(line => !line.StartsWith("Only some rows are shown: --format csv", StringComparison.Ordinal))
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Number).ToArray()),
        ];

        Assert.Equal([0, 3, 4, 6, 6.25, 9, 12, 15, 18, 21, 24, 27, 30], rows.Select(row => row[0]));
        Assert.All(rows, row => Assert.Equal(1, row[1] / (Math.Exp(-row[0]) / 2), 0.005));
        Assert.Equal(1 + 121, Ber("--detectors limit --format csv").Length);
    }

    [Fact]
    public void No_error_in_200_trials_shows_a_hundredth_but_not_a_thousandth_and_the_advice_settles_it()
    {
        // At 30 s the true rate is 5e-14. No error in 400 decisions leaves 1 - 0.025^(1/400) = 9.18e-3.
        string[] lines = Ber("--trials 200 --set decision.every=30s");

        Assert.Contains("circuit reaches 1e-2 by 30 s, at the same decision time as the limit.", lines);
        Assert.Contains(
            "The trials are too few to tell whether circuit reaches 1e-3 by 30 s, "
                + "where its rate is below 9.18e-3 (the limit's is 4.68e-14).",
            lines
        );
        Assert.Equal("For a clearer answer, try --trials 20000.", lines[^1]);
        Assert.Contains(
            "circuit reaches 1e-3 by 30 s, at the same decision time as the limit.",
            Ber("--trials 20000 --set decision.every=30s")
        );
    }

    [Fact]
    public void Each_point_of_a_sweep_has_its_own_answer()
    {
        // exp(-2) / 2 = 6.77e-2, and exp(-5) / 2 = 3.37e-3.
        string[] lines = Ber("--detectors limit --set decision.every=1s --sweep decision.until=2s,5s");

        Assert.Equal(
            [
                "until = 2s",
                "  limit does not reach 1e-2 or 1e-3 by 2 s, where its rate is 6.77e-2.",
                "until = 5s",
                "  limit reaches 1e-2 by 4 s.",
                "  limit does not reach 1e-3 by 5 s, where its rate is 3.37e-3.",
            ],
            lines[^5..]
        );
    }

    [Fact]
    public void A_rate_is_reached_only_once_it_stays_and_is_compared_with_the_limit()
    {
        // Each interval runs from half the rate to twice it. Times are 10 s apart.
        double[] circuit = [.. Flat(0.5, 12), 1e-4, .. Flat(0.1, 16), 1e-2, 1e-3, 1e-4];
        double[] limit = [.. Flat(0.5, 10), .. Flat(5e-3, 20), 1e-9, 1e-9];

        Assert.Equal(
            [
                "limit reaches 1e-2 by 100 s.",
                "limit reaches 1e-3 by 300 s.",
                "circuit reaches 1e-2 by 300 s (perhaps by 290 s), up to 200 s after the limit: about 3 times as long.",
                "circuit reaches 1e-3 by 310 s (perhaps by 300 s), up to 10 s after the limit.",
            ],
            Answer(Result([.. Sampled(circuit), .. Exact(limit)]))[..4]
        );
    }

    [Fact]
    public void No_lag_is_given_where_the_limit_is_there_by_the_first_step() =>
        Assert.Contains(
            "circuit reaches 1e-2 by 20 s, later than the limit, which is there by the first decision time; "
                + "finer steps would show how much.",
            Answer(Result([.. Sampled(0.5, 0.2, 1e-4), .. Exact([0.5, 1e-9, 1e-9])]))
        );

    [Fact]
    public void A_rate_that_rises_again_is_not_reached() =>
        Assert.Equal(
            [
                "circuit is below 1e-2 at 10 s, but does not stay there: at 20 s its rate is 2.00e-1.",
                "circuit does not reach 1e-3 by 20 s, where its rate is 2.00e-1.",
            ],
            Answer(Result(Sampled(0.5, 4e-3, 0.2)))[..2]
        );

    [Fact]
    public void An_estimate_below_the_target_does_not_show_it_while_its_interval_is_above()
    {
        string[] answer = Answer(Result(Sampled(0.5, 8e-3), StopReason.TimeLimit));

        Assert.Equal(
            "The trials are too few to tell whether circuit reaches 1e-2 by 10 s, "
                + "where its rate is between 4.00e-3 and 1.60e-2.",
            answer[0]
        );
        Assert.Equal("For a clearer answer, try --trials 4000 in place of --time-limit.", answer[^1]);
    }

    [Fact]
    public void A_stream_is_judged_at_its_period()
    {
        ErrorRate rate = Sampled(0.5, 4e-3)[1];
        var result = new ErrorRateResult([rate], 1000, StopReason.Trials) { Stream = new() { Period = 10 } };

        Assert.Equal(
            [
                "circuit reaches 1e-2 at a period of 10 s, where its rate is 4.00e-3.",
                "circuit does not reach 1e-3 at a period of 10 s, where its rate is 4.00e-3.",
            ],
            Answer(result)[..2]
        );
    }

    [Fact]
    public void Rates_that_may_be_wrong_are_flagged()
    {
        ErrorRate trusted = Sampled(0.5)[0] with { EffectiveErrors = 500, WasSearched = true };
        ErrorRate bound = Rate("circuit", 1, new(0.02, 0, 0.02)) with { Trials = 2000, EffectiveErrors = 3 };
        string[] answer = Answer(new([trusted, bound], 1000, StopReason.Trials) { HeldBack = ["r0"] });

        Assert.Equal(
            [
                "The trials are too few to tell whether circuit reaches 1e-2 or 1e-3 by 10 s, "
                    + "where its rate is below 2.00e-2.",
                "These rates may be wrong: for lack of a reactant, a rate law was not followed.",
                "Some estimates of circuit cannot be trusted, so only their upper bounds count here.",
                "The rates of circuit are too low if the search for rare errors missed a way to err.",
            ],
            answer[..4]
        );
    }

    [Fact]
    public void With_more_levels_it_says_that_the_rates_are_of_bits() =>
        Assert.EndsWith(
            "These are bit error rates.\n",
            Command.Ok("ber four-levels --detectors limit").Out,
            StringComparison.Ordinal
        );

    private static string[] Ber(string options)
    {
        using var scratch = new Scratch();
        string printed = Command.Ok($"ber {options}", CountingLink.WriteIn(scratch)).Out;
        return printed.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<double> Flat(double rate, int times) => Enumerable.Repeat(rate, times);

    private static ErrorRate Rate(string detector, int step, RateEstimate estimate) =>
        new(detector, 10 * step, estimate, estimate);

    private static ErrorRate[] Sampled(params double[] rates) =>
        [.. rates.Select((rate, step) => Rate("circuit", step, new(rate, rate / 2, rate * 2)) with { Trials = 2000 })];

    private static ErrorRate[] Exact(double[] rates) =>
        [.. rates.Select((rate, step) => Rate("limit", step, RateEstimate.Exactly(rate)))];

    private static ErrorRateResult Result(ErrorRate[] rates, StopReason stop = StopReason.Trials) =>
        new(rates, 1000, stop);

    private static string[] Answer(ErrorRateResult result) =>
        [.. ErrorRateAnswer.Of([new(new([]), result)]).SelectMany(passage => passage.Sentences)];
}
