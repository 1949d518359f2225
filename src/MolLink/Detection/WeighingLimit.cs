using MolLink.Channels;
using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// The limit where it matters when each molecule came: the MAP decision on a slot by a receiver that sees every
/// arrival, and is told every other symbol of the message, the interferers' too. No receiver knows more, so none does
/// better.
/// </summary>
internal sealed class WeighingLimit(ArrivalLaw law)
    : LikelihoodDetector(CountingLimit.DetectorName, Traits, law.Alphabets[0])
{
    public static readonly DetectorTraits Traits = new(
        new Needs { ArrivalTimes = true, OtherSymbols = true },
        DetectorValue.Posterior
    );

    public override double[][] Series(Recording recording, CancellationToken cancellation)
    {
        var likelihoods = new ArrivalLikelihoods(law, recording.ArrivalTimes!(), recording.Message);
        double[][] byTime = Array.ConvertAll(recording.Times, time =>
        {
            likelihoods.TakeUntil(time, cancellation);
            return likelihoods.Of(law.Slots.At(time));
        });
        return SeriesOf(recording.Times, byTime);
    }

    public override Verdict[] Verdicts(Recording recording, CancellationToken cancellation) =>
        [.. LogPosteriors(recording, cancellation).Select(Verdict.Of)];

    /// <summary>From all arrivals of the message: by slot and then symbol, up to a term for each slot.</summary>
    public IEnumerable<double[]> LogPosteriors(Recording recording, CancellationToken cancellation)
    {
        var likelihoods = new ArrivalLikelihoods(law, recording.ArrivalTimes!(), recording.Message);
        Slots slots = law.Slots;
        using var stage = Stage.Begin("weighing the arrivals");
        for (int slot = 0; slot < slots.Count; slot++)
        {
            stage.Report((double)slot / slots.Count);
            likelihoods.TakeUntil(slots.Edges[slot + 1], cancellation);
        }

        double[] logPriors = [.. Alphabet.Priors.Select(prior => Math.Log(prior))];
        double[] WithPriors(int slot)
        {
            double[] logs = likelihoods.Of(slot);
            for (int symbol = 0; symbol < logs.Length; symbol++)
            {
                logs[symbol] += logPriors[symbol];
            }

            return logs;
        }

        return Enumerable.Range(0, slots.Count).Select(WithPriors);
    }
}
