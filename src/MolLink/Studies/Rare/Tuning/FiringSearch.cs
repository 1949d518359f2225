using MolLink.Chemistry;

namespace MolLink.Studies;

/// <summary>A tilt under which a seldom kind of reaction fires.</summary>
/// <param name="Kind">Of reaction.</param>
/// <param name="Tilt">It makes the reactants meet, and react.</param>
/// <param name="Unweighed">Where the tilt is too poor to give the chance of a firing, the most it can be.</param>
internal sealed record Firing(int Kind, Tilt Tilt, double Unweighed);

/// <summary>
/// Finds how each reaction comes to fire whose reactants seldom meet. Forcing such a reaction does nothing by itself.
/// So the cross-entropy method first climbs until the reactants meet, starting from the reaction before it on the way.
/// </summary>
internal sealed class FiringSearch
{
    private const int PlainTrials = 64,
        Trials = 256,
        Elite = 40,
        FewestElite = 6;
    private const int MostRoundsToFire = 6,
        FewestRoundsOnFirings = 2,
        MostRoundsOnFirings = 6;

    // Reactants seldom meet if fewer than this share of the plain trials, in effect, hold all of the propensity.
    private const double SeldomShare = 0.25;

    // Even a sound estimate from so few trials may be too low by this factor.
    private const double Shortfall = 30;

    // Two estimates of one chance may be this far apart by noise.
    private const double Scatter = 5;

    private const double MoreSupply = 4,
        SlowingOfCompetitors = 100;

    private readonly TuningBench bench;
    private readonly int side;
    private readonly double[] grid;
    private readonly double leastChance;
    private readonly List<Firing> found = [];

    // By kind, the highest estimate of its chance. A poor tilt errs low, and may do so with even weights.
    private readonly Dictionary<int, double> highest = [];

    /// <param name="bench">Runs the trials.</param>
    /// <param name="side">Of the bench's boundary.</param>
    /// <param name="grid">Ends at the aim.</param>
    /// <param name="leastChance">A reaction that fires more seldom does not matter.</param>
    public FiringSearch(TuningBench bench, int side, double[] grid, double leastChance) =>
        (this.bench, this.side, this.grid, this.leastChance) = (bench, side, grid, leastChance);

    public List<Firing> Find()
    {
        Start plain = Run(new Tilt(Tilt.None(bench.Kinds.Count).Trees, grid[^1]), PlainTrials);
        int[] seldom = [.. Enumerable.Range(1, bench.Kinds.Count - 1).Where(kind => Chance(plain, kind) < 1)];
        int[] hidden = [.. seldom.Where(kind => Exposures(plain, kind).Effective < SeldomShare * PlainTrials)];
        List<int> waiting = [.. seldom.Where(kind => hidden.Any(other => other == kind || Feeds(kind, other)))];
        List<Start> starts = [plain];
        while (waiting.Count > 0)
        {
            (int kind, Start start) = waiting
                .SelectMany(kind => starts.Select(start => (kind, start)))
                .MaxBy(pair => Promise(pair.start, pair.kind));
            waiting.Remove(kind);
            if (Fire(kind, start) is var (end, firing))
            {
                starts.Add(end);
                found.Add(firing);
            }
        }

        return found;
    }

    /// <summary>The integral of the kind's propensity, without a tilt.</summary>
    private static double Exposure(TiltedTrial trial, int kind) => Sum(trial.Cells!.Expected(kind));

    private static double Sum(ReadOnlySpan<float> byCell)
    {
        double sum = 0;
        foreach (float value in byCell)
        {
            sum += value;
        }

        return sum;
    }

    private static WeightSum Exposures(Start start, int kind) =>
        start
            .Trials.Select(trial => WeightSum.Of(Math.Exp(trial.OwnLogWeight) * Exposure(trial, kind)))
            .Aggregate((some, more) => some + more);

    /// <summary>The firings to expect without a tilt, which for a seldom kind is its chance.</summary>
    private static double Chance(Start start, int kind) => Exposures(start, kind).Sum / start.Trials.Length;

    private Start Run(Tilt tilt, int trials)
    {
        var request = new TiltRequest(grid, [grid[^1]], [tilt], new([])) { KeepsCells = true };
        return new Start(tilt, bench.Run(side, request, trials));
    }

    private bool Feeds(int kind, int other) =>
        bench
            .Kinds.ReactionsOf(kind)
            .SelectMany(reaction => reaction.Changes.Select(change => change.Species))
            .Intersect(bench.Kinds.ReactionsOf(other).SelectMany(reaction => reaction.SpeciesRead()))
            .Any();

    private (double Chance, double Nearness) Promise(Start start, int kind)
    {
        double chance = Chance(start, kind);
        return (chance, chance > 0 ? 0 : start.Trials.Max(trial => Nearness(trial, kind)));
    }

    /// <summary>Null if the kind cannot be made to fire, or is surely too seldom to matter.</summary>
    private (Start End, Firing Firing)? Fire(int kind, Start start)
    {
        (Start? best, double most) = Climb(kind, start, 1);
        if (best is null && most >= leastChance)
        {
            (best, most) = Climb(kind, Run(PiledUp(kind, start.Tilt), Trials), most);
        }

        if (best is null || most < leastChance)
        {
            return null;
        }

        return (best, new Firing(kind, best.Tilt, IsSound(best, kind) ? 0 : most));
    }

