using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>One trial's part in an error rate, at each time.</summary>
/// <param name="Weights">Their mean over trials is the error rate.</param>
/// <param name="IsWrong">Whether the decision differed from the trial's symbol.</param>
internal sealed record WeightedErrors(double[] Weights, bool[] IsWrong);

/// <summary>
/// Draws trials in which one detector's errors are common, and weights them back. Threads may share one.
/// </summary>
internal interface IRareSampler
{
    /// <summary>No weight is larger.</summary>
    double LargestWeight { get; }

    /// <summary>At each time, in the units of the detector's values.</summary>
    double[] Thresholds { get; }

    /// <summary>Whether the time limit ended its tuning, so that no other run would draw the same trials.</summary>
    bool WasCutShort => false;

    /// <summary>How much of the error rate at a time may lie where tuning found no way to go.</summary>
    double Unreached(int time) => 0;

    /// <summary>The most that a symbol adds to the error rate, should too few of its errors be drawn to tell.</summary>
    double MostUnsampled(int time, int symbol) => 0;

    WeightedErrors[] Run(TrialId[] ids, CancellationToken cancellation);
}
