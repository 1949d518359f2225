using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Channels;

/// <summary>
/// The law of the arrivals, for any message: a Poisson process whose rate is the background and a pulse for each sender
/// in each slot. Threads may share one.
/// </summary>
internal sealed class ArrivalLaw
{
    // By sender. The first slot's pulse differs after a steady start, when its symbol has always been sent.
    private readonly Pulse[] firstPulses,
        laterPulses;

    private readonly Lazy<SlotRates> slotRates;

    private ArrivalLaw(Slots slots, Alphabet[] alphabets, Pulse[] firstPulses, Pulse[] laterPulses)
    {
        (Slots, Alphabets) = (slots, alphabets);
        (this.firstPulses, this.laterPulses) = (firstPulses, laterPulses);
        Reach = Pulses.Max(pulse => pulse.Reach);
        slotRates = new(() => new SlotRates(this));
    }

    public Slots Slots { get; }

    /// <summary>By sender, ours first.</summary>
    public Alphabet[] Alphabets { get; }

    /// <summary>Arrivals a second that no pulse holds.</summary>
    public double Background { get; private init; }

    /// <summary>The mean of what the <see cref="Background"/> has left in the receiver at time 0.</summary>
    public double BackgroundPresent { get; private init; }

    /// <summary>The most slots that a pulse reaches into, with its own.</summary>
    public int Reach { get; }

    /// <summary>Each once.</summary>
    public IEnumerable<Pulse> Pulses => firstPulses.Union(laterPulses);

    /// <summary>Solves the channel.</summary>
    public static ArrivalLaw Of(LinkChannel channel, Slots slots, Alphabet[] alphabets) =>
        slots.IsStream ? OfPulses(channel, slots, alphabets) : OfWholeRates(channel, slots, alphabets);

    /// <summary>Of a single symbol from one sender, whose arrivals have these rates.</summary>
    public static ArrivalLaw Of(IEnumerable<ArrivalRate> rates, Slots slot, Alphabet alphabet)
    {
        Pulse[] pulses = [Pulse.Whole(rates)];
        return new(slot, [alphabet], pulses, pulses);
    }

    public Pulse PulseOf(int sender, int slot) => slot == 0 ? firstPulses[sender] : laterPulses[sender];

    /// <summary>The mean number of arrivals when all send their strongest symbols.</summary>
    /// <exception cref="ScenarioException">They are too many to simulate.</exception>
    public double MostArrivals()
    {
        double most =
            BackgroundPresent
            + (Background * Slots.End)
            + firstPulses.Sum(pulse => pulse.MostArrivals)
            + ((Slots.Count - 1) * laterPulses.Sum(pulse => pulse.MostArrivals));
        if (most <= Limits.ArrivalsPerTrial)
        {
            return most;
        }

        string count = Invariant($"{most:0.0e0} arrivals, and the limit is {Limits.ArrivalsPerTrial:0e0}");
        throw Slots.IsStream
            ? new ScenarioException(
                "stream.length",
                $"a stream could have {count}; send more streams of fewer symbols, or release less"
            )
            : new ScenarioException("decision.until", $"a trial would have {count}; end sooner, or release less");
    }

    /// <summary>The arrival rate within one slot, against the time since its start.</summary>
    /// <param name="slot">Which.</param>
    /// <param name="latestFirst">Each sender's symbol in that slot, and then in each slot before it.</param>
    public ArrivalRate RateIn(int slot, IEnumerable<int[]> latestFirst) =>
        slot == 0 ? RateInFirstSlot(latestFirst.First()) : slotRates.Value.In(slot, latestFirst);

    /// <summary>The arrival rate all through a message.</summary>
    public ArrivalRate RateOf(Message message)
    {
        ArrivalRate first = RateIn(0, message.LatestFirst(0));
        if (Slots.Count == 1)
        {
            return first;
        }

        List<RatePiece> pieces = [.. first.Pieces];
        for (int slot = 1; slot < Slots.Count; slot++)
        {
            foreach (RatePiece piece in RateIn(slot, message.LatestFirst(slot)).Pieces)
            {
                double end = piece.End < Slots.Period ? Slots.Edges[slot] + piece.End : Slots.Edges[slot + 1];
                // Late in a long stream, time may be too coarse to hold a very short piece.
                if (end > pieces[^1].End)
                {
                    pieces.Add(piece with { Start = pieces[^1].End, End = end });
                }
            }
        }

        return new ArrivalRate([.. pieces], first.Present);
    }

    // A channel may give the rates of a single symbol and no pulse, as a file of them does. Ours hold the background.
    private static ArrivalLaw OfWholeRates(LinkChannel channel, Slots slots, Alphabet[] alphabets)
    {
        Pulse[] pulses =
        [
            Pulse.Whole(Enumerable.Range(0, channel.Symbols).Select(channel.Rate)),
            .. channel.Interferers.Select(other => Pulse.Whole(Enumerable.Range(0, other.Symbols).Select(other.Rate))),
        ];
        return new(slots, alphabets, pulses, pulses);
    }

    private static ArrivalLaw OfPulses(LinkChannel channel, Slots slots, Alphabet[] alphabets)
    {
        double duration = Math.Min(slots.Period, channel.ReleaseDuration);
        Pulse Follow(int sender, bool startsSteady)
        {
            bool isBlocked = sender == 0 && channel.Blockage is not null;
            return Pulse.Followed(
                until =>
                    isBlocked ? ArrivalRate.Constant(0, until) : channel.Pulse(sender, duration, until, startsSteady),
                [.. Enumerable.Range(0, alphabets[sender].Count).Select(symbol => channel.Release(sender, symbol))],
                slots,
                channel.KnownArrivals(duration)
            );
        }

        Pulse[] FollowAll(bool startsSteady) => [.. alphabets.Select((_, sender) => Follow(sender, startsSteady))];

        Pulse[] later = FollowAll(startsSteady: false);
        return new(slots, alphabets, channel.StartsSteady ? FollowAll(startsSteady: true) : later, later)
        {
            Background = channel.Background,
            BackgroundPresent = channel.BackgroundPresent,
        };
    }

    // Nothing earlier reaches into it, so its pulses add exactly.
    private ArrivalRate RateInFirstSlot(int[] symbols)
    {
        IEnumerable<ArrivalRate> RatesOf(int symbol, int sender) =>
            Alphabets[sender]
                .Outcomes(symbol)
                .Select(outcome => firstPulses[sender].Rate(outcome.Symbol).Times(outcome.Chance));

        ArrivalRate sum = symbols.SelectMany(RatesOf).Aggregate(RateSum.Of);
        return sum.Until(Slots.Period).Plus(Background, BackgroundPresent);
    }
}
