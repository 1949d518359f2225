namespace MolLink.Studies;

/// <summary>
/// Finds the ways in which each side errs at one time. One search for each side climbs from plain trials. Then
/// probes look for errors that the tilts so far would miss, and each kind that matters gets a search of its own.
/// A scout is such a search on trial: it has fewer trials, and is dropped unless it finds enough.
/// </summary>
internal sealed class AimTuning
{
    /// <summary>The share of all errors from which a new way to err counts.</summary>
    public const double Noticeable = 0.01;

    /// <summary>Above this error rate, plain trials see all that matters.</summary>
    public const double UnprobedRate = 0.01;

    // Shares of all errors. A search stops climbing below the first. After a new way above the second there may be
    // more, so probes are drawn again.
    private const double Negligible = 3e-3,
        Substantial = 0.3;

    // Above this error rate nothing is tilted.
    private const double PlainRate = 0.1;
    private const int MostSurveys = 4,
        MostScouts = 8,
        MostScoutRounds = 8;

    // A scout goes on while its estimate grows this much in a round, or is unsound and above this share of all errors.
    private const double PromisingGrowth = 4,
        OpenShare = 1e-4;

    // One that is still going on after its last round may fall short by this much.
    private const double UnresolvedGrowth = 30;

    private const double NearShare = 0.1;

    private readonly TuningBench bench;
    private readonly double? givenThreshold;
    private readonly double[] grid;
    private readonly List<TiltSearch> searches;
    private readonly List<Firing>?[] firings = new List<Firing>?[2];

    // By side, the most that the chance can be of reactions which lead to errors that no tilt covers.
    private readonly double[] unweighed = new double[2];

    // The most that a scout may have missed by running out of rounds.
    private double unresolved;

    /// <param name="bench">Runs the trials.</param>
    /// <param name="aim">The time.</param>
    /// <param name="threshold">Null for the best.</param>
    /// <param name="later">That of a later time, whose tilts may serve as a start.</param>
    public AimTuning(TuningBench bench, double aim, double? threshold, AimTuning? later)
    {
        (this.bench, givenThreshold) = (bench, threshold);
        grid = bench.Grid.Towards(aim);
        Threshold = threshold ?? 0;
        IEnumerable<int> sides = Enumerable.Range(0, 2).Where(side => bench.CanErr(side, aim));
        searches = [.. sides.Select(side => new TiltSearch(bench, grid, side, Tilt.None(bench.Kinds.Count)))];
        searches.ForEach(search => search.Advance(threshold ?? Unreachable(search.Side), Cover.Nothing));
        Borrow(later);
        Settle();
        double latest = 0;
        for (int survey = 0; survey < MostSurveys && aim > 0 && Total < 2 * UnprobedRate; survey++)
        {
            latest = sides.Sum(Survey);
            bool wasSubstantial = latest > Substantial * Total || (latest > 0 && unweighed.Sum() > 0);
            Settle();
            if (!wasSubstantial)
            {
                latest = 0;
                break;
            }
        }

        // A probe's search with a poor tilt may have caught only a part of its way.
        IEnumerable<TiltSearch> stuck = searches.Where(search =>
            (search.FoundAt is not null && search.IsPoor(Threshold)) || (IsStuck(search) && !IsOvertaken(search))
        );
        Unreached = (latest + unresolved + unweighed.Sum() + stuck.Sum(search => search.Chance(Threshold))) / 2;
    }

    public double Aim => grid[^1];

    /// <summary>The one that was given, or about the best.</summary>
    public double Threshold { get; private set; }

    /// <summary>How much of the error rate may lie where no search found a way to go.</summary>
    public double Unreached { get; }

    /// <summary>The chances of all known errors, of both sides together.</summary>
    public double Total =>
        searches.Where(search => search.HasReached(Threshold)).Sum(search => search.Chance(Threshold));

    /// <summary>
    /// A side's tilts, with the chance of the errors that each is for. A search that stopped short of errors has one
    /// too, which shows that they are too rare to matter.
    /// </summary>
    public IEnumerable<(Tilt Tilt, double Chance)> TiltsOf(int side) =>
        searches
            .Where(search => search.Side == side && Total < 2 * PlainRate)
            .Where(NeedsItsTilt)
            .Select(search => (search.TiltFor(Threshold), search.Chance(Threshold)));

    private static double Unreachable(int side) => side == 0 ? double.MaxValue : double.MinValue;

    private bool NeedsItsTilt(TiltSearch search)
    {
        double chance = search.Chance(Threshold);
        if (search.FoundAt is not null)
        {
            return chance > Negligible * Total;
        }

        return !IsOvertaken(search) && (chance < TiltSearch.CommonChance || chance > Total);
    }

    private bool IsStuck(TiltSearch search) => search.IsSpent && !search.HasReached(Threshold);

