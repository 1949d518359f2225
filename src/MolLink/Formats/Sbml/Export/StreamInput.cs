using System.Xml.Linq;
using MolLink.Channels;
using MolLink.Signals;
using static System.FormattableString;
using static MolLink.Formats.Sbml.Export.MathText;

namespace MolLink.Formats.Sbml.Export;

/// <summary>A stream of given symbols, as one arrival rate from its start to its end.</summary>
internal sealed class StreamInput : ExportedInput
{
    private readonly Slots slots;
    private readonly Message message;
    private readonly List<RatePiece> pieces;
    private readonly double present;

    /// <param name="law">Of the arrivals.</param>
    /// <param name="message">With the interferers' symbols unknown.</param>
    public StreamInput(ArrivalLaw law, Message message)
    {
        (slots, this.message) = (law.Slots, message);
        ArrivalRate rate = law.RateOf(message);
        (pieces, present) = (CoarseRate.Of(rate), rate.Present);
        if (pieces.Count > Limits.ExportedPieces)
        {
            int fitting = slots.At(pieces[Limits.ExportedPieces].Start);
            throw new ScenarioException(
                "stream.length",
                Invariant($"the exported arrival rate would have {pieces.Count:N0} pieces, ")
                    + Invariant($"and the limit is {Limits.ExportedPieces:N0}; about {fitting} symbols fit")
            );
        }
    }

    // An edge belongs to the slot that it ends, as in a simulation's results.
    public override XElement Sent =>
        RateText.Search(
            slots.Edges[..^1],
            slot => Number(message.Own[slot]),
            start => Apply("leq", Time, Number(start, Second))
        );

    public override IEnumerable<string> Notes
    {
        get
        {
            yield return Invariant($"A stream is sent, in slots of {slots.Period} s: {string.Join(' ', message.Own)}.");
            if (message.Senders > 1)
            {
                yield return "Each interferer sends at the mean of its symbols' rates in every slot, "
                    + "without the variance that drawing one at random would add.";
            }

            yield return Invariant($"{SbmlIds.ArrivalRate} follows the channel until {slots.End} s, ")
                + "and keeps its last value after that.";
        }
    }

    /// <summary>Refuses a stream that is too long, before its channel is solved.</summary>
    public static void Check(Slots slots)
    {
        if (slots.Count > Limits.ExportedSlots)
        {
            throw new ScenarioException(
                "stream.length",
                Invariant($"the export would have {slots.Count:N0} slots, and the limit is {Limits.ExportedSlots:N0}; ")
                    + "send fewer symbols"
            );
        }
    }

    public override XElement Rate(string unit) => Apply("times", Number(1, unit), RateText.Searched(pieces, present));
}
