using MolLink.Reports.Reproduction;

namespace MolLink.Tests.Reproduction;

public sealed class VerdictTests
{
    [Theory]
    [InlineData(0.05, 0.09, "holds")]
    [InlineData(0.11, 0.2, "does not hold")]
    [InlineData(0.05, 0.11, "undecided by these trials")]
    [InlineData(double.NaN, double.NaN, "undecided by these trials")]
    public void A_share_is_judged_by_its_interval(double low, double high, string verdict) =>
        Assert.Equal(
            verdict,
            new Claim("", new Estimate((low + high) / 2, low, high).AtMost(0.1, "always", "it")).Verdict
        );

    [Theory]
    [InlineData(new[] { 0.5, 0.2, 0.1, 0.1 }, "holds")]
    [InlineData(new[] { 0.5, 0.4, 0.4, 0.3 }, "does not hold")]
    [InlineData(new[] { 0.5, 0.4, 0.2, 0.1 }, "holds only when it rains and t is 20–30 s")]
    [InlineData(new[] { 0.1, 0.4, 0.2, 0.3 }, "holds only when it rains and t is 0, 20 s")]
    [InlineData(new[] { 0.5, 0.29, 0.31, 0.29 }, "undecided by these trials")]
    public void Curves_are_ranked_where_their_intervals_part(double[] favoured, string verdict) =>
        Assert.Equal(
            verdict,
            new Claim("", [.. Ranking.Order("it rains", (Curve(favoured), Curve(0.5, 0.3, 0.3, 0.3)))]).Verdict
        );

    [Fact]
    public void One_reversed_pair_spoils_an_order_of_three() =>
        Assert.Equal(
            Outcome.Fails,
            Assert.Single(Ranking.Order("always", (Curve(0.1), Curve(0.4)), (Curve(0.4), Curve(0.2)))).Outcome
        );

    [Fact]
    public void An_undecided_check_is_never_hidden()
    {
        Check holds = new("a", Outcome.Holds, ""),
            fails = new("b", Outcome.Fails, ""),
            open = new("c", Outcome.Undecided, "");

        Assert.Equal("holds when a (undecided when c)", new Claim("", holds, open).Verdict);
        Assert.Equal("does not hold (undecided when c)", new Claim("", fails, open).Verdict);
        Assert.Equal("holds only when a (undecided when c)", new Claim("", holds, fails, open).Verdict);
    }

    [Fact]
    public void The_lowest_error_rate_decides_whether_it_is_small() =>
        Assert.Equal(
            [Outcome.Holds, Outcome.Undecided, Outcome.Fails],
            new[] { 0.001, 0.01, 0.1 }.Select(lowest => Ranking.BecomesSmall("", Curve(0.5, lowest, 0.3)).Outcome)
        );

    private static ErrorRate[] Curve(params double[] rates) =>
        [
            .. rates.Select(
                (rate, time) => new ErrorRate("circuit", 10 * time, new(rate, 0.9 * rate, 1.1 * rate), default)
            ),
        ];
}
