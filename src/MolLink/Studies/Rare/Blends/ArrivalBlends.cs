using MolLink.Channels;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// For any detector: blends at many steps from our symbol to its rival, weighed by the times of the arrivals. They do
/// not reach errors that a receiver makes by its own noise.
/// </summary>
internal sealed class ArrivalBlends(RareTask task) : IBlends
{
    private const int FewestSteps = 4,
        MostSteps = 32;

    // The square root of a Poisson count has a standard deviation of a half, so the steps are two of those apart.
    private const double StepOfRoot = 1;

    private readonly ArrivalLaw law = task.Link.Law;
    private readonly Rivals rivals = new(task.Link.Law);

    public bool IsComplete => !task.Detector.Needs.ReadsReceiver;

    public Blend[] For(Message sent, int slot, ErrorStratum stratum)
    {
        Pulse pulse = law.PulseOf(0, slot);
        IEnumerable<Blend> Towards(int symbol)
        {
            Message rival = sent.With(sender: 0, slot, symbol);
            return Steps(pulse.Total(stratum.Symbol), pulse.Total(symbol)).Select(step => new Blend(rival, step));
        }

        return [.. rivals.Of(stratum).SelectMany(Towards)];
    }

    public double[][] LogRatios(
        Transmission sent,
        Recording recording,
        Blend[] blends,
        CancellationToken cancellation
    ) => [.. blends.GroupBy(blend => blend.Rival).SelectMany(same => LogRatios(sent, same.Key, [.. same]))];

    /// <summary>Even in the square root of the mean count, and ending at the rival.</summary>
    private static IEnumerable<double> Steps(double own, double rival)
    {
        (double from, double to) = (Math.Sqrt(own), Math.Sqrt(rival));
        int count = (int)Math.Clamp(Math.Ceiling(Math.Abs(to - from) / StepOfRoot), FewestSteps, MostSteps);
        double StepAt(double share) =>
            from + to == 0 ? share : share * ((2 * from) + (share * (to - from))) / (from + to);
        return Enumerable.Range(1, count).Select(index => index == count ? 1 : StepAt((double)index / count));
    }

    private double[][] LogRatios(Transmission sent, Message rival, Blend[] blends)
    {
        int slot = sent.Message.Own.AsSpan().CommonPrefixLength(rival.Own);
        (int own, int other) = (sent.Message.Own[slot], rival.Own[slot]);
        (Pulse pulse, double start) = (law.PulseOf(0, slot), law.Slots.Edges[slot]);
        double MeanBy(int symbol, double time) => pulse.Present(symbol) + pulse.Arrivals(symbol, time - start);

        double[] times = law.Slots.IsStream ? [law.Slots.End] : task.Times;
        double[][] logRatios = Array.ConvertAll(blends, _ => new double[times.Length]);
        double[] sums = new double[blends.Length];
        IArrivals arrivals = sent.Arrivals();
        double next = arrivals.Next();
        foreach ((int index, double time) in times.Index())
        {
            for (; next <= time; next = arrivals.Next())
            {
                if (next >= start && next - start < pulse.Span)
                {
                    double rest = RateWithout(sent.Message, slot, next);
                    Weigh(sums, blends, rest + RateOf(0, slot, own, next), rest + RateOf(0, slot, other, next));
                }
            }

            double added = MeanBy(other, time) - MeanBy(own, time);
            for (int blend = 0; blend < blends.Length; blend++)
            {
                logRatios[blend][index] = sums[blend] - (blends[blend].Step * added);
            }
        }

        return logRatios;
    }

    private static void Weigh(double[] sums, Blend[] blends, double own, double rival)
    {
        for (int blend = 0; blend < blends.Length && rival != own; blend++)
        {
            double step = blends[blend].Step;
            sums[blend] += Math.Log(1 - step + (step * rival / own));
        }
    }

    /// <summary>Of all but our pulse of one slot.</summary>
    private double RateWithout(Message message, int scored, double time)
    {
        double rate = time > 0 ? law.Background : law.BackgroundPresent;
        int latest = law.Slots.At(time);
        for (int sender = 0; sender < message.Senders; sender++)
        {
            for (int slot = Math.Max(0, latest - law.Reach + 1); slot <= latest; slot++)
            {
                rate += sender == 0 && slot == scored ? 0 : RateOf(sender, slot, message[sender][slot], time);
            }
        }

        return rate;
    }

    // What is present from the start arrives at time 0, where its mean takes the place of a rate.
    private double RateOf(int sender, int slot, int symbol, double time)
    {
        Pulse pulse = law.PulseOf(sender, slot);
        return time > 0 ? pulse.At(symbol, time - law.Slots.Edges[slot]) : pulse.Present(symbol);
    }
}
