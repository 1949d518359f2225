using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Runs the trials on which one boundary's tilts are tuned. None of them is scored, and none is used twice. Its sides
/// are those of <see cref="ErrorStratum"/>, and an output is the detector's value.
/// </summary>
internal sealed class TuningBench
{
    private const int FewestInBlock = 128,
        MostInBlock = 1024,
        PilotTrials = 16;

    // A probe that takes more reactions than both of these has set off an explosion.
    private const double MostEventsOverUsual = 30,
        MostEventsOfAnyProbe = 1e7;

    // Of a symbol that a given pattern never sends.
    private const double LeastWeight = 1e-9;

    private readonly int boundary;
    private readonly RunOptions options;
    private readonly double usualEvents;

    // By side. See MessageMixture.Weights.
    private readonly double[] symbolWeights;
    private CancellationToken cancellation;
    private long nextTrial;

    public TuningBench(RareTask task, int boundary, CancellationToken cancellation)
    {
        (Task, this.boundary, options, this.cancellation) = (task, boundary, task.Options, cancellation);
        symbolWeights =
        [
            .. task.Messages.Weights.Skip(boundary).Take(2).Select(weight => Math.Max(weight, LeastWeight)),
        ];
        Reading = new TiltedReading(task.Link.Receiver, task.Detector);
        Kinds = new EventKinds(task.Link.Receiver, Reading);
        double last = task.Slots.IsStream ? task.Slots.End : task.Times[^1];
        double EventsOf(int side) => MeanEvents(side, Coarsest([last])).Sum(byCell => byCell.Sum());
        usualEvents = Math.Max(EventsOf(0), EventsOf(1));
        Grid = new TiltGrid(last, usualEvents, task.Slots);
    }

    public RareTask Task { get; }

    public TiltedReading Reading { get; }

    public EventKinds Kinds { get; }

    public TiltGrid Grid { get; }

    /// <summary>On the detector's value. Null for the best.</summary>
    public double? Threshold => Task.Thresholds?[boundary];

    /// <summary>How often either of the two symbols is sent.</summary>
    public double Share => symbolWeights.Sum() / Task.Alphabet.Count;

    public int SymbolOf(int side) => boundary + side;

    /// <summary>On all of a side's trials, so that chances are weighted by the priors. The two add up to 2.</summary>
    public double WeightOf(int side) => 2 * symbolWeights[side] / symbolWeights.Sum();

    /// <summary>The mean number that a side's symbol brings.</summary>
    public double ArrivalsOf(int side) => Task.Link.Law.PulseOf(0, 0).Total(SymbolOf(side));

    /// <summary>False where nothing can move a trial of this side towards a threshold by this time.</summary>
    public bool CanErr(int side, double time)
    {
        if (side == 1 || Task.Slots.At(time) > 0 || Kinds.MakesOutputUnprompted())
        {
            return true;
        }

        return Task.Rates.In(Message.OfOneSlot([SymbolOf(side), .. Task.Messages.Strongest.Skip(1)]), 0).Total > 0;
    }

    /// <summary>In any slot.</summary>
    public bool CanErr(int side) => CanErr(side, Task.Slots.End);

    /// <summary>The grid for trials without a tilt: these times, and the edges of the slots before them.</summary>
    public double[] Coarsest(double[] times) =>
        [.. Task.Slots.Edges.Where(edge => edge < times[^1]).Union(times).Order()];

    /// <summary>The events to expect without a tilt, by kind and cell.</summary>
    public double[][] MeanEvents(int side, double[] grid)
    {
        var plain = new TiltRequest(grid, [grid[^1]], [Tilt.None(Kinds.Count)], new([])) { KeepsCells = true };
        TiltedTrial[] trials = Run(side, plain, PilotTrials);
        double[] MeansOf(int kind) =>
            [.. grid.Select((_, cell) => trials.Average(trial => (double)trial.Cells!.Expected(kind)[cell]))];
        return [.. Enumerable.Range(0, Kinds.Count).Select(MeansOf)];
    }

    /// <summary>Trials that all take the request's one tilt.</summary>
    public TiltedTrial[] Run(int side, TiltRequest request, int trials)
    {
        var tilted = new TiltedLink(this, side, request);
        IEnumerable<(TrialId, Tilt?)> all = NewTrials(side, trials).Select(id => (id, (Tilt?)request.Taken[0]));
        return [.. Map(all.Chunk(BlockFor(trials)), tilted.Run).SelectMany(block => block)];
    }

    /// <summary>One trial of each of the request's tilts. Null for one that no simulator can finish.</summary>
    public TiltedTrial?[] RunEach(int side, TiltRequest request)
    {
        double mostEvents = Math.Max(MostEventsOfAnyProbe, MostEventsOverUsual * usualEvents);
        var tilted = new TiltedLink(this, side, request with { MostEvents = mostEvents });
        TiltedTrial?[] Finish((TrialId, Tilt?)[] block, CancellationToken stop)
        {
            try
            {
                return tilted.Run(block, stop);
            }
            catch (ScenarioException)
            {
                return block.Length == 1 ? [null] : [.. block.SelectMany(trial => Finish([trial], stop))];
            }
        }

        IEnumerable<(TrialId, Tilt?)> all = NewTrials(side, request.Taken.Count).Zip<TrialId, Tilt?>(request.Taken);
        return [.. Map(all.Chunk(FewestInBlock), Finish).SelectMany(block => block)];
    }

    /// <summary>Does some work on this bench. False if the time was up before its end.</summary>
    public bool Finishes(Action work, CancellationToken timeUp)
    {
        CancellationToken interruption = cancellation;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(interruption, timeUp);
        cancellation = either.Token;
        try
        {
            work();
            return true;
        }
        catch (OperationCanceledException) when (!interruption.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            cancellation = interruption;
        }
    }

    /// <summary>Lanes idle at the end of a block, so blocks are as large as keeps every thread busy.</summary>
    public int BlockFor(int trials) => Math.Clamp(((trials - 1) / options.ThreadCount) + 1, FewestInBlock, MostInBlock);

    public TrialId[] NewTrials(int side, int count)
    {
        var range = new TrialRange(nextTrial, nextTrial + count);
        nextTrial = range.End;
        return TrialId.Of(range, options.Seed, [ErrorStratum.Of(boundary, side).Index], TrialSet.Tuning);
    }

    /// <summary>On all threads, in order. It throws when cancelled.</summary>
    public IEnumerable<TResult> Map<TItem, TResult>(
        IEnumerable<TItem> items,
        Func<TItem, CancellationToken, TResult> work
    )
    {
        foreach (TResult result in OrderedWork.Map(items, work, options.ThreadCount, cancellation))
        {
            yield return result;
        }

        cancellation.ThrowIfCancellationRequested();
    }
}
