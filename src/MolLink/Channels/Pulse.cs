using System.Runtime.CompilerServices;
using MolLink.Signals;
using MolLink.Simulation;

namespace MolLink.Channels;

/// <summary>
/// What one sender's symbol in one slot brings to the receiver, from the start of that slot. Each symbol's rate is a
/// multiple of a shape, and symbols may share a shape. Threads may share one.
/// </summary>
internal sealed class Pulse
{
    // A pulse is followed until the later half of that time holds no more than this share of it.
    private const double NegligibleTail = 1e-6;
    private const int FirstSlots = 4;

    private readonly ArrivalRate[] shapes;
    private readonly double[] scales;

    // For each shape, the area under its pieces' ceilings, up to the end of each. Only a stream draws from it.
    private readonly Lazy<Dictionary<ArrivalRate, double[]>> ceilingAreas;

    private Pulse(ArrivalRate[] shapes, double[] scales, int reach, double span)
    {
        (this.shapes, this.scales, Reach, Span) = (shapes, scales, reach, span);
        ceilingAreas = new(() => Shapes.ToDictionary(shape => shape, CeilingAreas));
    }

    public int Symbols => shapes.Length;

    /// <summary>How many slots it reaches into, with its own.</summary>
    public int Reach { get; }

    /// <summary>How long it lasts.</summary>
    public double Span { get; }

    /// <summary>Each once.</summary>
    public IEnumerable<ArrivalRate> Shapes => shapes.Distinct();

    /// <summary>The mean number of arrivals of the strongest symbol.</summary>
    public double MostArrivals => Enumerable.Range(0, Symbols).Max(Total);

    /// <summary>Of a message's only slot, from each symbol's whole rate.</summary>
    public static Pulse Whole(IEnumerable<ArrivalRate> rates)
    {
        ArrivalRate[] shapes = [.. rates];
        return new(shapes, Array.ConvertAll(shapes, _ => 1.0), reach: 1, double.PositiveInfinity);
    }

    /// <summary>Follows a release over as many slots as it takes to die away.</summary>
    /// <param name="solve">The arrival rate for a unit release, up to a time.</param>
    /// <param name="releases">The release for each symbol.</param>
    /// <param name="slots">Of the message.</param>
    /// <param name="known">See <see cref="LinkChannel.KnownArrivals"/>.</param>
    public static Pulse Followed(Func<double, ArrivalRate> solve, double[] releases, Slots slots, double known)
    {
        int reach = Math.Min(FirstSlots, slots.Count);
        ArrivalRate unit = solve(reach * slots.Period);
        double Arriving() => unit.Total - unit.Present;
        bool HasDiedAway() =>
            unit.Arrivals(reach * slots.Period / 2) > (1 - NegligibleTail) * Math.Max(Arriving(), known);
        bool IsLastSlotEmpty() =>
            unit.Arrivals((reach - 1) * slots.Period) >= (1 - (NegligibleTail * NegligibleTail)) * Arriving();

        while (reach < slots.Count && !HasDiedAway())
        {
            reach = Math.Min(2 * reach, slots.Count);
            unit = solve(reach * slots.Period);
        }

        while (reach > 1 && IsLastSlotEmpty())
        {
            reach--;
        }

        return new(Array.ConvertAll(releases, _ => unit), releases, reach, reach * slots.Period);
    }

    public (ArrivalRate Shape, double Scale) PartsOf(int symbol) => (shapes[symbol], scales[symbol]);

    public ArrivalRate Rate(int symbol) => scales[symbol] == 1 ? shapes[symbol] : shapes[symbol].Times(scales[symbol]);

    /// <summary>See <see cref="ArrivalRate.Total"/>.</summary>
    public double Total(int symbol) => scales[symbol] * shapes[symbol].Total;

    /// <summary>See <see cref="ArrivalRate.Present"/>.</summary>
    public double Present(int symbol) => scales[symbol] * shapes[symbol].Present;

    /// <summary>The mean number of arrivals by a delay, without those <see cref="Present"/>.</summary>
    public double Arrivals(int symbol, double delay) => scales[symbol] * shapes[symbol].Arrivals(Math.Min(Span, delay));

    public double At(int symbol, double delay) => scales[symbol] * Height(shapes[symbol], delay);

    /// <summary>The rate of every symbol at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void At(double delay, Span<double> bySymbol)
    {
        double height = 0;
        for (int symbol = 0; symbol < shapes.Length; symbol++)
        {
            if (symbol == 0 || shapes[symbol] != shapes[symbol - 1])
            {
                height = Height(shapes[symbol], delay);
            }

            bySymbol[symbol] = scales[symbol] * height;
        }
    }

    /// <summary>Draws one slot's arrivals by thinning, at a cost that follows their number.</summary>
    public void Draw(int symbol, double start, ref RandomStream random, PriorityQueue<double, double> arrivals)
    {
        (ArrivalRate shape, double scale) = PartsOf(symbol);
        double[] areas = ceilingAreas.Value[shape];
        for (double area = random.Exponential() / scale; area < areas[^1]; area += random.Exponential() / scale)
        {
            int found = Array.BinarySearch(areas, area);
            int index = found < 0 ? ~found : found;
            RatePiece piece = shape.Pieces[index];
            double delay = Math.Max(piece.Start, piece.End - ((areas[index] - area) / piece.Ceiling));
            if (random.Uniform() * piece.Ceiling <= piece.At(delay) && delay < Span)
            {
                arrivals.Enqueue(start + delay, start + delay);
            }
        }
    }

    /// <summary>One of its <see cref="Shapes"/>, which is 0 outside the <see cref="Span"/>.</summary>
    public double Height(ArrivalRate shape, double delay) =>
        delay < 0 || delay >= Span ? 0 : Math.Max(0, shape.At(delay));

    private static double[] CeilingAreas(ArrivalRate shape)
    {
        double[] areas = new double[shape.Pieces.Length];
        double area = 0;
        foreach ((int index, RatePiece piece) in shape.Pieces.Index())
        {
            area += piece.Ceiling * piece.Length;
            areas[index] = area;
        }

        return areas;
    }
}
