using Cut = MolLink.Studies.SmoothedOutputs.Cut;

namespace MolLink.Studies;

/// <summary>
/// A candidate's estimated bit error rate against its thresholds, for the transmitter that it serves worst. Thresholds
/// are whole numbers of molecules that rise from 0 or more.
/// </summary>
internal sealed class ErrorEstimate(EvaluationTrials trials, ErrorCosts costs, SmoothedOutputs outputs)
{
    private const int MostSweeps = 3;

    // Keeps the logarithm finite.
    private const double LeastError = 1e-300;

    private int Symbols => trials.Priors.Count;

    /// <summary>Raises any that is not above the one before it.</summary>
    public static double[] Rising(IEnumerable<double> thresholds)
    {
        double[] rising = [.. thresholds];
        for (int i = 1; i < rising.Length; i++)
        {
            rising[i] = Math.Max(rising[i], rising[i - 1] + 1);
        }

        return rising;
    }

    public double At(params double[] thresholds) => Worst(OfDeciding(Enumerable.Range(0, Symbols), Cuts(thresholds)));

    /// <summary>Moves one threshold at a time between its neighbours, until none moves.</summary>
    public (double[] Thresholds, double Error) Best()
    {
        double[] thresholds = BetweenSymbols();
        Cut[] cuts = Cuts(thresholds);
        double error = double.NaN;
        int atRest = 0;
        for (int step = 0; atRest < thresholds.Length && step < MostSweeps * thresholds.Length; step++)
        {
            int moved = step % thresholds.Length;
            (double best, error) = BestFor(moved, thresholds, cuts);
            atRest = best == thresholds[moved] ? atRest + 1 : 1;
            thresholds[moved] = best;
            cuts[moved + 1] = outputs.CutAt(best);
        }

        return (thresholds, error);
    }

    private static double Worst(double[] errors) => Math.Max(errors.Max(), LeastError);

    /// <summary>Symbol s is decided between cuts s and s + 1.</summary>
    private Cut[] Cuts(double[] thresholds) =>
        Array.ConvertAll([double.NegativeInfinity, .. thresholds, double.PositiveInfinity], outputs.CutAt);

    private double[] BetweenSymbols()
    {
        double Typical(int symbol) => trials.Weights.Average(weights => outputs.Typical(weights[symbol]));
        double[] typical = [.. Enumerable.Range(0, Symbols).Select(Typical)];
        return Rising(typical.Zip(typical.Skip(1), (below, above) => Math.Floor(Math.Sqrt(below * above))));
    }

    /// <summary>By transmitter: the errors made in deciding for these symbols.</summary>
    private double[] OfDeciding(IEnumerable<int> symbols, Cut[] cuts)
    {
        double[] errors = new double[costs.Transmitters];
        foreach (int symbol in symbols)
        {
            for (int transmitter = 0; transmitter < errors.Length; transmitter++)
            {
                double[] cost = costs.Of(transmitter, symbol);
                for (int i = 0; i < cost.Length; i++)
                {
                    errors[transmitter] += cost[i] * outputs.Between(i, cuts[symbol], cuts[symbol + 1]);
                }
            }
        }

        return errors;
    }

    /// <summary>The best threshold between one symbol and the next, with the others as they are.</summary>
    private (double Threshold, double Error) BestFor(int below, double[] thresholds, Cut[] cuts)
    {
        (Cut lower, Cut upper) = (cuts[below], cuts[below + 2]);
        double[] unmoved = OfDeciding(Enumerable.Range(0, Symbols).Except([below, below + 1]), cuts);
        double ErrorAt(double threshold)
        {
            Cut cut = outputs.CutAt(threshold);
            double[] errors = [.. unmoved];
            for (int transmitter = 0; transmitter < errors.Length; transmitter++)
            {
                (double[] ofBelow, double[] ofAbove) = (costs.Of(transmitter, below), costs.Of(transmitter, below + 1));
                for (int i = 0; i < ofBelow.Length; i++)
                {
                    errors[transmitter] +=
                        (ofBelow[i] * outputs.Between(i, lower, cut)) + (ofAbove[i] * outputs.Between(i, cut, upper));
                }
            }

            return Worst(errors);
        }

        double low = below > 0 ? thresholds[below - 1] + 1 : 0;
        double high = below + 1 < thresholds.Length ? thresholds[below + 1] - 1 : Math.Max(low, outputs.Most);

        // Drawn trials have too few errors to tell close thresholds apart.
        return trials.IsStratified
            ? ThresholdGrid.Refined(ErrorAt, low, high)
            : ThresholdGrid.Coarse(ErrorAt, Math.Clamp(outputs.Least, low, high), high);
    }
}
