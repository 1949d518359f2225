using MolLink.Channels;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>One stream: what every transmitter sent, and the arrivals that came of it.</summary>
internal sealed class SentStream
{
    private readonly StreamLink link;
    private readonly RandomKey arrivalKey;

    public SentStream(StreamLink link, TrialId id)
    {
        (this.link, arrivalKey) = (link, id.ArrivalKey);
        var random = new RandomStream(id.SymbolKey);
        Symbols = [.. link.Pulses.Select(_ => new byte[link.Stream.Slots])];
        for (int slot = 0; slot < link.Stream.Slots; slot++)
        {
            for (int sender = 0; sender < Symbols.Length; sender++)
            {
                int drawn = link.Pulses[sender].Alphabet.Draw(random.Uniform());
                Symbols[sender][slot] = (byte)(
                    sender == 0 && link.Stream.Symbols is { } given ? given[slot % given.Count] : drawn
                );
            }
        }
    }

    /// <summary>By transmitter, the link's own first, and then by slot.</summary>
    public byte[][] Symbols { get; }

    /// <summary>The same ones each time.</summary>
    public IArrivals Arrivals() => new Superposition(link, Symbols, arrivalKey);

    /// <summary>Draws a slot's molecules when the slot begins, so that only those on their way are held.</summary>
    private sealed class Superposition(StreamLink link, byte[][] symbols, RandomKey key) : IArrivals
    {
        private readonly PriorityQueue<double, double> onTheirWay = new();
        private RandomStream random = new(key);
        private int slot;

        public double Next()
        {
            for (; slot < link.Stream.Slots && (onTheirWay.Count == 0 || onTheirWay.Peek() >= link.Edges[slot]); slot++)
            {
                for (int sender = 0; sender < symbols.Length; sender++)
                {
                    link.Pulses[sender].Draw(symbols[sender][slot], link.Edges[slot], ref random, onTheirWay);
                }

                for (
                    double time = link.Edges[slot];
                    (time += random.Exponential() / link.Background) < link.Edges[slot + 1];

                )
                {
                    onTheirWay.Enqueue(time, time);
                }
            }

            return onTheirWay.TryDequeue(out double next, out _) && next <= link.Edges[^1]
                ? next
                : double.PositiveInfinity;
        }
    }
}
