using MolLink.Channels;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Importance sampling of the arrivals alone, for any detector on any link. A trial takes one of some blends at random,
/// or none, and is weighted against their mixture.
/// </summary>
internal sealed class BlendSampler : IRareSampler
{
    private const int TrainingTrials = 2048;

    // A trial's arrivals are in memory until it is weighed.
    private const int TrialsAtOnce = 16;

    private readonly RareTask task;
    private readonly IBlends blends;
    private readonly Recorder recorder;

    // By time.
    private readonly double[][] thresholds;

    /// <summary>Chooses the best thresholds, if those are wanted, on trials that are never scored.</summary>
    /// <param name="task">With any detector.</param>
    /// <param name="blends">For that detector.</param>
    /// <param name="timeUp">Makes do with the trials that are done by then.</param>
    /// <param name="cancellation">Throws.</param>
    public BlendSampler(RareTask task, IBlends blends, CancellationToken timeUp, CancellationToken cancellation)
    {
        (this.task, this.blends) = (task, blends);
        recorder = task.Plan.RecorderFor([task.Detector]);
        if (task.Thresholds is { } given)
        {
            thresholds = [.. task.Times.Select(_ => given)];
            return;
        }

        using var stage = Stage.Begin("choosing the thresholds");
        Tail[][] tails = [.. ErrorStratum.All(task.Alphabet).Select(stratum => TailsOf(stratum, timeUp, cancellation))];
        WasCutShort = tails.Any(byTime => byTime[0].Trials < TrainingTrials);
        thresholds = BestThresholds(tails);
    }

    public bool WasCutShort { get; }

    public double MostErrors => blends.MostErrors;

    public double LargestWeight => task.Messages.LargestWeight / TiltMixture.PlainShare;

    public double[] ThresholdsAt(int time) => thresholds[time];

    public double Unreached(int time) => blends.IsComplete ? 0 : IRareSampler.UnseenByPlainTrials;

    public IEnumerable<WeightedErrors> Run(TrialId[] ids, CancellationToken cancellation)
    {
        foreach ((Drawn drawn, Recording recording) in Record(ids, cancellation))
        {
            WeightedErrors errors = task.NewErrors(drawn.Stratum);
            Verdict[] verdicts = Verdicts(recording, drawn.Slot, cancellation);

            // Weighing may take several filters, and only errors need it.
            double[] weights = verdicts.Any(drawn.Stratum.Holds) ? Weights(drawn, recording, cancellation) : [];
            foreach ((int time, double weight) in weights.Index())
            {
                errors.Add(time, verdicts[time], weight);
            }

            yield return errors;
        }
    }

    private IEnumerable<(Drawn Drawn, Recording Recording)> Record(TrialId[] ids, CancellationToken cancellation) =>
        ids.Select(id => Draw(id, cancellation))
            .Chunk(TrialsAtOnce)
            .SelectMany(few =>
                few.Zip(recorder.Run(Array.ConvertAll(few, drawn => drawn.Sent), cancellation), (drawn, trial) =>
                    (drawn, trial.Recordings[0]!)
                )
            );

    private Drawn Draw(TrialId id, CancellationToken cancellation)
    {
        var stratum = new ErrorStratum(id.Symbol);
        (Message message, int slot, double weight) = blends.DrawMessage(id, stratum);
        bool Errs(Recording recording) => Verdicts(recording, slot, cancellation).Any(stratum.Holds);
        Blend[] all = blends.For(message, slot, stratum, id.Set == TrialSet.Tuning ? null : Errs);
        int? taken = TiltMixture.Pick(new RandomStream(id.MixtureKey).Uniform(), all.Length);
        List<double> times = (taken is { } index ? all[index] : new(message, 0)).Draw(task.Link.Law, message, id);
        return new(stratum, slot, new(id, message, () => new ListedArrivals(times)), all, weight);
    }

