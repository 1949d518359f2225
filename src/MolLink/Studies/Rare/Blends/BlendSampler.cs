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
    public BlendSampler(RareTask task, IBlends blends, CancellationToken cancellation)
    {
        (this.task, this.blends) = (task, blends);
        recorder = task.Plan.RecorderFor([task.Detector]);
        thresholds = task.Thresholds is { } given ? [.. task.Times.Select(_ => given)] : BestThresholds(cancellation);
    }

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
        ids.Select(Draw)
            .Chunk(TrialsAtOnce)
            .SelectMany(few =>
                few.Zip(recorder.Run(Array.ConvertAll(few, drawn => drawn.Sent), cancellation), (drawn, trial) =>
                    (drawn, trial.Recordings[0]!)
                )
            );

    private Drawn Draw(TrialId id)
    {
        var stratum = new ErrorStratum(id.Symbol);
        (int slot, double slotWeight) = task.Messages.DrawSlot(id, stratum.Symbol);
        (Message message, _, double weight) = task.Messages.Draw(id, stratum.Symbol, slot, default);
        Blend[] all = blends.For(message, slot, stratum);
        int? taken = TiltMixture.Pick(new RandomStream(id.MixtureKey).Uniform(), all.Length);
        List<double> times = (taken is { } index ? all[index] : new(message, 0)).Draw(task.Link.Law, message, id);
        return new(stratum, slot, new(id, message, () => new ListedArrivals(times)), all, slotWeight * weight);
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

    private double[][] BestThresholds(CancellationToken cancellation)
    {
        using var stage = Stage.Begin("choosing the thresholds");
        Tail[][] tails = Array.ConvertAll(ErrorStratum.All(task.Alphabet), stratum => TailsOf(stratum, cancellation));
        double Best(int boundary, int time)
        {
            (Tail lower, Tail higher) = (tails[2 * boundary][time], tails[(2 * boundary) + 1][time]);
            return Tail.BestBetween(lower, higher, canLowerErr: true, task.MayAlwaysDecideHigher);
        }

        double[] BestAt(int time) => [.. task.Boundaries.Select(boundary => Best(boundary, time)).Order()];
        return [.. task.Times.Select((_, time) => BestAt(time))];
    }

    /// <summary>By time.</summary>
    private Tail[] TailsOf(ErrorStratum stratum, CancellationToken cancellation)
    {
        double prior = task.Messages.Weights[stratum.Symbol];
        TrialId[] ids = TrialId.Of(new(0, TrainingTrials), task.Options.Seed, [stratum.Index], TrialSet.Tuning);
        IEnumerable<(double[], double[])> trials = Record(ids, cancellation)
            .Select(trial =>
                (
                    Series(trial.Recording, trial.Drawn.Slot, cancellation)[0],
                    Array.ConvertAll(Weights(trial.Drawn, trial.Recording, cancellation), weight => prior * weight)
                )
            );
        return Tail.ByTime(stratum.Side, task.Times.Length, trials);
    }

    /// <param name="Stratum">Whose errors it is for.</param>
    /// <param name="Slot">That is scored.</param>
    /// <param name="Sent">Its message, and its arrivals as they were drawn.</param>
    /// <param name="Blends">All that it might have taken.</param>
    /// <param name="Weight">Of its slot and its message.</param>
    private sealed record Drawn(ErrorStratum Stratum, int Slot, Transmission Sent, Blend[] Blends, double Weight);
}
