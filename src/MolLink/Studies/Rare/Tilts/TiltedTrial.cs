using System.Runtime.CompilerServices;
using MolLink.Chemistry;
using MolLink.Signals;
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
    private readonly TiltedArrivals arrivals;
    private readonly double messageWeight;

    // For the detector: see TiltedReading.Recorded.
    private readonly double[][] kept;
    private readonly double[] features,
        logRatios;

    // By kind: in the present cell, and in all before it.
    private readonly double[] fired,
        expected,
        firedBefore,
        expectedBefore;
    private int cell,
        shown,
        reported;

    /// <param name="link">What it runs on.</param>
    /// <param name="id">Which trial.</param>
    /// <param name="taken">Null for no tilt.</param>
    /// <param name="drawn">What is sent.</param>
    /// <param name="messageWeight">A factor in all of its weights.</param>
    public TiltedTrial(TiltedLink link, TrialId id, Tilt? taken, DrawnMessage drawn, double messageWeight)
        : base(id.ReactionKey)
    {
        (this.link, this.taken, this.messageWeight) = (link, taken, messageWeight);
        Message = drawn.Message;
        OwnLogWeight = Math.Log(messageWeight) - (taken?.Symbols?.LogRatio(drawn) ?? 0);
        int rows = link.Reading.Recorded.Length + link.Reading.Integrands.Count;
        kept = [.. Enumerable.Range(0, rows).Select(_ => new double[link.Timeline.Times.Length])];
        int kinds = link.Kinds.Count;
        (fired, expected) = (new double[kinds], new double[kinds]);
        (firedBefore, expectedBefore) = (new double[kinds], new double[kinds]);
        features = new double[link.Kinds.Features.Length];
        logRatios = Array.ConvertAll(link.Request.Mixture.Tilts, tilt => tilt.Symbols?.LogRatio(drawn) ?? 0);
        Weights = new double[link.Request.Times.Length];
        Cells = link.Request.KeepsCells ? new CellHistory(link.Middles.Length, features.Length, kinds) : null;
        Look(link.Kinds.Network.InitialCounts());
        arrivals = new TiltedArrivals(link.Task, Message, id.ArrivalKey);
        BeginArrivals();
    }

    /// <summary>The detector's value at each of the request's times, once the trial has ended.</summary>
    public double[] Outputs { get; private set; } = [];

    /// <summary>Against the request's mixture, at each of its times.</summary>
    public double[] Weights { get; }

    /// <summary>The logarithm of the whole trial's weight against the tilt that it took.</summary>
    public double OwnLogWeight { get; private set; }

    public Message Message { get; }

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

        if (link.Request.Grid[cell] == link.Timeline.Times[shown])
        {
            Keep(counts, integrals[link.Network.Followed.Length..]);
        }

        if (link.Request.Grid[cell] == link.Request.Times[reported])
        {
            Weights[reported] = messageWeight * TiltMixture.Weight(logRatios);
            reported++;
        }

        fired[EventKinds.Arrivals] = 0;
        cell++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Steer(Span<double> counts)
    {
        Look(counts);
        int[] followed = link.Network.Followed;
        for (int place = 0; place < followed.Length; place++)
        {
            link.Network.SetFactor(counts, place, FactorOn(followed[place]));
        }

        BeginArrivals();
    }

    /// <summary>Follows the simulation.</summary>
    public void End(CancellationToken cancellation)
    {
        Outputs = link.Reading.Values(link.Timeline, kept, cancellation)[^Weights.Length..];
        arrivals.End();
        Array.Clear(kept);
    }

    private void BeginArrivals()
    {
        arrivals.Enter(link.Request.Grid[cell]);
        arrivals.Begin(FactorOn(EventKinds.Arrivals));
    }

    private void Keep(ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals)
    {
        Observable[] recorded = link.Reading.Recorded;
        for (int row = 0; row < kept.Length; row++)
        {
            kept[row][shown] = row < recorded.Length ? recorded[row].Of(counts) : integrals[row - recorded.Length];
        }

        shown++;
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
        expected[EventKinds.Arrivals] = arrivals.Expected;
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
        bool floods = kind == EventKinds.Arrivals && leaf.Factor > arrivals.MostFactor;
        return floods ? new TiltTree(arrivals.MostFactor) : leaf;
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
