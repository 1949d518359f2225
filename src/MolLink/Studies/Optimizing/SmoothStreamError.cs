using MathNet.Numerics;

namespace MolLink.Studies;

/// <summary>
/// As <see cref="SmoothError"/>, for slots: each is drawn towards the mean of those with the same symbol and the same
/// one before it.
/// </summary>
internal sealed class SmoothStreamError : IErrorCurve
{
    private const int Candidates = 48;

    private readonly (bool IsOne, double Centre, double Blur)[] slots;
    private readonly double[] thresholds;

    /// <param name="sent">By stream, then slot.</param>
    /// <param name="outputs">In the same order, in molecules.</param>
    /// <param name="blur">
    /// The share of the standard deviation that is replaced by a normal law. With 0, errors are counted.
    /// </param>
    public SmoothStreamError(byte[][] sent, double[] outputs, double blur)
    {
        var histories = sent.SelectMany(stream =>
            stream.Select((symbol, slot) => (Now: symbol, Before: slot == 0 ? 0 : stream[slot - 1]))
        );
        slots =
        [
            .. histories
                .Zip(outputs)
                .GroupBy(slot => slot.First, slot => Root(slot.Second))
                .SelectMany(roots =>
                {
                    double mean = roots.Average(),
                        deviation = Math.Sqrt(roots.Average(root => (root - mean) * (root - mean)));
                    return roots.Select(root =>
                        (roots.Key.Now == 1, mean + (Math.Sqrt(1 - (blur * blur)) * (root - mean)), blur * deviation)
                    );
                }),
        ];
        (double low, double high) = (Math.Sqrt(Math.Max(0, outputs.Min())), Math.Sqrt(Math.Max(0, outputs.Max())));
        thresholds =
        [
            .. Enumerable
                .Range(0, Candidates + 1)
                .Select(step => Math.Round(Math.Pow(double.Lerp(low, high, (double)step / Candidates), 2)))
                .Distinct(),
        ];
    }

    public (double Threshold, double Error) Best() =>
        thresholds.Select(threshold => (Threshold: threshold, Error: At(threshold))).MinBy(point => point.Error);

    public double At(double threshold)
    {
        double edge = Root(threshold + 0.5);
        return Math.Max(
            1e-300,
            slots.Average(slot =>
                (slot.IsOne ? slot.Centre - edge : edge - slot.Centre) is var margin && slot.Blur > 0
                    ? 0.5 * SpecialFunctions.Erfc(margin / (Constants.Sqrt2 * slot.Blur))
                : margin > 0 ? 0
                : 1
            )
        );
    }

    // A rise can be negative.
    private static double Root(double count) =>
        Math.CopySign(Math.Sqrt(Math.Abs(count) + 0.375) - Math.Sqrt(0.375), count);
}
