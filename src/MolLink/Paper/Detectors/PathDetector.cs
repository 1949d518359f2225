using MolLink.Detection;

namespace MolLink.Paper;

/// <summary>Follows the path of X* under the hypothesis that one symbol was sent.</summary>
internal interface IPathFilter
{
    /// <summary>
    /// Of the path so far, up to a term that is the same for every symbol. Minus infinity once the path is impossible.
    /// </summary>
    double LogLikelihood { get; }

    /// <summary>J_s(t): the expected count of XK, given the path so far.</summary>
    double MeanXK { get; }

    void AdvanceTo(double time, CancellationToken cancellation);

    void Observe(bool isUp);
}

/// <summary>The ratio of two filters' likelihoods, with J_s(t) of each.</summary>
internal abstract class PathDetector(string name, FrontEnd x) : Detector(name, Traits)
{
    public const string StageName = "filtering the path of X*";

    public static readonly DetectorTraits Traits = new(Evidence.Path);

    private const int JumpsBetweenLooks = 16;

    public override IReadOnlyList<string> Estimates => [$"{Name}:J0", $"{Name}:J1"];

    /// <summary>
    /// The size of ratio from which to stop filtering and hold it, for a caller that wants only the decision.
    /// </summary>
    public double SettledAt { get; init; } = double.PositiveInfinity;

    protected FrontEnd FrontEnd { get; } = x;

    /// <summary>How soon, as a rate, one more K shows in the filter.</summary>
    protected static double ResponseOf(FrontEnd x) => (x.Binding * x.XT) + x.Degradation;

    /// <param name="seen">The path and the times to report.</param>
    /// <param name="zero">For symbol 0.</param>
    /// <param name="one">For symbol 1.</param>
    /// <param name="isSound">
    /// Is asked every few jumps, with the time and the ratio; false ends the run with null.
    /// </param>
    /// <param name="cancellation">Throws.</param>
    protected double[][]? Follow(
        Observation seen,
        IPathFilter zero,
        IPathFilter one,
        Func<double, double, bool> isSound,
        CancellationToken cancellation
    )
    {
        double[][] courses =
        [
            new double[seen.Times.Length],
            new double[seen.Times.Length],
            new double[seen.Times.Length],
        ];
        (int next, double ratio) = (0, 0);
        using var stage = Stage.Begin(StageName);
        for (int index = 0; index < seen.Times.Length; index++)
        {
            double time = seen.Times[index];
            if (Math.Abs(ratio) < SettledAt || double.IsPositiveInfinity(SettledAt))
            {
                for (; next < seen.Path.Count && seen.Path[next] is var jump && jump.Time <= time; next++)
                {
                    // In turns, so that the processor can start on one filter while it ends the other.
                    zero.AdvanceTo(jump.Time, cancellation);
                    one.AdvanceTo(jump.Time, cancellation);
                    zero.Observe(jump.IsUp);
                    one.Observe(jump.IsUp);
                    if (next % JumpsBetweenLooks != 0)
                    {
                        continue;
                    }

                    stage.Report((double)next / seen.Path.Count);
                    if (!isSound(jump.Time, one.LogLikelihood - zero.LogLikelihood))
                    {
                        return null;
                    }
                }

                zero.AdvanceTo(time, cancellation);
                one.AdvanceTo(time, cancellation);
                ratio = one.LogLikelihood - zero.LogLikelihood;
                if (!isSound(time, ratio))
                {
                    return null;
                }
            }

            courses[0][index] = !double.IsNaN(ratio)
                ? ratio
                : throw new ScenarioException(
                    null,
                    FormattableString.Invariant(
                        $"by {time} s, X* has risen when neither symbol could have made it: {Name} has no ratio to give"
                    )
                );
            (courses[1][index], courses[2][index]) = (zero.MeanXK, one.MeanXK);
        }

        return courses;
    }
}
