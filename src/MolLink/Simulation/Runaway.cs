using static System.FormattableString;

namespace MolLink.Simulation;

/// <summary>Watches one trial, and refuses it if it would never end. It is judged each time that its number of events has doubled.</summary>
internal struct Runaway
{
    /// <summary>Simulators look up from their work this often.</summary>
    public const int StepsBetweenChecks = 1 << 14;

    // Enough for a fast first burst to pass. Growth is plain sooner than a steady pace is.
    private const double EventsBeforeJudging = 1e8, EventsBeforeJudgingGrowth = 3e7, DoublingsToCome = 20;

    private double lastEvents, lastTime, lastSpan;

    public void Check(double events, double time, double end, double mostEvents = double.PositiveInfinity)
    {
        if (events > mostEvents)
        {
            throw new ScenarioException(null, Invariant($"A trial took more than {mostEvents:0.0e0} reactions."));
        }

        if (events > EventsBeforeJudging && events * end > Limits.EventsPerTrial * time)
        {
            throw Refusal(Invariant($"A trial took {events:0.0e0} reactions to reach time {time:G3} of {end:G6}"));
        }

        if (events < 2 * lastEvents)
        {
            return;
        }

        // At a steady pace, each doubling takes twice as long as the last.
        double span = time - lastTime;
        if (events > EventsBeforeJudgingGrowth && span / lastSpan is > 0.3 and < 1.1 && end - time > DoublingsToCome * span)
        {
            throw Refusal(Invariant($"A trial's {events:0.0e0} reactions by time {time:G3} of {end:G6} are doubling every {span:G2}"));
        }

        (lastEvents, lastTime, lastSpan) = (events, time, span);
    }

    private static ScenarioException Refusal(string finding) =>
        new(null, Invariant($"{finding}, so it would pass the limit of {Limits.EventsPerTrial:0e0}. Lower the fastest rates or the amounts, or end sooner."));
}
