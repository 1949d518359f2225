using System.Runtime.CompilerServices;

namespace MolLink.Studies;

/// <summary>
/// Grows the tree under which the examples' events of one kind are likeliest. It forks, and leaves the factor 1, only
/// where the gain in log-likelihood is beyond what noise would give, since every needless factor adds noise to weights.
/// </summary>
internal sealed class TreeFit
{
    private const double GainOfAFork = 6,
        GainOfAFactor = 2;
    private const int MostDepth = 8;

    // A kind that is slowed still fires this often in a trial, so that the next round can learn when it may.
    private const double FewestFirings = 0.15;

    private readonly CellTable table;
    private readonly Events[] events;
    private readonly double totalWeight;

    public TreeFit(CellTable table, int kind)
    {
        this.table = table;
        int cells = table.Grid.Length;
        events = new Events[table.Rows];
        foreach ((int trial, (CellHistory history, _, double weight)) in table.Examples.Index())
        {
            ReadOnlySpan<float> fired = history.Fired(kind),
                expected = history.Expected(kind);
            for (int cell = 0; cell < cells; cell++)
            {
                events[(trial * cells) + cell] = new Events(weight * fired[cell], weight * expected[cell]);
            }

            totalWeight += weight;
        }

        Costs = new double[cells];
        Tree = Grow([.. Enumerable.Range(0, events.Length).Where(row => events[row].Expected > 0)], 0);
    }

    public TiltTree Tree { get; }

    /// <summary>By cell, the logarithm of how much likelier the tree makes the examples.</summary>
    public double[] Costs { get; }

    /// <summary>The gain of the best factor for these events over 1, less its price.</summary>
    private static double Gain(Events some)
    {
        if (some.Expected <= 0)
        {
            return 0;
        }

        double fromFirings = some.Fired > 0 ? some.Fired * Math.Log(some.Fired / some.Expected) : 0;
        return Math.Max(0, fromFirings - some.Fired + some.Expected - GainOfAFactor);
    }

    private TiltTree Grow(int[] rows, int depth)
    {
        Events all = default;
        foreach (int row in rows)
        {
            all += events[row];
        }

        (CellTable.Column column, (int bin, double gain)) = table
            .Columns.Select(column => (column, Fork: depth < MostDepth ? BestFork(column, rows) : default))
            .MaxBy(candidate => candidate.Fork.Gain);
        if (gain < Gain(all) + GainOfAFork)
        {
            return Leaf(rows, all);
        }

        TiltTree atMost = Grow(Array.FindAll(rows, row => column.Bins[row] <= bin), depth + 1);
        TiltTree above = Grow(Array.FindAll(rows, row => column.Bins[row] > bin), depth + 1);
        return new TiltTree(column.Feature, column.Edges[bin], atMost, above);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Bin, double Gain) BestFork(CellTable.Column column, int[] rows)
    {
        var byBin = new Events[column.Edges.Length];
        ushort[] bins = column.Bins;
        foreach (int row in rows)
        {
            byBin[bins[row]] += events[row];
        }

        // Each side is summed from its own end, since a forced reaction expects next to nothing.
        var above = new Events[byBin.Length];
        for (int bin = byBin.Length - 2; bin >= 0; bin--)
        {
            above[bin] = above[bin + 1] + byBin[bin + 1];
        }

        (int Bin, double Gain) best = default;
        Events atMost = default;
        for (int bin = 0; bin < byBin.Length - 1; bin++)
        {
            atMost += byBin[bin];
            double gain = byBin[bin].Expected > 0 ? Gain(atMost) + Gain(above[bin]) : 0;
            best = gain > best.Gain ? (bin, gain) : best;
        }

        return best;
    }

    private TiltTree Leaf(int[] rows, Events all)
    {
        if (Gain(all) == 0)
        {
            return TiltTree.None;
        }

        double firings = Math.Max(all.Fired, Math.Min(all.Expected, FewestFirings * totalWeight));
        var leaf = new TiltTree(Math.Min(firings / all.Expected, TiltTree.HighestFactor));
        foreach (int row in rows)
        {
            (double fired, double expected) = events[row];
            Costs[table.CellOf(row)] += (fired * leaf.LogFactor) - ((leaf.Factor - 1) * expected);
        }

        return leaf;
    }

    private readonly record struct Events(double Fired, double Expected)
    {
        public static Events operator +(Events some, Events more) =>
            new(some.Fired + more.Fired, some.Expected + more.Expected);
    }
}
