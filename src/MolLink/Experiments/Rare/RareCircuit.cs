using MolLink.Detection;
using MolLink.Simulation;

namespace MolLink.Experiments;

/// <summary>
/// Importance sampling for the circuit. Tilts are tuned for a few decision times. Each trial takes one at random, or none,
/// and is weighted against their mixture, so that it serves every time and no weight is large.
/// </summary>
internal sealed class RareCircuit : IRareSampler
{
    private const int Aims = 6, MostRounds = 30, TrainingTrials = 4096;

    // A symbol whose errors are this much rarer than the other's does not matter.
    private const double Negligible = 1e-3;

    private readonly TiltedLink link;
    private readonly List<Tilt>[] tilts;
    private readonly Func<TrialId[], CancellationToken, TiltedTrial[]>[][] runners;

    /// <summary>Tunes, on trials that are never scored.</summary>
    public RareCircuit(LinkModel model, Detector detector, RunOptions options, CancellationToken cancellation)
    {
        link = new TiltedLink(model);
        int times = link.Times.Length;
        double? threshold = model.Scenario.Decision.Threshold is { Kind: not ThresholdKind.Best } given ? ThresholdScore.InUnitsOf(detector, given) : null;
        tilts = [[Tilt.None(link.Kinds)], [Tilt.None(link.Kinds)]];
        Unreached = new double[times];
        List<(Tilt Tilt, bool Matters)>[] found = [[], []];
        long round = 0;
        int covered = 0;
        foreach (int aim in Enumerable.Range(1, Aims).Select(step => ((times - 1) * step + Aims - 1) / Aims).Distinct())
        {
            TiltSearch[] searches = [.. found.Select((own, symbol) => new TiltSearch(link, symbol, aim, (threshold is null ? null : own.LastOrDefault(tuned => tuned.Matters).Tilt) ?? tilts[symbol][0]))];
            void Advance(int symbol, double level) => searches[symbol].Advance(level, new TrialId(options.Seed, round++ << 20, symbol, TrialSet.Tuning), options, cancellation);
            while (threshold is null && searches[0].Level < searches[1].Level && Next(searches) is { } symbol)
            {
                Advance(symbol, symbol == 0 ? double.PositiveInfinity : double.NegativeInfinity);
            }

            for (double level = threshold ?? Meeting(searches); Next(searches) is { } symbol;)
            {
                Advance(symbol, level);
            }

            Array.Fill(Unreached, searches.Where(search => !search.IsDone && search.Rounds == MostRounds).Sum(search => search.Chance / 2), covered, aim + 1 - covered);
            covered = aim + 1;
            foreach ((int symbol, TiltSearch search) in searches.Index().Where(entry => entry.Item.Chance is > 0 and < 0.05))
            {
                found[symbol].Add((search.Tilt, search.Chance > Negligible * searches[1 - symbol].Chance));
            }
        }

        // What brings an error near at an early time is one of the ways to make it later.
        foreach ((int symbol, var own) in found.Index())
        {
            tilts[symbol].AddRange(own.Take(own.FindLastIndex(tuned => tuned.Matters) + 1).Select(tuned => tuned.Tilt));
            tilts[symbol].AddRange(own.Where(tuned => tuned.Matters).TakeLast(1).Select(tuned => tuned.Tilt.OnArrivals()));
        }

        runners = [.. tilts.Select((own, symbol) => own.Select(tilt => link.Runner(symbol, tilt, times)).ToArray())];
        Thresholds = threshold is { } fixedLevel ? [.. link.Times.Select(_ => fixedLevel)] : BestThresholds(model, options, cancellation);
    }

    public double LargestWeight => tilts.Max(own => own.Count);

    public double[] Thresholds { get; }

    public double[] Unreached { get; }

    public WeightedErrors[] Run(TrialId[] ids, CancellationToken cancellation) => [.. ids.Zip(Simulate(ids, cancellation), (id, trial) =>
    {
        bool[] isWrong = [.. trial.Output.Select((output, time) => output > Thresholds[time] != (id.Symbol == 1))];
        return new WeightedErrors([.. isWrong.Select((wrong, time) => wrong ? Weight(id.Symbol, trial, time) : 0)], isWrong);
    })];

