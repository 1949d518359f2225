namespace MolLink.Experiments;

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
            yield return "circuit: the time limit ended the tuning, so rare errors may have only a bound, and these "
                + "trials cannot be saved or repeated. Raise the limit, or give a number of trials in its place.";
        }
    }
}
