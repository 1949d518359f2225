using MolLink.Formats;
using static System.FormattableString;

namespace MolLink.Reports;

/// <summary>How each rare error rate was found, and which are only bounds.</summary>
internal static class RareView
{
    public static string Status(ErrorRate rate) => rate switch
    {
        { IsUpperBound: true } => "bound",
        { IsSolved: true } or { Trials: 0 } => "exact",
        _ => "trusted",
    };

    public static Cell EffectiveErrors(ErrorRate rate) =>
        rate.IsSolved ? "solved" : Math.Round(rate.EffectiveErrors ?? 0);

    public static IEnumerable<string> Warnings(ErrorRateResult result)
    {
        if (result.HasRepeatedTrials)
        {
            yield return "circuit: the saved trials were drawn by a sampler that could miss a way to err, so they were "
                + "run again. Use these rates in place of those that the run gave before.";
        }

        if (result.TuningWasCutShort)
        {
            yield return "circuit: the time limit ended the tuning, so rare errors may have only a bound, and these "
                + "trials cannot be saved or repeated. Raise the limit, or give a number of trials in its place.";
        }

        IEnumerable<ErrorRate> bounds =
            result.Rates.Where(rate => rate is { EffectiveErrors: not null, IsUpperBound: true });
        foreach (IGrouping<string, double> times in bounds.GroupBy(rate => rate.Detector, rate => rate.Time))
        {
            string when = times.Count() == 1
                ? Invariant($"{times.Min()} s")
                : Invariant($"{times.Count()} of the decision times, from {times.Min()} s to {times.Max()} s");
            yield return $"{times.Key}: at {when}, a few weights dominate or errors were out of reach, so the estimate "
                + "cannot be trusted and ber is only an upper bound. Run more trials, or end sooner.";
        }
    }

    public static IEnumerable<string> Notes(ErrorRateResult result) => result.Rates.Any(rate => rate.IsSolved)
        ? ["The circuit's rates solve its master equation. Its trials only check them."]
        : [];
}
