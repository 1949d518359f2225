using MolLink.Channels;

namespace MolLink.Studies;

/// <summary>Mean numbers of arrivals in even spans of a stream's slots. Threads may share one.</summary>
internal sealed class SpanMeans
{
    public const int InASlot = 16;

    private readonly ArrivalLaw law;
    private readonly double width;

    // By symbol, and then by the spans since the release.
    private readonly Dictionary<Pulse, double[][]> tables;

    public SpanMeans(ArrivalLaw law)
    {
        (this.law, width) = (law, law.Slots.Period / InASlot);
        double[] Row(Pulse pulse, int symbol) =>
            [
                .. Enumerable
                    .Range(0, InASlot * pulse.Reach)
                    .Select(span => MeanIn(pulse, symbol, span * width, (span + 1) * width)),
            ];
        double[][] Table(Pulse pulse) => [.. Enumerable.Range(0, pulse.Symbols).Select(symbol => Row(pulse, symbol))];
        tables = law.Pulses.ToDictionary(pulse => pulse, Table);
    }

    /// <summary>Of a pulse between two delays. What is present from the start belongs to the delay 0.</summary>
    public static double MeanIn(Pulse pulse, int symbol, double from, double until) =>
        Math.Max(
            0,
            pulse.Arrivals(symbol, until) - (from == 0 ? -pulse.Present(symbol) : pulse.Arrivals(symbol, from))
        );

    /// <summary>Of the background alone, in so many slots from the start of one.</summary>
    public double[] Background(int start, int slots)
    {
        double[] means = [.. Enumerable.Repeat(law.Background * width, InASlot * slots)];
        means[0] += start == 0 ? law.BackgroundPresent : 0;
        return means;
    }

    /// <summary>Adds a multiple of one pulse to means that begin with the slot <paramref name="start"/>.</summary>
    public void Add(double[] means, int start, (int Sender, int Slot) place, int symbol, double factor = 1)
    {
        double[] row = tables[law.PulseOf(place.Sender, place.Slot)][symbol];
        int shift = InASlot * (start - place.Slot);
        for (int span = Math.Max(0, -shift); span < Math.Min(means.Length, row.Length - shift); span++)
        {
            means[span] = Math.Max(0, means[span] + (factor * row[span + shift]));
        }
    }
}