    private double[] Weights(Drawn drawn, Recording recording, CancellationToken cancellation)
    {
        double[][] logRatios = blends.LogRatios(drawn.Sent, recording, drawn.Blends, cancellation);
        double WeightAt(int time)
        {
            // Not a number where one arrival rules out the message sent, and another the blend.
            double[] byBlend = Array.ConvertAll(logRatios, own => own[time]);
            return byBlend.Any(double.IsNaN) ? 0 : drawn.Weight * TiltMixture.Weight(byBlend);
        }

        return [.. task.Times.Select((_, time) => WeightAt(time))];
    }

    private Verdict[] Verdicts(Recording recording, int slot, CancellationToken cancellation)
    {
        if (task.Slots.IsStream && task.Detector is LikelihoodDetector deciding)
        {
            return [deciding.Verdicts(recording, cancellation)[slot]];
        }

        double[][] series = Series(recording, slot, cancellation);
        Verdict At(double value, int time)
        {
            var verdict = Verdict.For(Slicer.Decide(thresholds[time], value));
            if (task.Detector.Value != DetectorValue.Posterior || task.Alphabet.Count == 2)
            {
                return verdict;
            }

            double[] chances = [.. series.Skip(1).Select(chance => chance[time])];
            return verdict with { Bits = Posterior.LikeliestBits(chances, task.Alphabet) };
        }

        return [.. series[0].Select(At)];
    }

    /// <summary>The detector's, at the task's times.</summary>
    private double[][] Series(Recording recording, int slot, CancellationToken cancellation)
    {
        double[][] series = task.Detector.SeriesToDecide(recording, cancellation);
        return task.Slots.IsStream
            ? Array.ConvertAll(series, row => new[] { row[recording.Timeline.SlotEnds[slot]] })
            : series;
    }

    /// <param name="tails">By stratum, and then by time.</param>
    private double[][] BestThresholds(Tail[][] tails)
    {
        double Best(int boundary, int time)
        {
            (Tail lower, Tail higher) = (tails[2 * boundary][time], tails[(2 * boundary) + 1][time]);
            return Tail.BestBetween(lower, higher, canLowerErr: true, task.MayAlwaysDecideHigher);
        }

        double[] BestAt(int time) => [.. task.Boundaries.Select(boundary => Best(boundary, time)).Order()];
        return [.. task.Times.Select((_, time) => BestAt(time))];
    }

    /// <summary>By time.</summary>
    private Tail[] TailsOf(ErrorStratum stratum, CancellationToken timeUp, CancellationToken cancellation)
    {
        TrialId[] ids = TrialId.Of(new(0, TrainingTrials), task.Options.Seed, [stratum.Index], TrialSet.Tuning);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeUp);

        // The time limit does not stop the first few, so that there are always thresholds.
        IEnumerable<(double[], double[])> first = Train(ids[..TrialsAtOnce], cancellation);
        IEnumerable<(double[], double[])> others = OrderedWork
            .Map(ids.Chunk(TrialsAtOnce).Skip(1), Train, task.Options.ThreadCount, either.Token)
            .SelectMany(few => few);
        Tail[] tails = Tail.ByTime(stratum.Side, task.Times.Length, first.Concat(others));
        cancellation.ThrowIfCancellationRequested();
        return tails;
    }

    /// <summary>Each trial's outputs and weights, by time.</summary>
    private (double[] Outputs, double[] Weights)[] Train(TrialId[] ids, CancellationToken cancellation)
    {
        (double[], double[]) Read(Drawn drawn, Recording recording)
        {
            double prior = task.Messages.Weights[drawn.Stratum.Symbol];
            double[] weights = Array.ConvertAll(Weights(drawn, recording, cancellation), weight => prior * weight);
            return (Series(recording, drawn.Slot, cancellation)[0], weights);
        }

        return [.. Record(ids, cancellation).Select(trial => Read(trial.Drawn, trial.Recording))];
    }

    /// <param name="Stratum">Whose errors it is for.</param>
    /// <param name="Slot">That is scored.</param>
    /// <param name="Sent">Its message, and its arrivals as they were drawn.</param>
    /// <param name="Blends">All that it might have taken.</param>
    /// <param name="Weight">Of its slot and its message.</param>
    private sealed record Drawn(ErrorStratum Stratum, int Slot, Transmission Sent, Blend[] Blends, double Weight);
}