    /// <summary>The symbol whose search is furthest behind; null when neither needs to go on.</summary>
    private static int? Next(TiltSearch[] searches) => Enumerable.Range(0, 2)
        .Where(symbol => !searches[symbol].IsDone && searches[symbol].Rounds < MostRounds && !(searches[1 - symbol].IsDone && searches[symbol].Chance <= Negligible * searches[1 - symbol].Chance))
        .OrderByDescending(symbol => searches[symbol].Chance).Cast<int?>().FirstOrDefault();

    /// <summary>About the best threshold: where both symbols' errors are equally likely.</summary>
    private static double Meeting(TiltSearch[] searches)
    {
        (double low, double high) = (Math.Min(searches[0].Level, searches[1].Level) - 1, Math.Max(searches[0].Level, searches[1].Level) + 1);
        return !double.IsFinite(high - low) ? searches[0].Level : Enumerable.Range(0, 101).Select(step => Math.Max(0, Math.Floor(low + ((high - low) * step / 100))))
            .MinBy(level => Math.Exp(searches[0].LogChanceOf(level + 1)) + Math.Exp(searches[1].LogChanceOf(level)));
    }

    private double Weight(int symbol, TiltedTrial trial, int time) => 1 / tilts[symbol].Average(tilt => Math.Exp(tilt.LogRatio(trial, time)));

    private TiltedTrial[] Simulate(TrialId[] ids, CancellationToken cancellation)
    {
        var trials = new TiltedTrial[ids.Length];
        foreach (var same in ids.Index().GroupBy(entry => (entry.Item.Symbol, Tilt: (int)(new RandomStream(entry.Item.MixtureKey).Uniform() * tilts[entry.Item.Symbol].Count))))
        {
            foreach (((int index, _), TiltedTrial trial) in same.Zip(runners[same.Key.Symbol][same.Key.Tilt]([.. same.Select(entry => entry.Item)], cancellation)))
            {
                trials[index] = trial;
            }
        }

        return trials;
    }

    private double[] BestThresholds(LinkModel model, RunOptions options, CancellationToken cancellation)
    {
        // By time and output: the weight of symbol 0 and of symbol 1.
        SortedDictionary<double, double[]>[] seen = [.. link.Times.Select(_ => new SortedDictionary<double, double[]>())];
        IEnumerable<TrialId[]> blocks = new TrialRange(0, TrainingTrials).Blocks(TrialRange.BlockFor(TiltedLink.SizeOfTrial(model) / 4)).Select(range => TrialId.Of(range, options.Seed, [0, 1], TrialSet.Training));
        foreach ((TrialId id, TiltedTrial trial) in OrderedWork.Map(blocks, (ids, stop) => ids.Zip(Simulate(ids, stop)), options.ThreadCount, cancellation).SelectMany(block => block))
        {
            foreach ((int time, double output) in trial.Output.Index())
            {
                seen[time].TryAdd(output, new double[2]);
                seen[time][output][id.Symbol] += Weight(id.Symbol, trial, time);
            }
        }

        cancellation.ThrowIfCancellationRequested();
        return Array.ConvertAll(seen, outputs =>
        {
            // Each tail is summed from its own end, or rounding would swamp it.
            (double[] levels, double[][] weights) = ([.. outputs.Keys], [.. outputs.Values]);
            double[] errors = new double[levels.Length];
            double misses = 0, falseAlarms = 0;
            for (int low = 0, high = levels.Length - 1; high >= 0; falseAlarms += weights[high--][0], low++)
            {
                errors[low] += misses += weights[low][1];
                errors[high] += falseAlarms;
            }

            int best = Array.IndexOf(errors, errors.Min());
            return best + 1 < levels.Length ? Math.Floor((levels[best] + levels[best + 1]) / 2) : levels[best];
        });
    }
}
