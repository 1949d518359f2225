using MathNet.Numerics;
using MolLink.Channels;
using MolLink.Numerics;
using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// The likelihood-ratio test on the arrivals themselves, which no receiver can beat. Where the symbols' rates have
/// constant ratios, the test needs only their number.
/// </summary>
internal sealed class CountingLimit(ArrivalRate[] rates, Alphabet alphabet)
    : LikelihoodDetector(DetectorName, Traits.Reads, alphabet)
{
    public const string DetectorName = "limit";

    public static readonly DetectorTraits Traits = new(Evidence.Arrivals);

    /// <summary>The least error rate with which two Poisson counts of these means can be told apart.</summary>
    public static double ErrorRate(double mean0, double mean1)
    {
        double low = Math.Min(mean0, mean1),
            high = Math.Max(mean0, mean1);
        if (low == high || low == 0)
        {
            return 0.5 * Math.Exp(low - high);
        }

        double fewestForHigh = Math.Floor(BestThreshold(low, high)) + 1;
        return 0.5
            * (
                SpecialFunctions.GammaLowerRegularized(fewestForHigh, low)
                + SpecialFunctions.GammaUpperRegularized(fewestForHigh, high)
            );
    }

    /// <summary>The count at which both means are equally likely.</summary>
    public static double BestThreshold(double mean0, double mean1) =>
        (mean1 - mean0) / SpecialFunctions.Log1p((mean1 - mean0) / mean0);

    /// <summary>Whether the rates, and what is present at the start, are multiples of one another.</summary>
    public static bool Suffices(ArrivalRate[] rates)
    {
        ArrivalRate strongest = rates.MaxBy(rate => (rate.Peak, rate.Present))!;
        static bool Near(double a, double b, double scale) =>
            Math.Abs(a - b) <= (1e-9 * Math.Max(a, b)) + (1e-13 * scale);
        return rates.All(rate =>
        {
            double share =
                strongest.Peak > 0 ? rate.Peak / strongest.Peak
                : strongest.Present > 0 ? rate.Present / strongest.Present
                : 0;

            // Four points fix a cubic.
            IEnumerable<double> times = rate
                .Pieces.Concat(strongest.Pieces)
                .SelectMany(piece => Enumerable.Range(0, 4).Select(i => piece.Start + (piece.Length * (i + 0.5) / 4)));
            return Near(rate.Present, share * strongest.Present, 0)
                && times.All(time => Near(rate.At(time), share * strongest.At(time), rate.Peak));
        });
    }

    public ErrorRate ErrorRateAt(double time)
    {
        double[] means = MeanCounts(time);
        if (Alphabet.Count > 2 && means.Max() > Limits.ArrivalsPerTrial)
        {
            throw new ScenarioException(
                "decision.until",
                FormattableString.Invariant(
                    $"{means.Max():0.0e0} molecules would arrive, and with more than two symbols the limit is {Limits.ArrivalsPerTrial:0e0}; end sooner, or release less"
                )
            );
        }

        var regions = new CountRegions(means, Alphabet);
        double symbols = Alphabet.IsEvenBinary ? ErrorRate(means[0], means[1]) : regions.SymbolErrorRate;
        return new ErrorRate(
            Name,
            time,
            RateEstimate.Exactly(Alphabet.Count == 2 ? symbols : regions.BitErrorRate),
            RateEstimate.Exactly(symbols)
        )
        {
            Levels = new(Alphabet.Count == 2 ? [Posterior.EvenRatio(Alphabet)] : []),
            Shares = new(regions.Confusion),
        };
    }

    protected override double[][] LogLikelihoods(Observation seen, CancellationToken cancellation) =>
        [.. seen.Times.Select((time, i) => CountRegions.LogLikelihoods(seen.Arrivals[i], MeanCounts(time)))];

    public override double[][] Courses(Observation seen, CancellationToken cancellation) =>
        Alphabet.Count > 2
            ? base.Courses(seen, cancellation)
            :
            [
                [.. seen.Times.Select((time, i) => LogRatio(seen.Arrivals[i], MeanCounts(time)))],
            ];

    private static double LogRatio(double count, double[] means) =>
        (count == 0 || means[0] == means[1] ? 0 : count * Math.Log(means[1] / means[0])) - (means[1] - means[0]);

    private double[] MeanCounts(double time) => Array.ConvertAll(rates, rate => rate.Present + rate.Arrivals(time));
}
