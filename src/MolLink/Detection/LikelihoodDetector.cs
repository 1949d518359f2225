using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Detection;

/// <summary>
/// A MAP detector for any alphabet. With two symbols its value is the log-likelihood ratio. With more, the value is the
/// likeliest symbol, and its estimates are the posterior chance of each.
/// </summary>
internal abstract class LikelihoodDetector(string name, Evidence reads, Alphabet alphabet) : Detector(name, reads)
{
    public override IReadOnlyList<string> Estimates =>
        Alphabet.Count == 2
            ? []
            : [.. Enumerable.Range(0, Alphabet.Count).Select(symbol => Invariant($"{Name}:P{symbol}"))];

    protected Alphabet Alphabet { get; } = alphabet;

    public override double[][] Courses(Observation seen, CancellationToken cancellation)
    {
        double[][] byTime = LogLikelihoods(seen, cancellation);
        if (Array.FindIndex(byTime, logs => !double.IsFinite(logs.Max())) is >= 0 and var impossible)
        {
            throw new ScenarioException(
                null,
                Invariant(
                    $"by {seen.Times[impossible]} s, the receiver has seen what no symbol could have made: {Name} has no answer to give"
                )
            );
        }

        if (Alphabet.Count == 2)
        {
            return [Array.ConvertAll(byTime, logs => logs[1] - logs[0])];
        }

        double[][] posteriors = Array.ConvertAll(byTime, logs => Posterior.Of(logs, Alphabet));
        return
        [
            Array.ConvertAll(posteriors, chances => (double)Posterior.Likeliest(chances)),
            .. Enumerable
                .Range(0, Alphabet.Count)
                .Select(symbol => Array.ConvertAll(posteriors, chances => chances[symbol])),
        ];
    }

    /// <summary>By time, then symbol, up to a term that is the same for every symbol.</summary>
    protected abstract double[][] LogLikelihoods(Observation seen, CancellationToken cancellation);
}
