using System.Globalization;

namespace MolLink.Studies;

/// <summary>A design with all that is needed to use it.</summary>
/// <param name="Values">Of the free constants.</param>
/// <param name="Time">The decision time.</param>
/// <param name="Threshold">In molecules.</param>
/// <param name="Error">The search's estimate of its error rate.</param>
internal sealed record Settled(double[] Values, double Time, double Threshold, double Error);

/// <summary>Turns the state of a search into one design, with its decision time and threshold.</summary>
internal sealed class Settling(Search search, OptimizeOptions options, double until, CancellationToken overtime)
{
    // Little blur, so that the true tails decide; and room for the estimate's noise, so that fresh trials meet the
    // target too.
    private const double Blur = 0.3,
        Room = 1.12;
    private const int Parts = 4,
        MostTries = 12;

    /// <param name="state">Where the search ended.</param>
    /// <param name="trials">For each estimate.</param>
    /// <param name="isLate">Whether to make do with the estimates so far.</param>
    public Settled Settle(SearchState state, int trials, Func<bool> isLate)
    {
        double[] chosen = BestFinalist(state, trials);

        List<Settled> tried = [Estimate(chosen, options.TargetBer is null ? until : Tidy(state.Time), trials, 0)];
        if (options.TargetBer is not { } target)
        {
            return tried[0];
        }

        Settled? Soonest() => tried.Where(known => known.Error * Room <= target).MinBy(known => known.Time);
        while (tried.Count < MostTries && !isLate())
        {
            double late = Soonest()?.Time ?? double.PositiveInfinity,
                early = tried.Select(known => known.Time).Where(time => time < late).DefaultIfEmpty().Max();
            double time = Tidy(
                search.TowardsTarget(
                    tried[^1].Time,
                    tried[^1].Error * Room * 1.02,
                    double.IsFinite(late) ? 1 : 1 + (0.3 * tried.Count),
                    0.7
                )
            );
            time = time > early && time < late ? time : Tidy((early + late) / 2);
            if (time <= early || time >= late || time < search.Earliest || late < 1.008 * early)
            {
                break;
            }

            tried.Add(Estimate(chosen, time, trials, tried.Count));
        }

        return Soonest() ?? tried.MinBy(known => known.Error)!;
    }

    /// <summary>
    /// The factor on the error rate when each constant is halved and doubled, with the threshold chosen anew.
    /// </summary>
    public (double Halved, double Doubled)[] Sensitivity(
        Settled design,
        int trials,
        double events,
        CancellationToken cancellation
    )
    {
        IAudition audition = search.Audition(design.Time, trials, Search.Rounds.Sensitivity, 100 * events);
        IReadOnlyList<FreeConstant> constants = search.Space.Constants;
        double[] Scaled(int changed, double factor) =>
            [
                .. design.Values.Select(
                    (value, i) =>
                        i != changed ? value
                        : constants[i].IsAmount ? Math.Ceiling(value * factor)
                        : value * factor
                ),
            ];
        double[] errors = search.Each(
            constants.SelectMany((_, i) => new[] { Scaled(i, 0.5), Scaled(i, 2) }).Append(design.Values),
            (values, stop) =>
                audition.Run(search.Space.With(values), stop).Outputs is { } outputs
                    ? audition.Errors(outputs, Search.Blur).Best().Error
                    : double.NaN,
            cancellation
        );
        return [.. constants.Select((_, i) => (errors[2 * i] / errors[^1], errors[(2 * i) + 1] / errors[^1]))];
    }

    /// <summary>Rounded up to three digits.</summary>
    private double Tidy(double time) =>
        time >= until
            ? until
            : Math.Min(
                until,
                double.Parse(
                    (time + (0.499 * Math.Pow(10, Math.Floor(Math.Log10(time)) - 2))).ToString(
                        "G3",
                        CultureInfo.InvariantCulture
                    ),
                    CultureInfo.InvariantCulture
                )
            );

    private double[] BestFinalist(SearchState state, int trials)
    {
        SearchSpace space = search.Space;
        if (state.Cma.Generation == 0)
        {
            return space.Values(space.Start);
        }

        IAudition final = search.Audition(state.Time, trials / Parts, Search.Rounds.Finalists, 100 * state.Events);
        double Error(double[] values, CancellationToken stop) =>
            final.Run(space.With(values), stop).Outputs is { } outputs
                ? final.Errors(outputs, Search.Blur).Best().Error
                : 1;

        double[][] finalists = [.. new[] { space.Start, state.Cma.Mean, state.Leader }.Select(space.Values)];
        double[] errors = search.Each(finalists, Error, overtime);
        return finalists[Array.IndexOf(errors, errors.Min())];
    }

    private Settled Estimate(double[] values, double time, int trials, int attempt)
    {
        // In parts, for the threads. Each has the same strata, so their error rates can be averaged.
        IErrorCurve[] parts = search.Each(
            Enumerable.Range(0, Parts),
            (part, stop) =>
            {
                IAudition audition = search.Audition(
                    time,
                    trials / Parts,
                    Search.Rounds.Settling + (attempt * Parts) + part,
                    double.PositiveInfinity
                );
                return audition.Errors(audition.Run(search.Space.With(values), stop).Outputs!, Blur);
            },
            overtime
        );
        double[] bests = [.. parts.Select(part => part.Best().Threshold)];
        return bests
            .Append(Math.Round(bests.Average()))
            .Distinct()
            .Select(threshold => new Settled(values, time, threshold, parts.Average(part => part.At(threshold))))
            .MinBy(design => design.Error)!;
    }
}
