using MathNet.Numerics;
using MolLink.Channels;
using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Detection;

/// <summary>
/// The likelihood-ratio test on the arrivals themselves, which no receiver can beat. For a single symbol whose rates
/// have constant ratios, the test needs only their number.
/// </summary>
internal sealed class CountingLimit(ArrivalRate[] rates, Alphabet alphabet)
    : LikelihoodDetector(DetectorName, Traits, alphabet),
        IClosedForm
{
    public const string DetectorName = "limit";

    public static readonly DetectorTraits Traits = new(new Needs { ArrivalCounts = true }, DetectorValue.Posterior);

    /// <summary>This limit where the count suffices, and otherwise the <see cref="WeighingLimit"/>.</summary>
    public static LikelihoodDetector For(ArrivalLaw law)
    {
        if (law.Slots.IsStream || law.Alphabets is not [var alphabet])
        {
            return new WeighingLimit(law);
        }

        ArrivalRate[] rates = [.. Enumerable.Range(0, alphabet.Count).Select(law.PulseOf(0, 0).Rate)];
        return Suffices(rates) ? new CountingLimit(rates, alphabet) : new WeighingLimit(law);
    }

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
        double falseAlarms = SpecialFunctions.GammaLowerRegularized(fewestForHigh, low),
            misses = SpecialFunctions.GammaUpperRegularized(fewestForHigh, high);
        return 0.5 * (falseAlarms + misses);
    }

    /// <summary>The count at which both means are equally likely.</summary>
    public static double BestThreshold(double mean0, double mean1) =>
        (mean1 - mean0) / SpecialFunctions.Log1p((mean1 - mean0) / mean0);

    /// <summary>Whether the rates, and what is present at the start, are multiples of one another.</summary>
    public static bool Suffices(ArrivalRate[] rates)
    {
        ArrivalRate strongest = rates.MaxBy(rate => (rate.Peak, rate.Present))!;
        return rates.All(rate => IsMultiple(rate, strongest));
    }

    public KnownErrors ErrorsAt(double time)
    {
        double[] means = MeanCounts(time);
        if (Alphabet.Count > 2 && means.Max() > Limits.ArrivalsPerTrial)
        {
            throw new ScenarioException(
                "decision.until",
                Invariant($"{means.Max():0.0e0} molecules would arrive, and with more than two symbols the limit is ")
                    + Invariant($"{Limits.ArrivalsPerTrial:0e0}; end sooner, or release less")
            );
        }

        var regions = new CountRegions(means, Alphabet);
        double wrong = Alphabet.IsEvenBinary ? ErrorRate(means[0], means[1]) : regions.SymbolErrorRate;
        double wrongBits = Alphabet.Count == 2 ? wrong : regions.BitErrorRate;
        return new(wrongBits, wrong, Posterior.Thresholds(Alphabet), regions.Confusion);
    }

    public override double[][] Series(Recording recording, CancellationToken cancellation)
    {
        (double[] times, double[] counts) = (recording.Times, recording.ArrivalCounts);
        if (Alphabet.Count == 2)
        {
            double[] ratios = [.. counts.Zip(times.Select(MeanCounts), LogRatio)];
            return [ratios];
        }

        return SeriesOf(times, [.. counts.Zip(times.Select(MeanCounts), CountRegions.LogLikelihoods)]);
    }

    private static double LogRatio(double count, double[] means) =>
        (count == 0 || means[0] == means[1] ? 0 : count * Math.Log(means[1] / means[0])) - (means[1] - means[0]);

    private static bool IsMultiple(ArrivalRate rate, ArrivalRate strongest)
    {
        static bool Near(double a, double b, double scale) =>
            Math.Abs(a - b) <= (1e-9 * Math.Max(a, b)) + (1e-13 * scale);

        // Four points fix a cubic.
        static IEnumerable<double> Points(RatePiece piece) =>
            Enumerable.Range(0, 4).Select(i => piece.Start + (piece.Length * (i + 0.5) / 4));

        (double part, double whole) =
            strongest.Peak > 0 ? (rate.Peak, strongest.Peak) : (rate.Present, strongest.Present);
        double share = whole > 0 ? part / whole : 0;
        IEnumerable<double> times = rate.Pieces.Concat(strongest.Pieces).SelectMany(Points);
        return Near(rate.Present, share * strongest.Present, 0)
            && times.All(time => Near(rate.At(time), share * strongest.At(time), rate.Peak));
    }

    private double[] MeanCounts(double time) => Array.ConvertAll(rates, rate => rate.Present + rate.Arrivals(time));
}
