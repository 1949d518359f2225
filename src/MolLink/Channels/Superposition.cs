using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Channels;

/// <summary>
/// The arrivals of a message, drawn pulse by pulse. A slot's are drawn when it begins, so only those on their way are
/// held.
/// </summary>
internal sealed class Superposition : IArrivals
{
    private readonly ArrivalLaw law;
    private readonly Message message;
    private readonly double[] edges;
    private readonly PriorityQueue<double, double> onTheirWay = new();
    private RandomStream random;
    private long present;
    private int slot;

    public Superposition(ArrivalLaw law, Message message, RandomKey key)
    {
        (this.law, this.message, edges) = (law, message, law.Slots.Edges);
        random = new RandomStream(key);
        double mean =
            law.BackgroundPresent
            + Enumerable.Range(0, message.Senders).Sum(sender => law.PulseOf(sender, 0).Present(message[sender][0]));
        present = mean > 0 ? random.Poisson(mean) : 0;
    }

    public double Next()
    {
        if (present > 0)
        {
            present--;
            return 0;
        }

        while (slot < law.Slots.Count && (onTheirWay.Count == 0 || onTheirWay.Peek() >= edges[slot]))
        {
            DrawSlot();
            slot++;
        }

        return onTheirWay.TryDequeue(out double next, out _) && next <= edges[^1] ? next : double.PositiveInfinity;
    }

    private void DrawSlot()
    {
        for (int sender = 0; sender < message.Senders; sender++)
        {
            law.PulseOf(sender, slot).Draw(message[sender][slot], edges[slot], ref random, onTheirWay);
        }

        for (double time = edges[slot] + BackgroundGap(); time < edges[slot + 1]; time += BackgroundGap())
        {
            onTheirWay.Enqueue(time, time);
        }
    }

    private double BackgroundGap() => random.Exponential() / law.Background;
}
