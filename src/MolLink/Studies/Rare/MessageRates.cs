using System.Collections.Concurrent;
using MolLink.Channels;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>The arrival rate of a message in each slot. Many trials have the same. Threads may share one.</summary>
internal sealed class MessageRates(ArrivalLaw law)
{
    private const int MostKept = 1024;

    private readonly ConcurrentDictionary<string, ArrivalRate> kept = [];
    private int count;

    /// <summary>Against the time since the start of the slot.</summary>
    public ArrivalRate In(Message message, int slot)
    {
        if (!law.Slots.IsStream && message.Senders == 1)
        {
            return law.PulseOf(0, 0).Rate(message.Own[0]);
        }

        // The first slot's pulse may differ, so it matters whether it is among those that reach this far.
        IEnumerable<int> symbols = message.LatestFirst(slot).Take(law.Reach).SelectMany(bySender => bySender);
        string key = string.Join(',', symbols.Prepend(Math.Min(slot, law.Reach)));
        if (kept.TryGetValue(key, out ArrivalRate? known))
        {
            return known;
        }

        ArrivalRate rate = law.RateIn(slot, message.LatestFirst(slot));
        if (count < MostKept && kept.TryAdd(key, rate))
        {
            Interlocked.Increment(ref count);
        }

        return rate;
    }
}
