using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>
/// The part of a tilt that acts on the message: other chances for some of the symbols that lead up to the scored one.
/// </summary>
/// <param name="alphabets">By sender.</param>
/// <param name="chances">For a sender and a number of slots before the scored one. The rest keep their priors.</param>
internal sealed class SymbolTilt(Alphabet[] alphabets, Dictionary<(int Sender, int Lag), Alphabet> chances)
{
    /// <summary>Of the messages of a tilt, those that are drawn by it. The others are drawn as without it.</summary>
    public const double Share = 0.75;

    // A symbol is tilted if its G statistic is above this. Chance gives that less than once in a thousand times.
    private const double LeastEvidence = 10,
        EvidenceOfASymbol = 1;

    // So many examples that follow the priors are added, so that no symbol is ruled out.
    private const double PriorExamples = 2;

    /// <summary>The chances under which some weighted messages are likeliest. Null if those are the priors.</summary>
    /// <param name="examples">Their weights add up to their effective number.</param>
    /// <param name="slot">That is scored.</param>
    /// <param name="messages">Says which symbols are drawn.</param>
    public static SymbolTilt? Fit(IReadOnlyList<Example> examples, int slot, MessageMixture messages)
    {
        Dictionary<(int, int), Alphabet> chances = [];
        foreach ((int sender, int lag) in messages.DrawnUpTo(slot))
        {
            IReadOnlyList<double> priors = messages.Alphabets[sender].Priors;
            double[] counts = new double[priors.Count];
            foreach (Example example in examples)
            {
                counts[example.Message[sender][slot - lag]] += example.Weight;
            }

            double all = counts.Sum();
            double evidence =
                2 * counts.Zip(priors, (seen, prior) => seen > 0 ? seen * Math.Log(seen / all / prior) : 0).Sum();
            if (evidence > LeastEvidence + (EvidenceOfASymbol * priors.Count))
            {
                chances[(sender, lag)] = new(
                    priors.Count,
                    [.. counts.Zip(priors, (seen, prior) => seen + (PriorExamples * prior))]
                );
            }
        }

        return chances.Count == 0 ? null : new(messages.Alphabets, chances);
    }

    /// <summary>What a symbol is drawn from.</summary>
    public Alphabet For(int sender, int lag) => chances.GetValueOrDefault((sender, lag), alphabets[sender]);

    /// <summary>
    /// The logarithm of how much likelier a message is with it than from the <see cref="MessageMixture"/>.
    /// </summary>
    public double LogRatio(DrawnMessage drawn)
    {
        double ratio = drawn.Weight;
        foreach (((int sender, int lag), Alphabet tilted) in chances.Where(entry => entry.Key.Lag <= drawn.Slot))
        {
            int symbol = drawn.Message[sender][drawn.Slot - lag];
            ratio *= tilted.Priors[symbol] / alphabets[sender].Priors[symbol];
        }

        return Math.Log(1 - Share + (Share * ratio));
    }
}
