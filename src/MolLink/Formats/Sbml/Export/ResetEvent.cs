using MolLink.Chemistry;
using MolLink.Receivers;
using MolLink.Signals;

namespace MolLink.Formats.Sbml.Export;

/// <summary>A stream's ideal reset, as one event that recurs at the end of each slot.</summary>
internal static class ResetEvent
{
    public const string Note =
        $"The event {LinkIds.Reset} is the ideal reset at the end of each slot. {Ended} counts those slots, "
        + $"and {Held} keeps the output that the last of them ended with.";

    private const string Ended = "slots_ended",
        Held = "slot_output";

    /// <summary>The receiver's network with that event, the last, and the two values that it keeps.</summary>
    public static Network AddedTo(IReceiver receiver, Slots slots)
    {
        Network network = receiver.Network;
        (int ended, int held) = (network.Species.Count, network.Species.Count + 1);
        Formula next = new Formula.Count(ended) + 1;
        Formula isDue = Formula.Of(Arithmetic.LessOrEqual, next * slots.Period, Formula.Time),
            isInStream = Formula.Of(Arithmetic.LessOrEqual, next, slots.Count);

        // A sample at the time of an event sees what it leaves, so the output that decides the slot would be lost.
        var reset = new NetworkEvent(
            LinkIds.Reset,
            Formula.Of(Arithmetic.And, isDue, isInStream),
            [.. receiver.IdealReset([]).Assignments(), (ended, next), (held, receiver.Output!.AsFormula())]
        )
        {
            UsesValuesFromTriggerTime = false,
        };
        return network with
        {
            Species = [.. network.Species, new(Ended, 0) { IsCount = false }, new(Held, 0) { IsCount = false }],
            Events = [.. network.Events, reset],
        };
    }
}
