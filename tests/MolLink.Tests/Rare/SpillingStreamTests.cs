using System.Numerics;
using MathNet.Numerics;
using MolLink.Channels;
using MolLink.Detection;
using MolLink.Studies;
using MolLink.Tests.Support;
using MolLink.Trials;

namespace MolLink.Tests.Rare;

/// <summary>
/// Detectors of arrivals on the built-in stream, whose pulses spill into later slots. The true rates are sums over all
/// messages, and take only the shape of a pulse from the product.
/// </summary>
public sealed class SpillingStreamTests
{
    private const int PointsInASlot = 160;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(20, 4, 600)]
    [InlineData(80, 2, 1500)]
    public void The_limit_is_trusted_and_right(int period, int length, int trials)
    {
        Scenario scenario = Stream(period, length);

        AssertNear(LimitOf(scenario), Limit(scenario, trials));
    }

    [Theory]
    [NeedsTime]
    [InlineData(20, 10, 1500)]
    public void The_limit_of_a_longer_stream_is_trusted_and_right(int period, int length, int trials) =>
        The_limit_is_trusted_and_right(period, length, trials);

    [Fact]
    public void With_too_few_trials_the_limit_has_a_bound_far_below_that_of_counting()
    {
        Scenario scenario = Stream(period: 40, length: 3);
        ErrorRate rate = Limit(scenario, trials: 5);

        Assert.True(rate.IsUpperBound);
        Assert.InRange(rate.High, LimitOf(scenario), 1e-12);
    }

    [Fact]
    public void A_limit_too_small_to_sample_has_a_bound_and_asks_for_no_more_trials()
    {
        ErrorRateResult result = Run(Stream(period: 400, length: 1), trials: 150);

        Assert.True(result.Rates is [{ IsUpperBound: true, High: < 1e-130 }]);
        Assert.Contains("more trials will not give it", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_count_of_the_arrivals_in_a_slot_is_trusted_and_right()
    {
        const int Trials = 3000,
            Threshold = 150;
        var link = new LinkModel(Stream(period: 40, length: 4, $"decision.threshold={Threshold}"), Token);
        Pulse pulse = link.Law.PulseOf(0, 0);
        double WrongIn(int slot, int[] symbols)
        {
            double MeanFrom(int lag) =>
                pulse.Arrivals(symbols[slot - lag], 40 * (lag + 1)) - pulse.Arrivals(symbols[slot - lag], 40 * lag);
            double mean = Enumerable.Range(0, slot + 1).Sum(MeanFrom);
            return symbols[slot] == 0
                ? SpecialFunctions.GammaLowerRegularized(Threshold + 1, mean)
                : SpecialFunctions.GammaUpperRegularized(Threshold + 1, mean);
        }

        double truth = Messages(4).Average(symbols => symbols.Select((_, slot) => WrongIn(slot, symbols)).Average());
        RareScoring scoring = CounterOn(link, CancellationToken.None);

        AssertNear(truth, scoring.Run(new TrialRange(0, Trials), Token).Rates(2 * Trials).Single());
    }

    [Fact]
    public void The_time_limit_ends_the_choice_of_the_best_threshold_and_says_so()
    {
        var link = new LinkModel(Stream(period: 10, length: 2), Token);

        Assert.True(CounterOn(link, timeUp: new(canceled: true)).WasCutShort);
        Assert.False(CounterOn(link, CancellationToken.None).WasCutShort);
    }

    private static Scenario Stream(int period, int length, params string[] settings) =>
        ScenarioFile.Load("stream", [$"stream.period={period}s", $"stream.length={length}", .. settings]);

    private static ErrorRateResult Run(Scenario scenario, int trials) =>
        new Link(scenario).ErrorRates(
            new()
            {
                Rare = true,
                Trials = trials,
                Detectors = ["limit"],
            },
            cancellation: Token
        );

    private static ErrorRate Limit(Scenario scenario, int trials) => Run(scenario, trials).Rates.Single();

    private static RareScoring CounterOn(LinkModel link, CancellationToken timeUp)
    {
        var options = new ErrorRateOptions { Rare = true };
        return new(ErrorRateRun.Compile(link, options), new SlotCounter(), options, timeUp, Token);
    }

    private static void AssertNear(double truth, ErrorRate rate)
    {
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{rate.Ber:e3} ({rate.Low:e3} to {rate.High:e3}), {rate.EffectiveErrors:F0} effective, for {truth:e3}"
        );

        Assert.InRange(truth, 1e-100, 1e-5);
        Assert.False(rate.IsUpperBound);
        Assert.Equal(truth, rate.Ber, Reference.StandardErrors * (rate.High - rate.Low) / 3.92);
    }

    private static IEnumerable<int[]> Messages(int length) =>
        Enumerable
            .Range(0, 1 << length)
            .Select(bits => Enumerable.Range(0, length).Select(slot => (bits >> slot) & 1).ToArray());

    /// <summary>Only the symbols within a pulse's reach of a slot bear on it.</summary>
    private static double LimitOf(Scenario scenario)
    {
        ArrivalLaw law = new LinkModel(scenario, Token).Law;
        (Pulse pulse, double width) = (law.PulseOf(0, 0), law.Slots.Period / PointsInASlot);
        double[] MeansOf(int symbol) =>
            [
                .. Enumerable
                    .Range(0, 2 * law.Reach * PointsInASlot)
                    .Select(point => width * pulse.At(symbol, (point + 0.5) * width)),
            ];
        double[][] means = [MeansOf(0), MeansOf(1)];
        double WrongAmong(int[] symbols, int slot)
        {
            double[] Sum(int own) =>
                [
                    .. Enumerable
                        .Range(slot * PointsInASlot, (symbols.Length - slot) * PointsInASlot)
                        .Select(point =>
                            Enumerable
                                .Range(0, (point / PointsInASlot) + 1)
                                .Sum(at => means[at == slot ? own : symbols[at]][point - (at * PointsInASlot)])
                        ),
                ];
            return LeastError(Sum(0), Sum(1));
        }

        double WrongIn(int before, int after) =>
            Messages(before + 1 + after)
                .Where(symbols => symbols[before] == 0)
                .Average(symbols => WrongAmong(symbols, before));
        int count = law.Slots.Count;
        return Enumerable
                .Range(0, count)
                .CountBy(slot => (Before: Math.Min(slot, law.Reach - 1), After: Math.Min(count - slot, law.Reach) - 1))
                .Sum(alike => alike.Value * WrongIn(alike.Key.Before, alike.Key.After)) / count;
    }

    /// <summary>
    /// Half the integral of the lesser of two Poisson laws. With M(s) the mean under the first of their ratio to the
    /// power s, it is the integral of M(s) / (2π s (1 - s)) over the upper half of the line s = 1/2 + iω.
    /// </summary>
    private static double LeastError(double[] low, double[] high)
    {
        (double Low, double High, double Log)[] points =
        [
            .. low.Zip(high, (a, b) => (a, b, Math.Log(b / a))).Where(point => point.a > 0),
        ];
        double Term(double omega)
        {
            var s = new Complex(0.5, omega);
            Complex log = 0;
            foreach ((double a, double b, double ratio) in points)
            {
                log += (a * Complex.Exp(s * ratio)) - a - (s * (b - a));
            }

            return (Complex.Exp(log) / (s * (1 - s))).Real;
        }

        // M falls away as a Gaussian of this width in ω.
        double spread = 1 / Math.Sqrt(points.Sum(point => Math.Sqrt(point.Low * point.High) * point.Log * point.Log));
        double step = Math.Min(0.1, spread) / 8;
        double sum = (Term(0) / 2) + Enumerable.Range(1, (int)(7 * spread / step)).Sum(index => Term(index * step));
        return sum * step / (2 * Math.PI);
    }

    private sealed class SlotCounter() : Detector("counter", new(new() { ArrivalCounts = true }, DetectorValue.Level))
    {
        // A stream is recorded at the edges of its slots.
        public override double[][] Series(Recording recording, CancellationToken cancellation) =>
            [
                [0, .. recording.ArrivalCounts.Zip(recording.ArrivalCounts.Skip(1), (before, now) => now - before)],
            ];
    }
}
