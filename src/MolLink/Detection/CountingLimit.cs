using MathNet.Numerics;
using MolLink.Channel;

namespace MolLink.Detection;

/// <summary>
/// The likelihood-ratio test on the arrivals themselves, which no receiver can beat. λ_1 / λ_0 is constant,
/// so the test needs only their number.
/// </summary>
internal sealed class CountingLimit(ArrivalRate rate0, ArrivalRate rate1) : Detector(DetectorName, Evidence.Arrivals)
{
    public const string DetectorName = "limit";

    /// <summary>The least error rate with which two Poisson counts of these means can be told apart.</summary>
    public static double ErrorRate(double mean0, double mean1)
    {
        double low = Math.Min(mean0, mean1), high = Math.Max(mean0, mean1);
        if (low == high || low == 0)
        {
            return 0.5 * Math.Exp(low - high);
        }

        double fewestForHigh = Math.Floor(BestThreshold(low, high)) + 1;
        return 0.5 * (SpecialFunctions.GammaLowerRegularized(fewestForHigh, low) + SpecialFunctions.GammaUpperRegularized(fewestForHigh, high));
    }

    /// <summary>The count at which both means are equally likely.</summary>
    public static double BestThreshold(double mean0, double mean1) => (mean1 - mean0) / SpecialFunctions.Log1p((mean1 - mean0) / mean0);

    public double ErrorRateAt(double time) => ErrorRate(MeanCount(rate0, time), MeanCount(rate1, time));

    public override double[][] Courses(Observation seen, CancellationToken cancellation) =>
        [[.. seen.Times.Select((time, i) => LogRatio(seen.Arrivals[i], MeanCount(rate0, time), MeanCount(rate1, time)))]];

    private static double MeanCount(ArrivalRate rate, double time) => rate.Present + rate.Arrivals(time);

    private static double LogRatio(double count, double mean0, double mean1) => (count == 0 || mean0 == mean1 ? 0 : count * Math.Log(mean1 / mean0)) - (mean1 - mean0);
}
