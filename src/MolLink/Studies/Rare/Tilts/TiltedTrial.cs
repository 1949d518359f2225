using System.Runtime.CompilerServices;
using MolLink.Channels;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// A trial whose rates are set anew in each cell of time, from the counts at its start. A cell in which a kind of event
/// fires n times, where m were expected, is f^n exp(-(f - 1) m) times likelier with a factor f than without.
/// </summary>
internal sealed class TiltedTrial : Trial
{
    private readonly TiltedLink link;
    private readonly Tilt? taken;
    private readonly PoissonArrivals arrivals;
    private readonly double[] features,
        logRatios;

    // By kind: in the present cell, and in all before it.
    private readonly double[] fired,
        expected,
        firedBefore,
        expectedBefore;
    private int cell,
        reported;

    public TiltedTrial(TiltedLink link, TrialId id, Tilt? taken)
        : base(id.ReactionKey)
    {
        (this.link, this.taken) = (link, taken);
        int kinds = link.Kinds.Count;
        (fired, expected) = (new double[kinds], new double[kinds]);
        (firedBefore, expectedBefore) = (new double[kinds], new double[kinds]);
        features = new double[link.Kinds.Features.Length];
        logRatios = new double[link.Request.Mixture.Tilts.Length];
        Outputs = new double[link.Request.Times.Length];
        Weights = new double[Outputs.Length];
        Cells = link.Request.KeepsCells ? new CellHistory(link.Middles.Length, features.Length, kinds) : null;
        Look(link.Kinds.Network.InitialCounts());
        arrivals = new PoissonArrivals(link.Rate, id.ArrivalKey, FactorOn(EventKinds.Arrivals));
        arrivals.Restart(0, 0, 1);
    }

    /// <summary>At each of the request's times.</summary>
    public double[] Outputs { get; }

    /// <summary>Against the request's mixture, at each of its times.</summary>
    public double[] Weights { get; }

    /// <summary>The logarithm of the whole trial's weight against the tilt that it took.</summary>
    public double OwnLogWeight { get; private set; }

    public double Arrivals { get; private set; }

    public CellHistory? Cells { get; }

    public override double NextArrival() => arrivals.Next();

    public override void Arrived(double time)
    {
        fired[EventKinds.Arrivals]++;
        Arrivals++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
    {
        Count(counts, integrals);
        Cells?.Write(cell, features, fired, expected);
        TiltMixture mixture = link.Request.Mixture;
        foreach (int tilt in link.Acting[cell])
        {
            logRatios[tilt] += LogRatio(mixture.Tilts[tilt]);
        }

        if (taken?.ActsAt(link.Middles[cell]) == true)
        {
            OwnLogWeight -= LogRatio(taken);
        }

        Look(counts);
        if (link.Request.Grid[cell] == link.Request.Times[reported])
        {
            Outputs[reported] = features[0];
            Weights[reported] = mixture.Weight(logRatios);
            reported++;
        }

        fired[EventKinds.Arrivals] = 0;
        cell++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Steer(Span<double> counts)
    {
        int[] followed = link.Network.Followed;
        for (int place = 0; place < followed.Length; place++)
        {
            link.Network.SetFactor(counts, place, FactorOn(followed[place]));
        }

        double[] ends = link.Request.Grid;
        arrivals.Restart(ends[cell - 1], ends[cell], FactorOn(EventKinds.Arrivals));
    }

    private void Look(ReadOnlySpan<double> counts)
    {
        for (int feature = 0; feature < features.Length; feature++)
        {
            features[feature] = link.Kinds.Features[feature].Of(counts);
        }
    }

    private void Count(ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
    {
        expected[EventKinds.Arrivals] = link.ExpectedArrivals[cell];
        int[] followed = link.Network.Followed;
        for (int place = 0; place < followed.Length; place++)
        {
            int kind = followed[place];
            fired[kind] = link.Network.Firings(counts, place) - firedBefore[kind];
            expected[kind] = integrals[place] - expectedBefore[kind];
            firedBefore[kind] += fired[kind];
            expectedBefore[kind] = integrals[place];
        }
    }

    private double FactorOn(int kind) => taken?.ActsAt(link.Middles[cell]) == true ? LeafOf(taken, kind).Factor : 1;

    private TiltTree LeafOf(Tilt tilt, int kind)
    {
        TiltTree leaf = tilt.Trees[kind].LeafAt(link.Middles[cell] + tilt.Lead, features);
        bool floods = kind == EventKinds.Arrivals && leaf.Factor > link.MostFactor(cell);
        return floods ? new TiltTree(link.MostFactor(cell)) : leaf;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogRatio(Tilt tilt)
    {
        double sum = 0;
        foreach (int kind in tilt.Kinds)
        {
            TiltTree leaf = LeafOf(tilt, kind);
            sum += (fired[kind] * leaf.LogFactor) - ((leaf.Factor - 1) * expected[kind]);
        }

        return sum;
    }
}
