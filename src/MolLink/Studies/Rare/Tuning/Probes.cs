using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>What a probe does to a kind of event.</summary>
internal enum ProbeMove
{
    Force,
    Slow,

    /// <summary>Forces it, and from then on slows what would undo it.</summary>
    ForceAndHold,

    /// <summary>Forces it together with other seldom kinds.</summary>
    ForceWithOthers,

    /// <summary>Brings its reactants together, by what a <see cref="FiringSearch"/> found.</summary>
    Prepare,
}

/// <summary>Probes of one family would lead a search to the same place.</summary>
internal readonly record struct ProbeFamily(ProbeMove Move, int Kind);

/// <summary>A tilt drawn at random, to see whether it leads to an error.</summary>
internal sealed record Probe(ProbeFamily Family, Tilt Tilt);

/// <summary>
/// Draws probes for ways to err that no search would climb to, since they show only once they have happened. A probe
/// makes its move in a window of any length. Half of them also take a part of the tilt that is known, for errors that
/// need both.
/// </summary>
internal sealed class Probes
{
    private const int OfEachFamily = 48,
        Fewest = 512;

    // A kind is seldom if a trial has fewer of it than this. A joint probe forces so many of those, on average.
    private const double SeldomEvents = 10,
        ForcedTogether = 3;
    private const double FewestForced = 1,
        MostForced = 60,
        MostSlowing = 100,
        LeastSlowing = 3;
    private const double LeastHolding = 10,
        HeldShare = 0.7,
        HeldShareOfSeldom = 0.3,
        UnchangedShare = 0.25;

    private readonly TuningBench bench;
    private readonly double[] grid;
    private readonly double[][] meanEvents;
    private readonly int[] seldom;
    private readonly int[][] undoing;
    private readonly ProbeFamily[] families;
    private readonly int side;
    private RandomStream random;

    public Probes(TuningBench bench, int side, double[] grid)
    {
        (this.bench, this.side, this.grid) = (bench, side, grid);
        meanEvents = bench.MeanEvents(side, grid);
        seldom = [.. Enumerable.Range(1, meanEvents.Length - 1).Where(kind => meanEvents[kind].Sum() < SeldomEvents)];
        undoing = [.. Enumerable.Range(0, meanEvents.Length).Select(bench.Kinds.Undoing)];
        families = [.. Families()];
    }

    private double Aim => grid[^1];

    /// <param name="known">The tilt of the likeliest way to err that has been found.</param>
    /// <param name="firings">Of the kinds that cannot simply be forced, and of those that lead to them.</param>
    public Probe[] Draw(Tilt known, IReadOnlyList<Firing> firings)
    {
        random = new RandomStream(bench.NewTrials(side, 1)[0].MixtureKey);
        int rounds = Math.Max(OfEachFamily, Fewest / families.Length);
        return
        [
            .. Enumerable.Range(0, rounds).SelectMany(_ => families).Select(family => Draw(family, known)),
            .. Enumerable.Range(0, OfEachFamily).SelectMany(_ => firings).Select(Draw),
        ];
    }

    /// <summary>Some take the tilt as it is. The others fire more often, and keep what that makes or needs.</summary>
    private Probe Draw(Firing firing)
    {
        (int kind, Tilt tilt, _) = firing;
        if (random.Uniform() > UnchangedShare)
        {
            double more = random.Uniform() < 0.5 ? 1 : LogUniform(1, MostForced);
            tilt = tilt.With(kind, tilt.Trees[kind].Times(more));
            int[] opposed = [.. undoing[kind].Union(bench.Kinds.Competing(kind))];
            foreach (int other in Array.FindAll(opposed, _ => random.Uniform() < 0.5))
            {
                tilt = tilt.With(other, new TiltTree(1 / LogUniform(LeastHolding, MostSlowing)));
            }
        }

        return new Probe(new ProbeFamily(ProbeMove.Prepare, kind), tilt);
    }

    private IEnumerable<ProbeFamily> Families()
    {
        for (int kind = 0; kind < meanEvents.Length; kind++)
        {
            yield return new ProbeFamily(ProbeMove.Force, kind);
            yield return new ProbeFamily(ProbeMove.Slow, kind);
            if (undoing[kind].Length > 0 || (seldom.Length > 1 && seldom.Contains(kind)))
            {
                yield return new ProbeFamily(ProbeMove.ForceAndHold, kind);
            }

            if (seldom.Length > 1 && seldom.Contains(kind))
            {
                yield return new ProbeFamily(ProbeMove.ForceWithOthers, kind);
            }
        }
    }

