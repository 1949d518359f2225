using MolLink.Detection;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Importance sampling of a receiver's arrivals and reactions. Each boundary between two symbols is tuned as a link of
/// its own. A path takes one of its side's tilts at random, and is weighted against their mixture, so that it serves
/// every decision time.
/// </summary>
internal sealed class TiltSampler : IRareSampler
{
    private readonly RareTask task;

    // By boundary, by time and by stratum.
    private readonly BoundaryTuning[] tunings;
    private readonly double[][] thresholds;
    private readonly int[] paths;

    /// <param name="task">With a detector that <see cref="TiltedReading.Serves(Detector)"/>.</param>
    /// <param name="timeUp">Makes do with what is tuned by then.</param>
    /// <param name="cancellation">Throws.</param>
    public TiltSampler(RareTask task, CancellationToken timeUp, CancellationToken cancellation)
    {
        this.task = task;
        tunings = [.. task.Boundaries.Select(boundary => BoundaryTuning.Of(new(task, boundary, cancellation), timeUp))];
        double[] ThresholdsFor(int time) => [.. tunings.Select(tuning => tuning.Training.Thresholds[time]).Order()];
        thresholds = [.. task.Times.Select((_, time) => ThresholdsFor(time))];

        ErrorStratum[] strata = ErrorStratum.All(task.Alphabet);
        paths = Array.ConvertAll(strata, stratum => tunings[stratum.Boundary].Training.PathsFor(stratum.Side));
        LargestWeight = strata.Max(stratum => SamplerOf(stratum).LargestWeight / SideWeight(stratum));
    }

    public double LargestWeight { get; }

    public bool WasCutShort => tunings.Any(tuning => tuning.WasCutShort);

    public bool Searches => true;

    public double[] ThresholdsAt(int time) => thresholds[time];

    public double Unreached(int time) => tunings.Sum(tuning => tuning.Bench.Share * tuning.Unreached(time));

    public double MostUnsampled(int time, ErrorStratum stratum) =>
        2 * tunings[stratum.Boundary].Training.MostUnsampled(time, stratum.Side) / SideWeight(stratum);

    public IEnumerable<WeightedErrors> Run(TrialId[] ids, CancellationToken cancellation) =>
        ids.GroupBy(id => new ErrorStratum(id.Symbol))
            .SelectMany(same =>
                SamplerOf(same.Key)
                    .Run(same, paths[same.Key.Index], cancellation)
                    .Select(trial => ErrorsOf(same.Key, trial))
            );

    private SideSampler SamplerOf(ErrorStratum stratum) => tunings[stratum.Boundary].Training.Samplers[stratum.Side];

    private double SideWeight(ErrorStratum stratum) => tunings[stratum.Boundary].Bench.WeightOf(stratum.Side);

    private WeightedErrors ErrorsOf(ErrorStratum stratum, TiltedTrial[] trial)
    {
        WeightedErrors errors = task.NewErrors(stratum);
        double divisor = trial.Length * SideWeight(stratum);
        foreach ((int index, TiltedTrial path) in trial.Index())
        {
            for (int time = 0; time < thresholds.Length; time++)
            {
                var verdict = Verdict.For(Slicer.Decide(thresholds[time], path.Outputs[time]));
                errors.Add(time, verdict, path.Weights[time] / divisor, isFirstPath: index == 0);
            }
        }

        return errors;
    }
}
