using MolLink.Detection;
using MolLink.Numerics;

namespace MolLink.Experiments;

/// <summary>One detector's record over trials. Scores merge exactly, so it does not matter how trials were shared out.</summary>
internal abstract class Score(Detector detector, double[] times)
{
    protected Detector Detector { get; } = detector;

    protected double[] Times { get; } = times;

    /// <summary>Whether it needs trials of <see cref="TrialSet.Training"/> as well.</summary>
    public virtual bool Trains => false;

    public long FewestErrors => Enumerable.Range(0, Times.Length).Select(Decide).Min(at => at.Errors0 + at.Errors1);

    public static Score For(Detector detector, Threshold threshold, double[] times) => (detector.HasThreshold, threshold.Kind) switch
    {
        _ when detector is ExactDetector => new PosteriorScore(detector, times),
        (false, _) => new ThresholdScore(detector, times, 0),
        (_, ThresholdKind.Best) => new BestThresholdScore(detector, times),
        _ => new ThresholdScore(detector, times, ThresholdScore.InUnitsOf(detector, threshold)),
    };

    /// <param name="trial">Whose values they are.</param>
    /// <param name="values">The detector's, at each time.</param>
    public abstract void Add(TrialId trial, double[] values);

    public abstract void Add(Score other);

    /// <param name="time">The index of a time.</param>
    /// <param name="trials">Of both symbols together.</param>
    public virtual ErrorRate At(int time, long trials)
    {
        // Errors of two symbols are less spread than one binomial with their mean, so its interval is safe (Hoeffding, 1956).
        (long errors0, long errors1, double threshold) = Decide(time);
        (double low, double high) = BinomialInterval.Of(errors0 + errors1, trials);
        return new ErrorRate(Detector.Name, Times[time], (double)(errors0 + errors1) / trials, low, high) { Trials = trials, Errors0 = errors0, Errors1 = errors1, Threshold = threshold * Detector.Scale };
    }

    protected abstract (long Errors0, long Errors1, double Threshold) Decide(int time);
}
