using static System.FormattableString;

namespace MolLink.Detection;

/// <summary>Turns a detector's value into a symbol: the number of thresholds that it is above.</summary>
internal static class Slicer
{
    public static int Decide(ReadOnlySpan<double> thresholds, double value)
    {
        int symbol = 0;
        while (symbol < thresholds.Length && value > thresholds[symbol])
        {
            symbol++;
        }

        return symbol;
    }

    /// <summary>The given thresholds, in units of a detector's values.</summary>
    /// <param name="threshold">Not <see cref="Threshold.Best"/>.</param>
    /// <param name="scale">See <see cref="Detector.Scale"/>.</param>
    /// <param name="symbols">How many there are to tell apart.</param>
    public static double[] Thresholds(Threshold threshold, double scale, int symbols) =>
        threshold.Values.Count == symbols - 1
            ?
            [
                .. threshold.Values.Select(value =>
                    threshold.Kind == ThresholdKind.Molecules ? value : InUnitsOf(scale, value)
                ),
            ]
            : throw new ScenarioException(
                "decision.threshold",
                Invariant($"{symbols} symbols need a list of {symbols - 1} rising thresholds, or \"best\"")
            );

    // A ratio that stands for a whole count must not land a rounding error below it, where that count would pass.
    private static double InUnitsOf(double scale, double ratio)
    {
        double quotient = ratio / scale,
            whole = Math.Round(quotient);
        return Math.Abs(quotient - whole) <= 1e-15 * Math.Abs(whole) ? whole : quotient;
    }
}
