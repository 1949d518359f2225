namespace MolLink.Studies;

/// <summary>
/// The cross-entropy method for one way in which one side errs at one time. Each round keeps the trials that came
/// nearest to an error, and fits the tilt that makes them likeliest.
/// </summary>
/// <param name="bench">Runs the trials.</param>
/// <param name="grid">Ends at the aim.</param>
/// <param name="side">Of the bench's boundary.</param>
/// <param name="start">The first round's tilt.</param>
internal sealed class TiltSearch(TuningBench bench, double[] grid, int side, Tilt start)
{
    /// <summary>Errors that are this common need no tilt.</summary>
    public const double CommonChance = 0.05;

    private const int MostRounds = 40,
        MostRoundsOnErrors = 9;

    // A climb has stalled if so many rounds have not halved the chance of its elite.
    private const int StalledRounds = 8;
    private const int ClimbingTrials = 512,
        ScoutingTrials = 256,
        MostTrials = 2048;
    private const double EliteShare = 0.15,
        FewestNewErrors = 5;

    // A tilt is good enough when the first share of its trials are effective errors, or the second in two rounds.
    private const double GoodYield = 0.06,
        FairYield = 0.02;

    // An estimate that rests on a few weights is mostly too low, by up to this factor.
    private const double ShortfallOfFewWeights = 1000;

    // A tilt serves every threshold whose chance is within this factor of that of its own.
    private const double NearChance = 5;

    // The squares of smaller weights could not be added up.
    private const double LeastChance = 1e-120;

    private readonly List<Round> rounds = [];
    private List<Example> lastExamples = [];

    public int Side => side;

    /// <summary>
    /// Of a search that began with a probe: the threshold at which the probe erred. It then keeps to errors of that
    /// depth which other tilts miss, or it would slide back to theirs.
    /// </summary>
    public double? FoundAt { get; init; }

    /// <summary>Whether it only asks if there is anything to find, which takes fewer trials.</summary>
    public bool IsScouting { get; set; }

    public int Rounds => rounds.Count;

    public IEnumerable<double> Outputs => rounds.SelectMany(round => round.Tail.Outputs);

    /// <summary>Whether it can go no further.</summary>
    public bool IsSpent => rounds is { Count: >= MostRounds } or [.., { EliteChance: < LeastChance }] || IsStalled;

    private bool IsStalled =>
        rounds.Count > StalledRounds
        && rounds[^1] is { IsOnErrors: false } last
        && last.EliteChance > rounds[^(StalledRounds + 1)].EliteChance / 2;

    /// <summary>The latest round's own estimate of the chance of an error.</summary>
    public double LastChance(double threshold) => rounds[^1].Tail.Chance(threshold);

    public bool HasReached(double threshold) =>
        rounds.Exists(round =>
            round.Tail.EffectiveErrors(threshold) >= Tail.FewestEffective
            || (round.IsOnErrors && round.Level == threshold)
        );

    /// <summary>Of an error. If the search has not come that far, it is that of its furthest level.</summary>
    public double Chance(double threshold)
    {
        if (HasReached(threshold))
        {
            return rounds.Select(round => round.Tail).MaxBy(tail => tail.EffectiveErrors(threshold))!.Chance(threshold);
        }

        IEnumerable<double> ofElites = rounds
            .Where(round => !IsBeyond(round.Level, threshold))
            .Select(round => round.EliteChance);
        return rounds.Select(round => round.Tail.SoundChance(threshold)).Concat(ofElites).Append(1).Min();
    }

    /// <summary>What <see cref="Chance"/> may turn out to be.</summary>
    public double MostChance(double threshold)
    {
        double sound = rounds.Select(round => round.Tail.SoundChance(threshold)).Min();
        return Math.Min(sound, ShortfallOfFewWeights * Chance(threshold));
    }

    public bool IsSettled(double threshold)
    {
        if (HasReached(threshold) && Chance(threshold) >= CommonChance)
        {
            return true;
        }

        Round[] near = RoundsNear(threshold);
        if (FoundAt is not null && IsGrowing(near))
        {
            return near.Length >= 2 * MostRoundsOnErrors;
        }

        return near.Length >= MostRoundsOnErrors || IsGood(near);
    }

    /// <summary>Whether it has spent its rounds on errors without coming to a tilt that weighs them well.</summary>
    public bool IsPoor(double threshold) =>
        RoundsNear(threshold) is { Length: >= MostRoundsOnErrors } near
        && (IsGrowing(near) || !near[^3..].Any(round => round.Yield >= FairYield));

    /// <summary>The latest tilt that was fitted near the threshold or short of it.</summary>
    public Tilt TiltFor(double threshold) =>
        rounds.FindLast(round => !IsBeyond(round.Level, threshold) || IsNear(round, threshold))?.Fitted ?? start;

