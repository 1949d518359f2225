using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>A link that lasts as long as a trace, and the times at which to decide on that trace.</summary>
/// <param name="Link">The scenario's, with another end.</param>
/// <param name="Timeline">What the detectors are shown.</param>
/// <param name="FirstDecision">The place among its times of the first that the trace covers.</param>
internal sealed record TraceSpan(LinkModel Link, Timeline Timeline, int FirstDecision)
{
    // Times that were saved with fewer digits may just miss the edge of a slot.
    private const double Rounding = 1e-12;

    public static TraceSpan Of(LinkModel model, RecordedTrace trace) =>
        model.Scenario.Stream is { } stream ? OfSlots(model, stream, trace) : OfOneSymbol(model, trace);

    /// <summary>The decision times within the trace, more at their step if it is longer, and its end.</summary>
    private static TraceSpan OfOneSymbol(LinkModel model, RecordedTrace trace)
    {
        (double start, double end, Decision decision) = (trace.Times[0], trace.Times[^1], model.Scenario.Decision);
        if (end / decision.Every >= Limits.OutputTimes)
        {
            throw new ScenarioException(
                "decision.every",
                Invariant($"{trace.Place} ends at {end} s, and every {decision.Every} s until then passes the limit ")
                    + Invariant($"of {Limits.OutputTimes:N0} output times; ")
                    + "raise decision.every, or count time from the symbol's start"
            );
        }

        Scenario longer = model.Scenario with { Decision = decision with { Until = end } };
        LinkModel link = end <= decision.Until ? model : model.With(longer, model.Cancellation);
        IEnumerable<double> within = model.Times.Union(link.Times).Where(time => time >= start && time < end);
        return new(link, new Timeline([.. within.Order(), end], link.Slots), 0);
    }

    /// <summary>The end of each slot that the trace covers whole.</summary>
    private static TraceSpan OfSlots(LinkModel model, StreamSettings stream, RecordedTrace trace)
    {
        (double start, double end) = (trace.Times[0], trace.Times[^1]);
        double missed = Math.Ceiling(start / stream.Period * (1 - Rounding)),
            ended = Math.Floor(end / stream.Period * (1 + Rounding));
        if (ended > Limits.StreamSymbols)
        {
            throw new ScenarioException(
                "stream.period",
                Invariant($"{trace.Place} ends at {end} s, after {ended:N0} slots, ")
                    + Invariant($"and the limit is {Limits.StreamSymbols:N0}; count time from the stream's start")
            );
        }

        if (ended <= missed)
        {
            throw new ScenarioException(
                "stream.period",
                Invariant($"{trace.Place} runs from {start} to {end} s, and holds no whole slot of {stream.Period} s")
            );
        }

        Scenario fitted = model.Scenario with { Stream = stream with { Length = (int)ended } };
        LinkModel link = ended == stream.Slots ? model : model.With(fitted, model.Cancellation);
        return new(link, Timeline.OfEdges(link.Slots), (int)missed + 1);
    }
}
