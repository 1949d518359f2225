using MolLink.Channels;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Simulates one symbol under tilts, on one grid. Threads may share one.</summary>
internal sealed class TiltedLink
{
    // A factor that was fitted where arrivals are scarce must not flood a cell where they are not.
    private const double MostAddedArrivals = 1000,
        MostFactorOnManyArrivals = 100;

    private readonly ISimulator simulator;
    private readonly double[] mostFactors;

    /// <param name="kinds">Of the receiver.</param>
    /// <param name="rate">Of the symbol's arrivals.</param>
    /// <param name="request">What to run and to keep.</param>
    public TiltedLink(EventKinds kinds, ArrivalRate rate, TiltRequest request)
    {
        (Kinds, Rate, Request) = (kinds, rate, request);
        double[] ends = request.Grid;
        Tilt[] all = [.. request.Taken, .. request.Mixture.Tilts];
        int[] followed =
        [
            .. Enumerable
                .Range(1, kinds.Count - 1)
                .Where(kind => request.KeepsCells || all.Any(tilt => !tilt.Trees[kind].IsNone)),
        ];
        Network = new TiltedNetwork(kinds, followed, request.Taken);

        Middles = [.. ends.Select((_, cell) => TiltGrid.Middle(ends, cell))];
        ExpectedArrivals = [rate.Present, .. ends.Skip(1).Zip(ends, (end, start) => ArrivalsBetween(start, end))];
        mostFactors = [.. ExpectedArrivals.Select(mean => MostFactorOnManyArrivals + (MostAddedArrivals / mean))];
        Acting = [.. Middles.Select(ActingAt)];
        double highest = TiltedNetwork.HighestFactor(request.Taken, EventKinds.Arrivals);
        double Tilted(double mean, int cell) => mean * Math.Min(highest, MostFactor(cell));
        simulator = ISimulator.For(
            new SimulationPlan(Network.Network, ends)
            {
                ExpectedArrivals = ExpectedArrivals.Select(Tilted).Sum(),
                Integrands = [.. followed.Select(kinds.PropensityOf)],
                Steered = Network.Catalysts,
                MostEvents = request.MostEvents,
            }
        );
    }

    public EventKinds Kinds { get; }

    public ArrivalRate Rate { get; }

    public TiltRequest Request { get; }

    public TiltedNetwork Network { get; }

    /// <summary>By cell.</summary>
    public double[] Middles { get; }

    /// <summary>By cell, without a tilt.</summary>
    public double[] ExpectedArrivals { get; }

    /// <summary>By cell, the tilts of the mixture that act in it.</summary>
    public int[][] Acting { get; }

    /// <summary>The highest factor on the arrivals that is applied in a cell.</summary>
    public double MostFactor(int cell) => mostFactors[cell];

    /// <param name="trials">Each with the tilt that it takes, if any.</param>
    /// <param name="cancellation">Throws.</param>
    public TiltedTrial[] Run(IEnumerable<(TrialId Id, Tilt? Tilt)> trials, CancellationToken cancellation)
    {
        TiltedTrial[] running = [.. trials.Select(trial => new TiltedTrial(this, trial.Id, trial.Tilt))];
        simulator.Run(running, cancellation);
        return running;
    }

    private double ArrivalsBetween(double start, double end) => Math.Max(0, Rate.Arrivals(end) - Rate.Arrivals(start));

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

    public double MostEvents { get; init; } = double.PositiveInfinity;
}
