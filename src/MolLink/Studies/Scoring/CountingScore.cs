using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>A score of plain trials, which all count alike.</summary>
internal abstract class CountingScore(Detector detector, double[] times, Alphabet? alphabet = null)
    : Score(detector, times, alphabet)
{
    public static CountingScore For(Detector detector, LinkModel link)
    {
        (double[] times, Alphabet alphabet) = (link.Times, link.Alphabet);
        Threshold threshold = link.Scenario.Decision.Threshold;
        double[]? given =
            detector.HasThreshold && threshold.Kind != ThresholdKind.Best
                ? Slicer.Thresholds(threshold, detector.Scale, alphabet.Count)
                : null;
        if (link.Slots.IsStream)
        {
            return new StreamScore(detector, link.Slots, alphabet, given);
        }

        return detector.Value switch
        {
            DetectorValue.Posterior => new PosteriorScore(detector, times, alphabet),
            DetectorValue.Likelihood => new ThresholdScore(detector, times, alphabet, Posterior.Thresholds(alphabet)),
            _ when given is null => new BestThresholdScore(detector, times, alphabet),
            _ => new ThresholdScore(detector, times, alphabet, given),
        };
    }

    /// <summary>Shows a trial to its detector, and counts what that decides.</summary>
    public abstract void Add(TrialId trial, Recording recording, CancellationToken cancellation);
}
