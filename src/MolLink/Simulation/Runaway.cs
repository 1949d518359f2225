using static System.FormattableString;

namespace MolLink.Simulation;

/// <summary>
/// Watches one trial, and refuses it if it would never end. Its pace only raises the suspicion, and a forecast decides.
/// </summary>
internal struct Runaway
{
    /// <summary>Simulators look up from their work this often.</summary>
    public const int StepsBetweenChecks = 1 << 14;

    // Enough for a fast first burst to pass. Growth is plain sooner than a steady pace is.
    private const double EventsBeforeJudging = 1e8,
        EventsBeforeJudgingGrowth = 3e7,
        DoublingsToCome = 20;

    // Rate equations can miss what few molecules do. A trial that outruns so many forecasts is judged by its pace.
    private const int MostForecasts = 3;
    private const double RoomOverForecast = 2;

    private double lastEvents,
        lastTime,
        lastSpan,
        clearedUntil;
    private int forecasts;

    public void Check(
        double events,
        double time,
        double end,
        double mostEvents = double.PositiveInfinity,
        EventForecast? forecast = null
    )
    {
        double most = Math.Min(mostEvents, Limits.EventsPerTrial);
        if (events > most)
        {
            throw new ScenarioException(null, Invariant($"A trial took more than {most:0.0e0} reactions."));
        }

        double? doublingTime = EvenDoublingTime(events, time);
        if (events <= clearedUntil || Suspicion(events, time, end, doublingTime) is not { } finding)
        {
            return;
        }

        double allowed = Limits.EventsPerTrial - events;
        double toCome = forecasts++ < MostForecasts ? forecast?.After(time, allowed) ?? double.NaN : double.NaN;
        if (!(toCome <= allowed))
        {
            throw new ScenarioException(
                null,
                Invariant($"{finding}, so it would pass the limit of ")
                    + Invariant($"{Limits.EventsPerTrial:0e0}. Lower the fastest rates or the amounts, or end sooner.")
            );
        }

        clearedUntil = RoomOverForecast * (events + toCome);
    }

    private static string? Suspicion(double events, double time, double end, double? doublingTime)
    {
        if (events > EventsBeforeJudging && events * end > Limits.EventsPerTrial * time)
        {
            return Invariant($"A trial took {events:0.0e0} reactions to reach time {time:G3} of {end:G6}");
        }

        if (events > EventsBeforeJudgingGrowth && end - time > DoublingsToCome * doublingTime)
        {
            return Invariant($"A trial's {events:0.0e0} reactions by time {time:G3} of {end:G6} ")
                + Invariant($"are doubling every {doublingTime:G2}");
        }

        return null;
    }

    /// <summary>Null unless the events have just doubled, in about as long as the time before.</summary>
    private double? EvenDoublingTime(double events, double time)
    {
        if (events < 2 * lastEvents)
        {
            return null;
        }

        // At a steady pace, each doubling takes twice as long as the last.
        double span = time - lastTime;
        bool isEven = span / lastSpan is > 0.3 and < 1.1;
        (lastEvents, lastTime, lastSpan) = (events, time, span);
        return isEven ? span : null;
    }
}
