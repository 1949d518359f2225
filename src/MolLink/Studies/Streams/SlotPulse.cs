using MolLink.Channels;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Studies;

/// <summary>
/// What one transmitter's release in one slot brings to the receiver, from the start of that slot. Threads may share
/// one.
/// </summary>
internal sealed class SlotPulse
{
    // A pulse is followed until the later half of that time holds no more than this share of it.
    private const double NegligibleTail = 1e-6;

    private const int FirstSlots = 4;

    // The area under the pieces' ceilings, up to the end of each.
    private readonly double[] ceilings;

    /// <param name="solve">The arrival rate for a unit release, up to a time.</param>
    /// <param name="releases">The release for each symbol.</param>
    /// <param name="alphabet">How often each is sent.</param>
    /// <param name="stream">Its period and length.</param>
    /// <param name="whole">
    /// What is known to arrive in the end, or 0. A measured response may have an echo after a silence.
    /// </param>
    public SlotPulse(
        Func<double, ArrivalRate> solve,
        double[] releases,
        Alphabet alphabet,
        StreamSettings stream,
        double whole
    )
    {
        bool HasEnded(ArrivalRate rate) =>
            rate.Arrivals(Slots * stream.Period / 2) > (1 - NegligibleTail) * Math.Max(rate.Total, whole);
        (Releases, Alphabet, Slots) = (releases, alphabet, Math.Min(FirstSlots, stream.Slots));
        for (Unit = solve(Slots * stream.Period); Slots < stream.Slots && !HasEnded(Unit); )
        {
            Slots = Math.Min(2 * Slots, stream.Slots);
            Unit = solve(Slots * stream.Period);
        }

        while (
            Slots > 1
            && Unit.Arrivals((Slots - 1) * stream.Period) >= (1 - (NegligibleTail * NegligibleTail)) * Unit.Total
        )
        {
            Slots--;
        }

        Span = Slots * stream.Period;
        double area = 0;
        ceilings = [.. Unit.Pieces.Select(piece => area += piece.Ceiling * piece.Length)];
    }

    public ArrivalRate Unit { get; }

    public double[] Releases { get; }

    public Alphabet Alphabet { get; }

    /// <summary>How many slots it reaches into, with its own.</summary>
    public int Slots { get; }

    /// <summary>How long it lasts.</summary>
    public double Span { get; }

    public double At(double delay) => delay < 0 || delay >= Span ? 0 : Math.Max(0, Unit.At(delay));

    /// <summary>Draws one slot's arrivals by thinning, at a cost that follows their number.</summary>
    public void Draw(int symbol, double start, ref RandomStream random, PriorityQueue<double, double> arrivals)
    {
        double release = Releases[symbol];
        for (double area = random.Exponential() / release; area < ceilings[^1]; area += random.Exponential() / release)
        {
            int found = Array.BinarySearch(ceilings, area),
                index = found < 0 ? ~found : found;
            RatePiece piece = Unit.Pieces[index];
            double delay = Math.Max(piece.Start, piece.End - ((ceilings[index] - area) / piece.Ceiling));
            if (random.Uniform() * piece.Ceiling <= piece.At(delay) && delay < Span)
            {
                arrivals.Enqueue(start + delay, start + delay);
            }
        }
    }
}
