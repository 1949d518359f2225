using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Detection;

/// <summary>
/// Decides for the likeliest symbol of any alphabet. With two symbols its value is the log-likelihood ratio. With more,
/// the value is the likeliest symbol, and its estimates are the posterior chance of each.
/// </summary>
internal abstract class LikelihoodDetector(string name, DetectorTraits traits, Alphabet alphabet)
    : Detector(name, traits)
{
    public override IReadOnlyList<string> Estimates =>
        Alphabet.Count == 2 ? [] : [.. Symbols.Select(symbol => Invariant($"{Name}:P{symbol}"))];

    protected Alphabet Alphabet { get; } = alphabet;

    protected IEnumerable<int> Symbols => Enumerable.Range(0, Alphabet.Count);

    /// <summary>The symbol that one of its values stands for.</summary>
    public int Decide(double value) =>
        Alphabet.Count == 2 ? Slicer.Decide([Posterior.EvenRatio(Alphabet)], value) : (int)value;

    /// <summary>
    /// A decision on each slot: from the value at its end, unless the detector also looks at what came later.
    /// </summary>
    public virtual Verdict[] Verdicts(Recording recording, CancellationToken cancellation)
    {
        double[] values = recording.Timeline.AtSlotEnds(SeriesToDecide(recording, cancellation)[0]);
        return Array.ConvertAll(values, value => Verdict.For(Decide(value)));
    }

    /// <summary>Gives <see cref="Detector.Series"/> its form.</summary>
    /// <param name="times">Of the recording.</param>
    /// <param name="logLikelihoods">By time, then symbol, up to a term that is the same for every symbol.</param>
    protected double[][] SeriesOf(double[] times, double[][] logLikelihoods)
    {
        int impossible = Array.FindIndex(logLikelihoods, logs => !double.IsFinite(logs.Max()));
        if (impossible >= 0)
        {
            throw new ScenarioException(
                null,
                Invariant($"by {times[impossible]} s, the receiver has seen what no symbol could have made: ")
                    + $"{Name} has no answer to give"
            );
        }

        if (Alphabet.Count == 2)
        {
            return [Array.ConvertAll(logLikelihoods, logs => logs[1] - logs[0])];
        }

        double[][] posteriors = Array.ConvertAll(logLikelihoods, logs => Posterior.Of(logs, Alphabet));
        return
        [
            Array.ConvertAll(posteriors, chances => (double)Posterior.Likeliest(chances)),
            .. Symbols.Select(symbol => Array.ConvertAll(posteriors, chances => chances[symbol])),
        ];
    }
}
