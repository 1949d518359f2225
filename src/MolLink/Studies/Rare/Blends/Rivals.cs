using MolLink.Channels;

namespace MolLink.Studies;

/// <summary>The symbols that one is most easily taken for.</summary>
internal sealed class Rivals
{
    private const int Spans = 64;

    private readonly int symbols;
    private readonly bool areLevels;

    public Rivals(ArrivalLaw law)
    {
        symbols = law.Alphabets[0].Count;
        Pulse pulse = law.PulseOf(0, 0);
        double span = Math.Min(pulse.Span, law.Slots.End) / Spans;
        double MeanIn(int symbol, int part) =>
            pulse.Arrivals(symbol, (part + 1) * span) - pulse.Arrivals(symbol, part * span);
        bool IsAboveTheOneBefore(int symbol) =>
            Enumerable.Range(0, Spans).All(part => MeanIn(symbol, part) >= MeanIn(symbol - 1, part));
        areLevels = Enumerable.Range(1, symbols - 1).All(IsAboveTheOneBefore);
    }

    /// <summary>
    /// The neighbour where each symbol's rate is above that of the one before, and otherwise all on its side.
    /// </summary>
    public IEnumerable<int> Of(ErrorStratum stratum)
    {
        IEnumerable<int> beyond = Enumerable
            .Range(1, symbols - 1)
            .Select(distance => stratum.Symbol + (distance * stratum.Direction))
            .Where(symbol => symbol >= 0 && symbol < symbols);
        return areLevels ? beyond.Take(1) : beyond;
    }
}
