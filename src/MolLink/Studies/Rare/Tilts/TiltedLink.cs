using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// Simulates one side of a boundary under tilts, on one grid. The slot in which the grid ends is the one scored.
/// Threads may share one.
/// </summary>
internal sealed class TiltedLink
{
    private readonly TuningBench bench;
    private readonly int side,
        slot;
    private readonly ISimulator simulator;

    /// <param name="bench">Of the boundary.</param>
    /// <param name="side">Which.</param>
    /// <param name="request">What to run and to keep.</param>
    public TiltedLink(TuningBench bench, int side, TiltRequest request)
    {
        (this.bench, this.side, Request) = (bench, side, request);
        (double[] ends, Slots slots) = (request.Grid, Task.Slots);
        slot = slots.At(ends[^1]);
        Timeline = new(slots.IsStream ? slots.Edges[..(slot + 2)] : request.Times, slots);

        Tilt[] all = [.. request.Taken, .. request.Mixture.Tilts];
        int[] followed =
        [
            .. Enumerable
                .Range(1, Kinds.Count - 1)
                .Where(kind => request.KeepsCells || all.Any(tilt => !tilt.Trees[kind].IsNone)),
        ];
        Network = new TiltedNetwork(Kinds, followed, request.Taken);
        Middles = [.. ends.Select((_, cell) => TiltGrid.Middle(ends, cell))];
        Acting = [.. Middles.Select(ActingAt)];
        simulator = ISimulator.For(
            Task.Plan.Setup.PlanFor(Task.Link.Receiver, ends) with
            {
                Network = Network.Network,
                ExpectedArrivals = MostArrivals(),
                Integrands = [.. followed.Select(Kinds.PropensityOf), .. Reading.Integrands],
                Steered = Network.Catalysts,
                MostEvents = request.MostEvents,
            }
        );
    }

    public RareTask Task => bench.Task;

    public EventKinds Kinds => bench.Kinds;

    public TiltedReading Reading => bench.Reading;

    public TiltRequest Request { get; }

    /// <summary>What the detector is shown. It ends with the request's times.</summary>
    public Timeline Timeline { get; }

    public TiltedNetwork Network { get; }

    /// <summary>By cell.</summary>
    public double[] Middles { get; }

    /// <summary>By cell, the tilts of the mixture that act in it.</summary>
    public int[][] Acting { get; }

    /// <param name="trials">Each with the tilt that it takes, if any.</param>
    /// <param name="cancellation">Throws.</param>
    public TiltedTrial[] Run(IEnumerable<(TrialId Id, Tilt? Tilt)> trials, CancellationToken cancellation)
    {
        TiltedTrial[] running = [.. trials.Select(trial => NewTrial(trial.Id, trial.Tilt))];
        simulator.Run(running, cancellation);
        Array.ForEach(running, trial => trial.End(cancellation));
        return running;
    }

    private TiltedTrial NewTrial(TrialId id, Tilt? tilt)
    {
        var how = new MessageDraw
        {
            EndsAtSlot = true,
            MovesGiven = Request.SlotWeight is null,
            Tilt = tilt?.Symbols,
        };
        DrawnMessage drawn = Task.Messages.Draw(id, bench.SymbolOf(side), slot, how);
        return new(this, id, tilt, drawn, drawn.Weight * (Request.SlotWeight ?? 1) * bench.WeightOf(side));
    }

    /// <summary>The mean number under the highest factor, with all other symbols at their strongest.</summary>
    private double MostArrivals()
    {
        byte[][] symbols =
        [
            .. Task.Messages.Strongest.Select(symbol => Enumerable.Repeat((byte)symbol, slot + 1).ToArray()),
        ];
        symbols[0][slot] = (byte)bench.SymbolOf(side);
        var arrivals = new TiltedArrivals(Task, new Message(symbols), default);
        double highest = TiltedNetwork.HighestFactor(Request.Taken, EventKinds.Arrivals),
            sum = 0;
        foreach (double end in Request.Grid)
        {
            arrivals.Enter(end);
            sum += arrivals.Expected * Math.Min(highest, arrivals.MostFactor);
        }

        return sum;
    }

    private int[] ActingAt(double time) =>
        [.. Request.Mixture.Tilts.Index().Where(entry => entry.Item.ActsAt(time)).Select(entry => entry.Index)];
}

/// <summary>What a <see cref="TiltedLink"/> is to run and to keep.</summary>
/// <param name="Grid">See <see cref="TiltGrid"/>.</param>
/// <param name="Times">When to keep the output and the weight. They are among the grid's.</param>
/// <param name="Taken">All tilts that trials may take.</param>
/// <param name="Mixture">What trials are weighted against.</param>
internal sealed record TiltRequest(double[] Grid, double[] Times, IReadOnlyList<Tilt> Taken, TiltMixture Mixture)
{
    /// <summary>Whether trials keep what a fit needs.</summary>
    public bool KeepsCells { get; init; }

    /// <summary>See <see cref="MessageMixture.DrawSlot"/>. Null where the slot was not drawn, as in tuning.</summary>
    public double? SlotWeight { get; init; }

    public double MostEvents { get; init; } = double.PositiveInfinity;
}
