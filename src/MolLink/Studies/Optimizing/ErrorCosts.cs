using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>What each decision of a round adds to a transmitter's bit error rate, by the symbol decided.</summary>
internal sealed class ErrorCosts
{
    private readonly double[][][] costs;

    public ErrorCosts(EvaluationTrials trials, IReadOnlyList<double> priors)
    {
        var alphabet = new Alphabet(priors.Count);
        double[] CostsOf(double[][] weights, int decided)
        {
            double[] byDecision = new double[trials.Decisions];
            for (int sent = 0; sent < alphabet.Count; sent++)
            {
                double wrong = priors[sent] * alphabet.WrongShare(sent, Alphabet.Gray(decided));
                for (int i = 0; i < byDecision.Length; i++)
                {
                    byDecision[i] += wrong * weights[sent][i];
                }
            }

            return byDecision;
        }

        double[][] BySymbol(double[][] weights) =>
            [.. Enumerable.Range(0, alphabet.Count).Select(decided => CostsOf(weights, decided))];
        costs = Array.ConvertAll(trials.Weights, BySymbol);
    }

    public int Transmitters => costs.Length;

    /// <summary>By decision.</summary>
    public double[] Of(int transmitter, int decided) => costs[transmitter][decided];

    /// <summary>The bit error rate of always deciding for one symbol, the best for that.</summary>
    public static double OfGuessing(Alphabet alphabet)
    {
        double OfAlways(int decided) =>
            alphabet.Priors.Select((prior, sent) => prior * alphabet.WrongShare(sent, Alphabet.Gray(decided))).Sum();
        return Enumerable.Range(0, alphabet.Count).Min(OfAlways);
    }
}
