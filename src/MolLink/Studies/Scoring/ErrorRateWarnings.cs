using MolLink.Detection;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>The words of <see cref="ErrorRateResult.Warnings"/>.</summary>
internal static class ErrorRateWarnings
{
    public static IEnumerable<string> Of(ErrorRateResult result)
    {
        if (result.HadOutdatedModel)
        {
            yield return "the saved trials are from a release that may have read the receiver's SBML file as another "
                + "model, so they were run again. Use these rates in place of those that the run gave before.";
        }

        if (result.HasRepeatedTrials)
        {
            yield return "circuit: the saved trials were drawn by a sampler that could miss a way to err, so they were "
                + "run again. Use these rates in place of those that the run gave before.";
        }

        if (result.TuningWasCutShort)
        {
            yield return "the time limit ended the tuning, so rare errors may have only a bound, and these "
                + "trials cannot be saved or repeated. Raise the limit, or give a number of trials in its place.";
        }

        IEnumerable<ErrorRate> bounds = result.Rates.Where(rate =>
            rate is { EffectiveErrors: not null, IsUpperBound: true }
        );
        foreach (IGrouping<string, ErrorRate> own in bounds.GroupBy(rate => rate.Detector))
        {
            yield return $"{own.Key}: at {When([.. own.Select(rate => rate.Time)])}, the estimate cannot be trusted, "
                + $"and ber is only an upper bound. {Reason(result, own.First())}";
        }
    }

    private static string When(double[] times) =>
        times is [var only]
            ? Invariant($"{only} s")
            : Invariant($"{times.Length} of the decision times, from {times.Min()} s to {times.Max()} s");

    private static string Reason(ErrorRateResult result, ErrorRate bound)
    {
        if (bound.IsSolved)
        {
            return "The rate is too small for the master equation to resolve, or plain trials do not bear it out.";
        }

        if (result.TuningWasCutShort)
        {
            return "Raise the time limit.";
        }

        if (bound.Doubt == RareDoubt.TooRare)
        {
            return "The rate is too small to sample, and more trials will not give it.";
        }

        // The limit's bound on a stream is Chernoff's, which needs no trials.
        string counting =
            result.Stream is null || bound.Detector == CountingLimit.DetectorName
                ? ""
                : " Plain counting scores every slot, so it gives a tighter bound for the same work.";
        if (bound.Doubt == RareDoubt.OutOfReach)
        {
            return $"Some ways to err are out of reach, so more trials may only lower the bound.{counting}";
        }

        string shorter = result.Stream is null ? "end sooner" : "shorten the stream";
        return $"A few weights dominate. Run more trials, or {shorter}.{counting}";
    }
}
