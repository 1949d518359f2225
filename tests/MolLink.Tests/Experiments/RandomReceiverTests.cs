using System.Globalization;
using MolLink.Numerics;
using MolLink.Tests.Support;
using static System.FormattableString;

namespace MolLink.Tests.Experiments;

public sealed class RandomReceiverTests
{
    // They take turns at the powers of ten from 1e-5 to 1e-12. The manual's figures come from more.
    private static readonly int Count = int.Parse(
        Environment.GetEnvironmentVariable("MOLLINK_TEST_RECEIVERS") ?? "12",
        CultureInfo.InvariantCulture
    );

    private static readonly Lazy<RandomReceiver[]> Receivers = new(() =>
        [.. Enumerable.Range(1, Count).Select(seed => RandomReceiver.Draw((ulong)seed, Math.Pow(10, -5 - (seed % 8))))]
    );

    [Fact]
    public void As_users_run_it_every_rate_is_that_of_the_master_equation() => Assert.All(Receivers.Value, receiver =>
        {
            ErrorRate rate = Rare(receiver, new() { Trials = 100 });
            bool covers = !rate.IsUpperBound && rate.Low <= receiver.ErrorRate && receiver.ErrorRate <= rate.High;

            Assert.True(covers, $"{rate.Low} to {rate.High} for {receiver.ErrorRate}:\n{receiver.Text}");
        });

    [Fact]
    [NeedsTime]
    public void Sampled_nine_in_ten_rates_are_trusted_and_their_intervals_keep_their_coverage()
    {
        var sampled = new ErrorRateOptions { Trials = 10_000, AlwaysSamples = true };
        (double Truth, ErrorRate Rate)[] all =
        [
            .. Receivers.Value.Select(
                (receiver, index) => (receiver.ErrorRate, Rare(receiver, sampled with { Seed = (ulong)index }))
            ),
        ];
        (double Truth, ErrorRate Rate)[] trusted = [.. all.Where(each => !each.Rate.IsUpperBound)];
        int missed = trusted.Count(each => each.Truth < each.Rate.Low || each.Truth > each.Rate.High);
        double worst = trusted.Max(each => Math.Abs((each.Rate.Ber / each.Truth) - 1));
        string found = Invariant($"{trusted.Length} of {Count} trusted, {missed} missed, the worst by {worst:P1}.");
        TestContext.Current.TestOutputHelper!.WriteLine(found);

        Assert.True(trusted.Length >= 0.9 * Count, found);
        Assert.True(BinomialInterval.Lower(missed, trusted.Length, 1e-3) <= 0.05, found);

        // Twice the width of an interval is some eight standard errors.
        Assert.All(all, each => Assert.Equal(each.Truth, each.Rate.Ber, 2 * (each.Rate.High - each.Rate.Low)));
    }

    [Fact]
    [NeedsTime]
    public void A_tilt_that_collapses_does_not_dismiss_its_reaction()
    {
        // Its switch of two steps gives half of its errors. With this seed, a tilt on the way errs 1e5 times low.
        var receiver = RandomReceiver.Draw(52, 1e-9);
        ErrorRate rate = Rare(
            receiver,
            new()
            {
                Trials = 10_000,
                Seed = 51,
                AlwaysSamples = true,
            }
        );

        Assert.False(rate.IsUpperBound);
        Assert.Equal(receiver.ErrorRate, rate.Ber, rate.High - rate.Low);
    }

    private static ErrorRate Rare(RandomReceiver receiver, ErrorRateOptions options)
    {
        options = options with { Rare = true, Detectors = ["circuit"] };
        ErrorRateResult result = new Link(receiver.Scenario).ErrorRates(
            options,
            cancellation: TestContext.Current.CancellationToken
        );
        return result["circuit"][^1];
    }
}
