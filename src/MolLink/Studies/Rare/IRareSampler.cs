using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Draws trials in which one detector's errors are common, and weights them back. Threads may share one.
/// </summary>
internal interface IRareSampler
{
    /// <summary>
    /// Where some way to err may not have been looked for, only as much is known as plain trials show: this rate.
    /// </summary>
    const double UnseenByPlainTrials = 1e-3;

    /// <summary>No weight is larger.</summary>
    double LargestWeight { get; }

    /// <summary>Whether the time limit ended its tuning, so that no other run would draw the same trials.</summary>
    bool WasCutShort => false;

    /// <summary>Whether it knows only the ways to err that a search has found.</summary>
    bool Searches => false;

    /// <summary>A bound on the bit and the symbol error rate that needs no trial.</summary>
    double MostErrors => 1;

    /// <summary>In the units of the detector's values. Only asked where the detector has thresholds.</summary>
    double[] ThresholdsAt(int time) => [];

    /// <summary>How much of the error rate at a time may lie where the sampler has no way to go.</summary>
    double Unreached(int time) => 0;

    /// <summary>The most that the chance of a stratum's errors can be, should too few be drawn to tell.</summary>
    double MostUnsampled(int time, ErrorStratum stratum) => 0;

    /// <summary>In any order.</summary>
    /// <param name="ids">Whose symbols are those of <see cref="ErrorStratum"/>.</param>
    /// <param name="cancellation">Throws.</param>
    IEnumerable<WeightedErrors> Run(TrialId[] ids, CancellationToken cancellation);
}