    public void Advance(double threshold, Cover cover) => Advance(TiltFor(threshold), threshold, cover);

    /// <summary>Skips the climb, if a tilt from another time does well enough here.</summary>
    public void TryToBorrow(Tilt tilt, double threshold)
    {
        Advance(tilt, threshold, Cover.Nothing);
        if (rounds[^1].Tail.EffectiveErrors(threshold) < FewestNewErrors || !rounds[^1].IsOnErrors)
        {
            rounds.RemoveAt(rounds.Count - 1);
        }
    }

    private void Advance(Tilt tilt, double threshold, Cover cover)
    {
        int earlier = RoundsNear(threshold).Length;
        int count = IsScouting ? ScoutingTrials : Math.Min(MostTrials, ClimbingTrials << earlier);
        var request = new TiltRequest(grid, [grid[^1]], [tilt], cover.Mixture) { KeepsCells = true };
        TiltedTrial[] own = [.. bench.Run(side, request, count).Where(trial => IsOwn(trial, cover))];
        var tail = new Tail(side, WeightsByOutput(own), count);

        TiltedTrial[] errors = [.. own.Where(trial => Tail.IsWrong(side, trial.Outputs[0], threshold))];
        bool isOnErrors = errors.Length >= (FoundAt == threshold ? FewestNewErrors : EliteShare * ClimbingTrials);
        TiltedTrial[] elite = isOnErrors ? errors : Nearest(own, (int)(EliteShare * ClimbingTrials));
        if (elite.Length == 0)
        {
            rounds.Add(new Round(tail, threshold, false, 0, 0, tilt));
            return;
        }

        List<Example> examples = TiltFit.Examples(elite);
        bool pools = isOnErrors && !IsScouting && rounds is [.., var last] && IsNear(last, threshold);
        Tilt fitted = TiltFit.To(pools ? [.. examples, .. lastExamples] : examples, grid, bench);
        lastExamples = examples;
        double level = isOnErrors ? threshold : elite[^1].Outputs[0];
        double eliteChance = elite.Sum(trial => Math.Exp(trial.OwnLogWeight)) / count;
        rounds.Add(new Round(tail, level, isOnErrors, eliteChance, tail.EffectiveErrors(threshold) / count, fitted));
    }

    /// <summary>A search that began with a probe may widen for many rounds, as it takes in more of its way.</summary>
    private static bool IsGrowing(Round[] near) =>
        near.Length > 2 && near[^2..].Max(round => round.EliteChance) > 2 * near[..^2].Max(round => round.EliteChance);

    private static bool IsGood(Round[] near) =>
        near is [.., _, { Yield: >= GoodYield }] or [.., { Yield: >= FairYield }, { Yield: >= FairYield }];

    private static Dictionary<double, WeightSum> WeightsByOutput(IEnumerable<TiltedTrial> trials) =>
        trials
            .Select(trial => (Output: trial.Outputs[0], Weight: WeightSum.Of(Math.Exp(trial.OwnLogWeight))))
            .AggregateBy(trial => trial.Output, default(WeightSum), (sum, trial) => sum + trial.Weight)
            .ToDictionary();

    private bool IsOwn(TiltedTrial trial, Cover cover) =>
        FoundAt is not { } depth || (Tail.IsWrong(side, trial.Outputs[0], depth) && cover.Misses(trial));

    /// <summary>Where outputs tie, arrivals that are more like the other symbol's show the way.</summary>
    private TiltedTrial[] Nearest(TiltedTrial[] trials, int count)
    {
        double towards = side == 0 ? 1 : -1;
        double more = bench.ArrivalsOf(1 - side) - bench.ArrivalsOf(side);
        return [.. trials.OrderByDescending(trial => (towards * trial.Outputs[0], more * trial.Arrivals)).Take(count)];
    }

    private bool IsBeyond(double level, double threshold) => side == 0 ? level > threshold : level < threshold;

    private bool IsNear(Round round, double threshold) =>
        round.IsOnErrors
        && (
            round.Level == threshold
            || Math.Abs(Math.Log(Chance(round.Level) / Chance(threshold))) <= Math.Log(NearChance)
        );

    private Round[] RoundsNear(double threshold) => [.. rounds.Where(round => IsNear(round, threshold))];

    /// <param name="Tail">Of its trials.</param>
    /// <param name="Level">The threshold that its elite reached.</param>
    /// <param name="IsOnErrors">Whether its elite were errors.</param>
    /// <param name="EliteChance">The chance, without a tilt, of a trial like those.</param>
    /// <param name="Yield">Its effective errors, as a share of its trials.</param>
    /// <param name="Fitted">The tilt that was fitted to the elite.</param>
    private sealed record Round(
        Tail Tail,
        double Level,
        bool IsOnErrors,
        double EliteChance,
        double Yield,
        Tilt Fitted
    );
}