    private Probe Draw(ProbeFamily family, Tilt known)
    {
        double strength = random.Uniform() < 0.5 ? 0 : random.Uniform();
        TiltTree[] trees = [.. known.Trees.Select(tree => strength == 0 ? TiltTree.None : tree.Raised(strength))];
        (int first, int last) = Window();
        int[] forced = Forced(family);
        foreach (int kind in Held(family, forced))
        {
            trees[kind] = trees[kind].With(1 / LogUniform(LeastHolding, MostSlowing), grid[first], Aim);
        }

        foreach (int kind in forced)
        {
            trees[kind] = trees[kind].With(Forcing(kind, first, last), grid[first], grid[last]);
        }

        if (family.Move == ProbeMove.Slow)
        {
            double factor = 1 / LogUniform(LeastSlowing, MostSlowing);
            trees[family.Kind] = trees[family.Kind].With(factor, grid[first], grid[last]);
        }

        return new Probe(family, new Tilt(trees, Aim) { Symbols = strength == 0 ? null : known.Symbols });
    }

    private int[] Forced(ProbeFamily family)
    {
        double share = Math.Min(0.75, ForcedTogether / seldom.Length);
        return family.Move switch
        {
            ProbeMove.Slow => [],
            ProbeMove.ForceWithOthers => [.. seldom.Where(kind => kind == family.Kind || random.Uniform() < share)],
            _ => [family.Kind],
        };
    }

    private int[] Held(ProbeFamily family, int[] forced)
    {
        bool holds =
            family.Move == ProbeMove.ForceAndHold
            || (family.Move == ProbeMove.ForceWithOthers && random.Uniform() < 0.5);
        if (!holds)
        {
            return [];
        }

        // What undoes a step may also be the next step on the way, so each is spared now and then.
        int[] all = [.. forced.SelectMany(kind => undoing[kind]).Except(forced)];
        int[] held = all.Length == 1 ? all : Array.FindAll(all, _ => random.Uniform() < HeldShare);

        // An error may also need some other seldom step not to happen.
        return [.. held.Union(seldom.Except(forced).Where(_ => random.Uniform() < HeldShareOfSeldom))];
    }

    /// <summary>Places in the grid. Most windows begin at the start or end at the aim, and many are long.</summary>
    private (int First, int Last) Window()
    {
        double shortest = random.Uniform() < 0.5 ? Aim / 16 : Math.Min(Aim, 4 * bench.Grid.Finest);
        double length = Math.Min(Aim, LogUniform(shortest, 1.5 * Aim));
        double from = Math.Clamp((5 * random.Uniform()) - 2, 0, 1) * (Aim - length);
        int first = Math.Min(grid.Length - 2, Array.FindLastIndex(grid, end => end <= from));
        int last = Array.FindLastIndex(grid, end => end <= (from + length) * (1 + 1e-12));
        return (first, Math.Max(first + 1, last));
    }

    /// <summary>The factor that adds some events of a kind in a window.</summary>
    private double Forcing(int kind, int first, int last)
    {
        double usual = meanEvents[kind][(first + 1)..(last + 1)].Sum() + (first == 0 ? meanEvents[kind][0] : 0);
        double added = LogUniform(FewestForced, MostForced) * Math.Max(1, Math.Sqrt(usual) / 4);
        if (usual > 0 || kind == EventKinds.Arrivals)
        {
            return usual > 1e-30 ? 1 + (added / usual) : 1;
        }

        // It has had nothing to react with. Suppose one of each reactant; the size of a general law is anyone's guess.
        Chemistry.Reaction reaction = bench.Kinds.Network.Reactions[bench.Kinds.Groups[kind][0]];
        double propensity = reaction.Law is null ? reaction.Rate : LogUniform(1e-12, 1);
        return 1 + (added / (propensity * (grid[last] - grid[first])));
    }

    private double LogUniform(double least, double most) => least * Math.Pow(most / least, random.Uniform());
}
