namespace MolLink.Simulation;

/// <summary>Refuses a trial that would never end.</summary>
internal static class Runaway
{
    /// <summary>Simulators look up from their work this often.</summary>
    public const int StepsBetweenChecks = 1 << 14;

    // Enough for a fast first burst to pass.
    private const double EventsBeforeJudging = 1e8;

    public static void Check(double events, double time, double end)
    {
        if (events > EventsBeforeJudging && events * end > Limits.EventsPerTrial * time)
        {
            throw new ScenarioException(null, FormattableString.Invariant(
                $"A trial took {events:0.0e0} reactions to reach time {time:G3} of {end:G6}, so it would pass the limit of {Limits.EventsPerTrial:0e0}. Lower the fastest rates or the amounts, or end sooner."));
        }
    }
}
