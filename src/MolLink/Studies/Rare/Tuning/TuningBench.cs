using MolLink.Channels;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Runs the trials on which tilts are tuned. None of them is scored, and none is used twice.</summary>
internal sealed class TuningBench
{
    private const int FewestInBlock = 128,
        MostInBlock = 1024,
        PilotTrials = 16;

    // A probe that takes more reactions than both of these has set off an explosion.
    private const double MostEventsOverUsual = 30,
        MostEventsOfAnyProbe = 1e7;

    private readonly LinkModel link;
    private readonly RunOptions options;
    private readonly double usualEvents;
    private CancellationToken cancellation;
    private long nextTrial;

    public TuningBench(LinkModel link, RunOptions options, CancellationToken cancellation)
    {
        (this.link, this.options, this.cancellation) = (link, options, cancellation);
        Kinds = new EventKinds(link.Receiver);
        double[] whole = [.. new[] { 0, Times[^1] }.Distinct()];
        usualEvents = Enumerable.Range(0, 2).Max(symbol => MeanEvents(symbol, whole).Sum(byCell => byCell.Sum()));
        Grid = new TiltGrid(Times[^1], usualEvents);
    }

    public EventKinds Kinds { get; }

    /// <summary>The decision times.</summary>
    public double[] Times => link.Times;

    public TiltGrid Grid { get; }

    public ArrivalRate RateOf(int symbol) => link.Channel.Rate(symbol);

    /// <summary>False where no trial of this symbol can end above a threshold.</summary>
    public bool CanErr(int symbol) => symbol == 1 || RateOf(symbol).Total > 0 || Kinds.MakesOutputUnprompted();

    /// <summary>The events to expect without a tilt, by kind and cell.</summary>
    public double[][] MeanEvents(int symbol, double[] grid)
    {
        var plain = new TiltRequest(grid, [grid[^1]], [Tilt.None(Kinds.Count)], new([])) { KeepsCells = true };
        TiltedTrial[] trials = Run(symbol, plain, PilotTrials);
        double[] MeansOf(int kind) =>
            [.. grid.Select((_, cell) => trials.Average(trial => (double)trial.Cells!.Expected(kind)[cell]))];
        return [.. Enumerable.Range(0, Kinds.Count).Select(MeansOf)];
    }

    /// <summary>Trials that all take the request's one tilt.</summary>
    public TiltedTrial[] Run(int symbol, TiltRequest request, int trials)
    {
        var tilted = new TiltedLink(Kinds, RateOf(symbol), request);
        IEnumerable<(TrialId, Tilt?)> all = NewTrials(symbol, trials).Select(id => (id, (Tilt?)request.Taken[0]));
        return [.. Map(all.Chunk(BlockFor(trials)), tilted.Run).SelectMany(block => block)];
    }

    /// <summary>One trial of each of the request's tilts. Null for one that no simulator can finish.</summary>
    public TiltedTrial?[] RunEach(int symbol, TiltRequest request)
    {
        double mostEvents = Math.Max(MostEventsOfAnyProbe, MostEventsOverUsual * usualEvents);
        var tilted = new TiltedLink(Kinds, RateOf(symbol), request with { MostEvents = mostEvents });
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

        IEnumerable<(TrialId, Tilt?)> all = NewTrials(symbol, request.Taken.Count).Zip<TrialId, Tilt?>(request.Taken);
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

    public TrialId[] NewTrials(int symbol, int count)
    {
        var range = new TrialRange(nextTrial, nextTrial + count);
        nextTrial = range.End;
        return TrialId.Of(range, options.Seed, [symbol], TrialSet.Tuning);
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
