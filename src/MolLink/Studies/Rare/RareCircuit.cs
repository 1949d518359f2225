using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Importance sampling for a circuit. Each path takes one of the tuned tilts at random, and is weighted against their
/// mixture, so that it serves every decision time.
/// </summary>
internal sealed class RareCircuit : IRareSampler
{
    private readonly CircuitTuning tuning;
    private readonly MixtureTraining training;
    private readonly int[] paths;

    /// <param name="tuning">It has ended.</param>
    public RareCircuit(CircuitTuning tuning)
    {
        (this.tuning, training) = (tuning, tuning.Training);
        paths = [training.PathsFor(0), training.PathsFor(1)];
    }

    public double LargestWeight => training.Samplers.Max(sampler => sampler.LargestWeight);

    public double[] Thresholds => training.Thresholds;

    public bool WasCutShort => tuning.WasCutShort;

    public double Unreached(int time) => tuning.Unreached(time);

    public double MostUnsampled(int time, int symbol) => training.MostUnsampled(time, symbol);

    public WeightedErrors[] Run(TrialId[] ids, CancellationToken cancellation)
    {
        var found = new WeightedErrors[ids.Length];
        foreach (IGrouping<int, int> same in Enumerable.Range(0, ids.Length).GroupBy(index => ids[index].Symbol))
        {
            int symbol = same.Key;
            IEnumerable<TiltedTrial[]> trials = training
                .Samplers[symbol]
                .Run(same.Select(index => ids[index]), paths[symbol], cancellation);
            foreach ((int index, TiltedTrial[] trial) in same.Zip(trials))
            {
                found[index] = ErrorsOf(symbol, trial);
            }
        }

        return found;
    }

    private WeightedErrors ErrorsOf(int symbol, TiltedTrial[] trial)
    {
        bool IsWrong(TiltedTrial path, int time) => Tail.IsWrong(symbol, path.Outputs[time], Thresholds[time]);
        double[] weights = new double[Thresholds.Length];
        foreach (TiltedTrial path in trial)
        {
            for (int time = 0; time < weights.Length; time++)
            {
                weights[time] += IsWrong(path, time) ? path.Weights[time] / trial.Length : 0;
            }
        }

        return new WeightedErrors(weights, [.. weights.Select((_, time) => IsWrong(trial[0], time))]);
    }
}
