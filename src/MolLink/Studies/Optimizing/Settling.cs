using System.Globalization;

namespace MolLink.Studies;

/// <summary>A design with all that is needed to use it.</summary>
/// <param name="Values">Of the free constants.</param>
/// <param name="Time">The decision time.</param>
/// <param name="Thresholds">In molecules.</param>
/// <param name="Error">The search's estimate of its error rate.</param>
internal sealed record SettledDesign(double[] Values, double Time, double[] Thresholds, double Error);

/// <summary>Turns the state of a search into one design, with its decision time and thresholds.</summary>
/// <param name="search">That has ended.</param>
/// <param name="target">The error rate to reach, if there is one.</param>
/// <param name="trials">For each estimate.</param>
/// <param name="overtime">Throws.</param>
internal sealed class Settling(Search search, double? target, int trials, CancellationToken overtime)
{
    // Little, so that the true tails decide.
    private const double Blur = 0.3;

    // Room for the estimate's noise, so that fresh trials meet the target too.
    private const double Room = 1.12;

    // A count of this many errors has a standard error of half that room.
    private const double EnoughErrors = 280;

    // An estimate is made in parts, for the threads. Together these must leave the generations their rounds.
    private const int Parts = 4,
        MostTries = 12,
        MostBatches = 16;

    /// <summary>Whether to make do with the decision times that have been tried.</summary>
    public required Func<bool> IsLate { get; init; }

    /// <summary>Whether to make do with the fewest trials at each.</summary>
    public required Func<bool> IsHurried { get; init; }

    public SettledDesign Settle(SearchState state)
    {
        double[] chosen = BestFinalist(state);
        if (target is not { } wanted)
        {
            return Estimate(chosen, search.Latest, attempt: 0);
        }

        SettledDesign design = Soonest(chosen, RoundedUp(state.Time), wanted);
        if (design.Error <= wanted || search.StaysNearLimit || IsLate())
        {
            return design;
        }

        // A design for too short a time may saturate at a longer one, and miss a target that the start meets.
        SettledDesign start = Soonest(search.Space.Values(search.Space.Start), search.Latest, wanted);
        return start.Error < design.Error ? start : design;
    }

    /// <summary>At the first time that meets the target with room, or else at the one that comes nearest.</summary>
    private SettledDesign Soonest(double[] values, double firstTry, double wanted)
    {
        List<SettledDesign> tried = [Estimate(values, firstTry, attempt: 0)];
        SettledDesign? Met() => tried.Where(design => design.Error * Room <= wanted).MinBy(design => design.Time);
        while (tried.Count < MostTries && !IsLate() && NextTime(tried, Met()?.Time) is { } time)
        {
            tried.Add(Estimate(values, time, tried.Count));
        }

        return Met() ?? tried.MinBy(design => design.Error)!;
    }

    /// <summary>Null when no time is left to try.</summary>
    /// <param name="tried">In the order of their trying.</param>
    /// <param name="soonest">The first of their times that meets the target.</param>
    private double? NextTime(List<SettledDesign> tried, double? soonest)
    {
        double late = soonest ?? double.PositiveInfinity;
        double early = tried.Select(design => design.Time).Where(time => time < late).DefaultIfEmpty().Max();
        bool IsBetween(double time) => time > early && time < late;

        // Ever bolder, until one meets the target.
        double gain = soonest is null ? 1 + (0.3 * tried.Count) : 1;
        double next = RoundedUp(search.TowardsTarget(tried[^1].Time, tried[^1].Error * Room * 1.02, gain, most: 0.7));
        if (!IsBetween(next))
        {
            next = RoundedUp((early + late) / 2);
        }

        bool isCloseEnough = late < 1.008 * early;
        return IsBetween(next) && next >= search.Earliest && !isCloseEnough ? next : null;
    }

    /// <summary>To three digits, and no later than the latest time.</summary>
    private double RoundedUp(double time)
    {
        if (time >= search.Latest)
        {
            return search.Latest;
        }

        double lastDigit = Math.Pow(10, Math.Floor(Math.Log10(time)) - 2);
        string rounded = (time + (0.499 * lastDigit)).ToString("G3", CultureInfo.InvariantCulture);
        return Math.Min(search.Latest, double.Parse(rounded, CultureInfo.InvariantCulture));
    }

    private double[] BestFinalist(SearchState state)
    {
        SearchSpace space = search.Space;
        if (state.Cma.Generation == 0)
        {
            return space.Values(space.Start);
        }

        double mostEvents = 100 * state.Events;
        Evaluation final = search.Evaluation(state.Time, trials / Parts, Search.Rounds.Finalists, mostEvents, overtime);
        double[][] finalists = Array.ConvertAll([space.Start, state.Cma.Mean, state.Leader], space.Values);
        double[] errors = search.Each(finalists, (values, stop) => search.ErrorOf(values, final, stop) ?? 1, overtime);
        return finalists[Array.IndexOf(errors, errors.Min())];
    }

    private SettledDesign Estimate(double[] values, double time, int attempt)
    {
        ErrorEstimate Run(int round, CancellationToken stop)
        {
            Evaluation evaluation = search.Evaluation(time, trials / Parts, round, double.PositiveInfinity, stop);
            return evaluation.Errors(evaluation.Run(search.Space.With(values), stop)!, Blur);
        }

        List<ErrorEstimate> parts = [];
        List<double[]> bests = [];
        for (int batch = 1; ; batch++)
        {
            int firstRound = Search.Rounds.Settling + (Parts * (((batch - 1) * MostTries) + attempt));
            ErrorEstimate[] more = search.Each(Enumerable.Range(firstRound, Parts), Run, overtime);
            parts.AddRange(more);
            bests.AddRange(more.Select(part => part.Best().Thresholds));
            (double[] thresholds, double error) = BestForAll(parts, bests);
            if (batch == MostBatches || IsHurried() || !NeedsMoreTrials(error, batch * trials))
            {
                return new SettledDesign(values, time, thresholds, error);
            }
        }
    }

    /// <summary>Among each part's best thresholds, and their mean.</summary>
    private static (double[] Thresholds, double Error) BestForAll(List<ErrorEstimate> parts, List<double[]> bests)
    {
        double[] mean = ErrorEstimate.Rising(bests[0].Select((_, i) => Math.Round(bests.Average(best => best[i]))));
        return bests
            .Append(mean)
            .DistinctBy(Threshold.MoleculeCounts)
            .Select(thresholds => (Thresholds: thresholds, Error: parts.Average(part => part.At(thresholds))))
            .MinBy(choice => choice.Error);
    }

    // Strata make errors common. Drawn trials must wait for them, to tell whether a target is met.
    private bool NeedsMoreTrials(double error, double done) =>
        search.Transmitters.Counts is null && target is { } wanted && done * Math.Max(error, wanted) < EnoughErrors;
}
