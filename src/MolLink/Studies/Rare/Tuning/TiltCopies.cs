namespace MolLink.Studies;

/// <summary>A tilt that works in a short span before its aim has to be repeated, for two reasons.</summary>
internal static class TiltCopies
{
    private const int CopiesInASpan = 4,
        MostCopies = 64,
        TrialsOfAShift = 128;

    // The share of all errors from which on earlier episodes count, and the ratio between the shifts that are tried.
    private const double Noticeable = 0.02,
        BetweenShifts = 4;

    /// <summary>A receiver that forgets needs an episode of its own before each decision time.</summary>
    /// <param name="tilt">Tuned for one time.</param>
    /// <param name="times">The earlier ones that it is to serve, ascending.</param>
    public static IEnumerable<Tilt> ForTimes(Tilt tilt, IEnumerable<double> times)
    {
        double served = tilt.Aim;
        foreach (double time in times.Reverse().Where(time => served - time > tilt.Span / CopiesInASpan))
        {
            served = time;
            yield return tilt.AimedAt(time);
        }
    }

    /// <summary>
    /// A receiver that latches errs after an episode at any time, though a search finds only the latest. Trials with
    /// the episode moved forward show how far back that goes.
    /// </summary>
    /// <returns>The copies, and the chance of errors that they are too few to cover.</returns>
    public static (Tilt[] Copies, double Unreached) ForLatching(TuningBench bench, AimTuning tuned, int side, Tilt tilt)
    {
        var cover = new Cover(new TiltMixture(tuned.TiltsOf(side).Select(found => found.Tilt)), tuned.Total);
        double reach = 0,
            chance = 0;
        for (double shift = tilt.Aim / 2; shift > tilt.Span / 2; shift /= BetweenShifts)
        {
            double missed = MissedChance(bench, side, tilt.AimedAt(tilt.Aim - shift), tuned, cover);
            chance += missed * shift / tilt.Span;
            if (reach == 0 && chance > Noticeable * cover.Total)
            {
                reach = Math.Min(tilt.Aim, BetweenShifts * shift);
            }
        }

        double wanted = Math.Ceiling(CopiesInASpan * reach / tilt.Span);
        int count = (int)Math.Min(wanted, MostCopies);
        Tilt Copy(int place) => tilt.AimedAt(tilt.Aim - (reach * place / (count + 1)));
        Tilt[] copies = [.. Enumerable.Range(1, count).Select(Copy)];
        return (copies, wanted > 2 * count ? chance / 2 : 0);
    }

    private static double MissedChance(TuningBench bench, int side, Tilt moved, AimTuning tuned, Cover cover)
    {
        double[] grid = bench.Grid.For([tuned.Aim], [moved, .. cover.Mixture.Tilts]);
        return bench
                .Run(side, new TiltRequest(grid, [tuned.Aim], [moved], cover.Mixture), TrialsOfAShift)
                .Where(trial => Tail.IsWrong(side, trial.Outputs[0], tuned.Threshold) && cover.Misses(trial))
                .Sum(trial => Math.Exp(trial.OwnLogWeight)) / TrialsOfAShift;
    }
}
