using System.Runtime.CompilerServices;
using MolLink.Channels;
using MolLink.Signals;

namespace MolLink.Detection;

/// <summary>
/// The log-likelihood of one trial's arrivals so far, for each of our symbols in each slot, with the rest of the
/// message as it was sent.
/// </summary>
internal sealed class ArrivalLikelihoods
{
    private readonly ArrivalLaw law;
    private readonly IArrivals arrivals;
    private readonly Message message;
    private readonly double[] edges;
    private readonly int symbols;

    // The sum of log rates over the arrivals, by slot and then symbol.
    private readonly double[] sums;

    // At one arrival, by the slots since the release: each symbol's rate, and that of all earlier slots as sent.
    private readonly double[] rates,
        earlier;

    private double next,
        until;
    private int slot;

    /// <param name="law">Of the arrivals.</param>
    /// <param name="arrivals">From their start.</param>
    /// <param name="message">May be left out where it is our one symbol, which is not read.</param>
    public ArrivalLikelihoods(ArrivalLaw law, IArrivals arrivals, Message? message)
    {
        (this.law, this.arrivals, this.message) = (law, arrivals, message ?? Message.OfOneSlot(0));
        (edges, symbols) = (law.Slots.Edges, law.Alphabets[0].Count);
        sums = new double[law.Slots.Count * symbols];
        rates = new double[law.Reach * symbols];
        earlier = new double[law.Reach + 1];
        next = arrivals.Next();
    }

    public void TakeUntil(double time, CancellationToken cancellation)
    {
        for (; next <= time; next = arrivals.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            while (next > edges[slot + 1])
            {
                slot++;
            }

            Take(next);
        }

        until = time;
    }

    /// <summary>For each symbol in a slot that has begun, up to a term that is the same for all.</summary>
    public double[] Of(int begun)
    {
        Pulse pulse = law.PulseOf(0, begun);
        double[] logs = sums[(begun * symbols)..((begun + 1) * symbols)];
        for (int symbol = 0; symbol < symbols; symbol++)
        {
            logs[symbol] = logs[symbol] - pulse.Present(symbol) - pulse.Arrivals(symbol, until - edges[begun]);
        }

        return logs;
    }

    // The rate without one slot is summed from both sides: a difference would lose a faint tail under a strong pulse.
    private void Take(double time)
    {
        int reach = Math.Min(law.Reach, slot + 1);
        byte[] own = message.Own;
        earlier[reach] = 0;
        for (int lag = reach - 1; lag >= 0; lag--)
        {
            Span<double> bySymbol = rates.AsSpan(lag * symbols, symbols);
            OwnRates(slot - lag, time, bySymbol);
            earlier[lag] = earlier[lag + 1] + bySymbol[own[slot - lag]];
        }

        double later = ForeignRate(reach, time);
        for (int lag = 0; lag < reach; lag++)
        {
            Span<double> bySymbol = rates.AsSpan(lag * symbols, symbols);
            Weigh(sums.AsSpan((slot - lag) * symbols, symbols), bySymbol, later + earlier[lag + 1]);
            later += bySymbol[own[slot - lag]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Weigh(Span<double> sums, ReadOnlySpan<double> bySymbol, double rest)
    {
        double most = 0;
        foreach (double rate in bySymbol)
        {
            most = rate > most ? rate : most;
        }

        // An arrival where the pulse is 0 favours no symbol. A walked vesicle can come where every fitted rate is.
        for (int symbol = 0; symbol < sums.Length && most > 0; symbol++)
        {
            if (bySymbol[symbol] < most)
            {
                sums[symbol] += Math.Log((bySymbol[symbol] + rest) / (most + rest));
            }
        }
    }

    // What is present from the start arrives at time 0, where its mean takes the place of a rate.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OwnRates(int from, double time, Span<double> bySymbol)
    {
        Pulse pulse = law.PulseOf(0, from);
        if (time > 0)
        {
            pulse.At(time - edges[from], bySymbol);
            return;
        }

        for (int symbol = 0; symbol < symbols; symbol++)
        {
            bySymbol[symbol] = pulse.Present(symbol);
        }
    }

    private double ForeignRate(int reach, double time)
    {
        double rate = time > 0 ? law.Background : law.BackgroundPresent;
        for (int sender = 1; sender < message.Senders; sender++)
        {
            for (int from = slot - reach + 1; from <= slot; from++)
            {
                (Pulse pulse, int sent) = (law.PulseOf(sender, from), message[sender][from]);
                rate += time > 0 ? pulse.At(sent, time - edges[from]) : pulse.Present(sent);
            }
        }

        return rate;
    }
}
