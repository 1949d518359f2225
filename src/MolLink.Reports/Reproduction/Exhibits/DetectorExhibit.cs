using static System.FormattableString;

namespace MolLink.Reports.Reproduction;

/// <summary>What each step from the optimal detector down to the circuit costs.</summary>
internal static class DetectorExhibit
{
    private const double Target = 1e-3;

    private static readonly Setup Optimized = new("optimized", "decision.threshold=best", "decision.until=280s");

    public static Finding Make(Lab lab)
    {
        ErrorRateResult filters = lab.ErrorRates(
            Setup.Paper.With("decision.until=350s"),
            lab.Effort.Filters,
            "exact",
            "poisson"
        );
        ErrorRateResult others = lab.ErrorRates(
            Setup.Paper,
            lab.Effort.ErrorRates,
            "kappa-published",
            "kappa-corrected",
            "active-only",
            "rectified",
            "limit"
        );
        IReadOnlyList<ErrorRate> exact = filters["exact"],
            circuit = lab.Circuit(Setup.Paper),
            tuned = lab.Circuit(ErrorRateExhibits.BestThreshold);
        (string Label, IReadOnlyList<ErrorRate> Rates, int Colour, int Dash)[] curves =
        [
            ("counting limit", others["limit"], 6, 1),
            ("exact MAP", exact, 1, 0),
            ("poisson", filters["poisson"], 2, 0),
            ("kappa-published", others["kappa-published"], 3, 0),
            ("kappa-corrected", others["kappa-corrected"], 6, 2),
            ("active-only", others["active-only"], 5, 0),
            ("rectified", others["rectified"], 4, 0),
            ("circuit", circuit, 0, 0),
            ("circuit, best threshold", tuned, 0, 1),
            ("optimized, best threshold", lab.ErrorRates(Optimized, lab.Effort.ErrorRates, "circuit")["circuit"], 2, 2),
        ];
        Chart chart = ErrorRateFigures.Chart([
            .. curves.Select(curve =>
                ErrorRateFigures.AgainstTime(curve.Label, UntilUnresolved(curve.Rates)) with
                {
                    Colour = curve.Colour,
                    Dash = curve.Dash,
                }
            ),
        ]);
        string reached = string.Join("; ", curves.Select(curve => $"{curve.Label}, {Reached(curve.Rates)}"));
        return new Finding(
            [chart],
            "Error rates on the paper's link, with 95% intervals. The two filters, exact and "
                + "poisson, read the front-end alone and are run to 350 s. The optimized circuit is "
                + "the same three cycles with the constants that mollink optimize found. A curve ends "
                + "at an upper bound once the trials no longer resolve it. The first decision time "
                + Invariant($"with an estimate of {Target} or less: {reached}."),
            new Claim(
                "The circuit works approximately as a MAP demodulator.",
                Matches("its threshold is 200", circuit),
                Matches("its threshold is the best", tuned)
            )
        );

        // "Approximately" is read as needing at most a moderate share more time.
        Check Matches(string when, IReadOnlyList<ErrorRate> rates)
        {
            Estimate own = TimeToSmall(rates),
                best = TimeToSmall(exact),
                ratio = own.Over(best);
            return new Estimate(ratio.Value - 1, ratio.Low - 1, ratio.High - 1).AtMost(
                Estimate.Moderate,
                when,
                Invariant($"an error rate of {Ranking.SmallRate} takes {own.Value} s, and {best.Value} s ")
                    + "with the exact detector; the extra time"
            );
        }
    }

    private static Estimate TimeToSmall(IReadOnlyList<ErrorRate> rates)
    {
        double First(Func<ErrorRate, double> end) =>
            rates.FirstOrDefault(rate => end(rate) <= Ranking.SmallRate)?.Time ?? double.PositiveInfinity;
        return new Estimate(
            First(rate => rate.Ber),
            Math.Min(First(rate => rate.Low), rates[^1].Time),
            First(rate => rate.High)
        );
    }

    private static string Reached(IReadOnlyList<ErrorRate> rates) =>
        rates.FirstOrDefault(rate => rate.Ber <= Target) is { } first
            ? Invariant($"{first.Time} s")
            : Invariant($"not shown by {rates[^1].Time} s");

    private static ErrorRate[] UntilUnresolved(IReadOnlyList<ErrorRate> rates) =>
        [.. rates.Take(rates.Count - rates.Reverse().TakeWhile(rate => rate.IsUpperBound).Count() + 1)];
}