    /// <summary>A climb has no slope where errors come all at once, but a probe may have found them.</summary>
    private bool IsOvertaken(TiltSearch search) =>
        search.FoundAt is null
        && IsStuck(search)
        && searches.Exists(other => other.Side == search.Side && other.HasReached(Threshold));

    private void Borrow(AimTuning? later)
    {
        if (later is null || Total >= 2 * PlainRate)
        {
            return;
        }

        // The best threshold moves with the time, so there a tilt is tried only for a time that is near.
        if (givenThreshold is null && later.Aim - Aim > NearShare * Aim)
        {
            return;
        }

        foreach (TiltSearch own in searches)
        {
            TiltSearch other = later.searches.First(search => search.Side == own.Side);
            if (other.IsSettled(later.Threshold) && !own.HasReached(later.Threshold))
            {
                own.TryToBorrow(other.TiltFor(later.Threshold).AimedAt(Aim), later.Threshold);
            }
        }
    }

    /// <summary>Advances the search with the likeliest errors, until all that matter are settled.</summary>
    private void Settle()
    {
        while (true)
        {
            Threshold = givenThreshold ?? BestThreshold();
            double total = Total;
            TiltSearch? next = searches
                .Where(search => !search.IsSpent && !search.IsSettled(Threshold))
                .Where(search => search.MostChance(Threshold) > Negligible * total)
                .MaxBy(search => search.Chance(Threshold));
            if (next is null || total >= 2 * PlainRate)
            {
                return;
            }

            next.Advance(Threshold, CoverBy(searches.TakeWhile(search => search != next), next.Side, total));
        }
    }

    private double BestThreshold() =>
        Tail.BestThreshold(
            searches.SelectMany(search => search.Outputs),
            level => searches.Sum(search => search.Chance(level)),
            mayBeBelowAll: false
        );

    private Cover CoverBy(IEnumerable<TiltSearch> some, int side, double total)
    {
        IEnumerable<TiltSearch> own = some.Where(search => search.Side == side);
        return new Cover(new TiltMixture(own.Select(search => search.TiltFor(Threshold))), total);
    }

    /// <summary>Probes one side. Gives the chance of the errors that were new.</summary>
    private double Survey(int side)
    {
        TiltSearch likeliest = searches.Where(search => search.Side == side).MaxBy(search => search.Chance(Threshold))!;
        List<Firing> own = firings[side] ??= new FiringSearch(bench, side, grid, Noticeable * Total).Find();
        Probe[] probes = new Probes(bench, side, grid).Draw(likeliest.TiltFor(Threshold), own);
        Cover cover = CoverBy(searches, side, Total);
        var request = new TiltRequest(grid, [Aim], [.. probes.Select(probe => probe.Tilt)], cover.Mixture);
        (Probe Probe, TiltedTrial Trial)[] errors =
        [
            .. probes
                .Zip(bench.RunEach(side, request))
                .Where(each => each.Second is { } trial && Tail.IsWrong(side, trial.Outputs[0], Threshold))
                .Select(each => (each.First, each.Second!)),
        ];
        bool LeadsToNewErrors(Firing firing) =>
            errors
                .Where(each => each.Probe.Family == new ProbeFamily(ProbeMove.Prepare, firing.Kind))
                .Sum(each => cover.Misses(each.Trial) ? 1 : -1) > 0;
        unweighed[side] = own.Where(LeadsToNewErrors).Sum(firing => firing.Unweighed);

        // A probe is a crude tilt, so its weight may be far below the chance of the errors that it points to.
        double leastLogWeight = (1.5 * Math.Log(cover.Total)) - 5;
        IEnumerable<Probe> promising = errors
            .Where(each => cover.Misses(each.Trial) && each.Trial.OwnLogWeight > leastLogWeight)
            .OrderByDescending(each => each.Trial.OwnLogWeight)
            .Select(each => each.Probe)
            .DistinctBy(probe => probe.Family);
        return promising.Take(MostScouts).Sum(probe => Scout(side, probe));
    }

    /// <summary>Follows a probe, and keeps its search if it finds enough. Gives the chance of what was kept.</summary>
    private double Scout(int side, Probe probe)
    {
        var search = new TiltSearch(bench, grid, side, probe.Tilt) { FoundAt = Threshold, IsScouting = true };
        Cover cover = CoverBy(searches, side, Total);
        search.Advance(Threshold, cover);
        double before = search.LastChance(Threshold);
        while (search.Rounds < MostScoutRounds && !search.IsSpent)
        {
            search.Advance(Threshold, cover);
            double chance = search.LastChance(Threshold);
            if (chance > Noticeable * cover.Total)
            {
                search.IsScouting = false;
                searches.Add(search);
                return chance;
            }

            bool isOpen = !search.HasReached(Threshold) && chance > OpenShare * cover.Total;
            if (!isOpen && chance <= PromisingGrowth * before)
            {
                return 0;
            }

            before = chance;
        }

        unresolved = Math.Max(unresolved, UnresolvedGrowth * before);
        return 0;
    }
}