    /// <returns>The best round in which the kind fired, if any, and the most that its chance can be.</returns>
    private (Start? Best, double Most) Climb(int kind, Start start, double most)
    {
        List<Start> onFirings = [];
        for (int round = 0; round < MostRoundsToFire + onFirings.Count; round++)
        {
            TiltedTrial[] fired = [.. start.Trials.Where(trial => Sum(trial.Cells!.Fired(kind)) > 0)];
            bool fires = fired.Length >= Elite;
            TiltedTrial[] elite = fires ? fired : Nearest(kind, start.Trials);
            highest[kind] = Math.Max(highest.GetValueOrDefault(kind), Chance(start, kind));
            most = Math.Min(most, IsSound(start, kind) ? Shortfall * highest[kind] : SoundChance(elite, start));
            most = Math.Max(most, highest[kind]);
            onFirings.AddRange(fires ? [start] : []);
            int wanted = IsSound(start, kind) ? FewestRoundsOnFirings : MostRoundsOnFirings;
            if (elite.Length == 0 || most < leastChance || onFirings.Count >= wanted)
            {
                break;
            }

            Tilt fitted = TiltFit.To(TiltFit.Examples(elite), grid, bench);
            start = Run(fires ? fitted : Forcing(kind, fitted, elite), Trials);
        }

        return (onFirings.MaxBy(each => Worth(each, kind)), most);
    }

    private bool IsSound(Start start, int kind) => Worth(start, kind) >= Tail.FewestEffective;

    /// <summary>A round's effective trials, discounted where its estimate is far below that of another.</summary>
    private double Worth(Start start, int kind) =>
        highest[kind] == 0
            ? 0
            : Exposures(start, kind).Effective * Math.Min(1, Scatter * Chance(start, kind) / highest[kind]);

    /// <summary>
    /// A climb can fail where the reactants meet only for an instant. This makes more of them and keeps them, so that
    /// the search can come down from there.
    /// </summary>
    private Tilt PiledUp(int kind, Tilt tilt)
    {
        int[] suppliers = bench.Kinds.Supplying(kind);
        foreach (Firing supply in found.Where(firing => suppliers.Contains(firing.Kind)))
        {
            tilt = tilt.JoinedWith(supply.Tilt);
        }

        foreach (int other in suppliers)
        {
            tilt = tilt.With(other, tilt.Trees[other].Times(MoreSupply));
        }

        foreach (int other in bench.Kinds.Competing(kind))
        {
            tilt = tilt.With(other, new TiltTree(1 / SlowingOfCompetitors));
        }

        TiltedTrial[] trials = Run(tilt, PlainTrials).Trials;
        TiltedTrial[] exposed =
        [
            .. trials.Where(trial => Exposure(trial, kind) > 0).OrderBy(trial => Exposure(trial, kind)),
        ];
        return Forcing(kind, tilt, exposed.Length == 0 ? trials : exposed);
    }

    /// <summary>The most that the chance of a trial like these can be.</summary>
    private static double SoundChance(TiltedTrial[] elite, Start start)
    {
        WeightSum weights = elite.Aggregate(default(WeightSum), (sum, trial) =>
            sum + WeightSum.Of(Math.Exp(trial.OwnLogWeight))
        );
        return weights.Effective >= Tail.FewestEffective ? Shortfall * weights.Sum / start.Trials.Length : 1;
    }

    /// <summary>So that the kind fires about once in a trial like these.</summary>
    private static Tilt Forcing(int kind, Tilt tilt, TiltedTrial[] elite)
    {
        double usual = Exposure(elite[elite.Length / 2], kind);
        return usual == 0 ? tilt : tilt.With(kind, new TiltTree(Math.Clamp(1 / usual, 1, TiltTree.HighestFactor)));
    }

    /// <summary>The trials in which the reactants met most, or came nearest to it. None if all are alike.</summary>
    private TiltedTrial[] Nearest(int kind, TiltedTrial[] trials)
    {
        TiltedTrial[] exposed = [.. trials.Where(trial => Exposure(trial, kind) > 0)];
        if (exposed.Length >= FewestElite)
        {
            return [.. exposed.OrderByDescending(trial => Exposure(trial, kind)).Take(2 * Elite)];
        }

        (TiltedTrial Trial, double Nearness)[] ranked =
        [
            .. trials.Select(trial => (trial, Nearness(trial, kind))).OrderByDescending(each => each.Item2),
        ];
        if (ranked[0].Nearness == ranked[^1].Nearness)
        {
            return exposed;
        }

        double usual = ranked[Math.Min(Elite, ranked.Length / 2)].Nearness;
        int ahead = ranked.Count(each => each.Nearness > usual);
        return [.. ranked.Take(ahead >= FewestElite ? ahead : Elite).Select(each => each.Trial)];
    }

    /// <summary>The largest share of its reactants that was there at once. A general law counts all it reads.</summary>
    private double Nearness(TiltedTrial trial, int kind) =>
        bench
            .Kinds.ReactionsOf(kind)
            .Max(reaction =>
            {
                Term[] needed = reaction.Law is null
                    ? [.. reaction.Reactants]
                    : [.. reaction.SpeciesRead().Select(species => new Term(species, int.MaxValue))];
                double[] shares = new double[grid.Length];
                foreach (Term term in needed.Where(term => bench.Kinds.FeatureOf(term.Species) >= 0))
                {
                    ReadOnlySpan<float> counts = trial.Cells!.Feature(bench.Kinds.FeatureOf(term.Species));
                    for (int cell = 0; cell < shares.Length; cell++)
                    {
                        shares[cell] += Math.Min(1, (double)counts[cell] / term.Count) / needed.Length;
                    }
                }

                return shares.Max();
            });

    private sealed record Start(Tilt Tilt, TiltedTrial[] Trials);
}
