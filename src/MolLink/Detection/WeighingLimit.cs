using MolLink.Channels;
using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// The limit where the ratio of the symbols' rates varies, so that it matters when each molecule came. It is told what
/// the interferers sent, which no receiver knows, so it stays a bound.
/// </summary>
internal sealed class WeighingLimit(ArrivalRate[] rates, Alphabet alphabet)
    : LikelihoodDetector(CountingLimit.DetectorName, Evidence.ArrivalTimes, alphabet)
{
    protected override double[][] LogLikelihoods(Observation seen, CancellationToken cancellation)
    {
        IArrivals arrivals = seen.ArrivalTimes!();
        double[] sums = new double[rates.Length],
            intensities = new double[rates.Length];
        double next = arrivals.Next();
        return Array.ConvertAll(seen.Times, time =>
        {
            for (; next <= time; next = arrivals.Next())
            {
                cancellation.ThrowIfCancellationRequested();
                double interference = 0,
                    most = 0;
                foreach (ArrivalRate other in seen.Interference)
                {
                    interference += Intensity(other, next);
                }

                for (int symbol = 0; symbol < rates.Length; symbol++)
                {
                    most = Math.Max(most, intensities[symbol] = Intensity(rates[symbol], next) + interference);
                }

                // A walked vesicle can come where every fitted rate is 0, and then favours no symbol.
                for (int symbol = 0; symbol < rates.Length && most > 0; symbol++)
                {
                    sums[symbol] += Math.Log(intensities[symbol] / most);
                }
            }

            return rates.Select((rate, symbol) => sums[symbol] - rate.Present - rate.Arrivals(time)).ToArray();
        });
    }

    private static double Intensity(ArrivalRate rate, double time) => time == 0 ? rate.Present : rate.At(time);
}
