using System.Collections.Concurrent;
using MolLink.Channels;
using MolLink.Detection;
using MolLink.Paper;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// For a detector that reads only the path of X*. The exact filter gives the chance of that path under any arrival
/// rate, so a weight depends on the path alone, and takes in the errors that come from the receiver's own noise.
/// </summary>
internal sealed class FilteredBlends(RareTask task) : IBlends
{
    // Where more of a pulse comes after its slot, three or more wrong symbols in a row may be the likeliest error.
    private const double MostSpilled = 0.5;

    private readonly ArrivalLaw law = task.Link.Law;
    private readonly Rivals rivals = new(task.Link.Law);

    // Of a single symbol, which has few messages.
    private readonly ConcurrentDictionary<(string Sent, string Rival, double Step), ExactDetector> filters = [];

    public bool IsComplete { get; } = SpillsLittle(task.Link.Law);

    public static bool Serves(RareTask task) => task.Detector is PathDetector;

    public DrawnMessage DrawMessage(TrialId trial, ErrorStratum stratum) => task.Messages.Draw(trial, stratum.Symbol);

    /// <summary>
    /// Towards our rival symbol, both alone and with one symbol beside it moved the other way, which hides the change.
    /// </summary>
    public Blend[] For(Message sent, int slot, ErrorStratum stratum, Func<Recording, bool>? errs)
    {
        List<Blend> blends = [];
        foreach (int symbol in rivals.Of(stratum))
        {
            Message rival = sent.With(sender: 0, slot, symbol);
            double even = EvenStep(MeanIn(slot, sent), MeanIn(slot, rival));
            blends.AddRange(Steps(even).Select(step => new Blend(rival, step)));
            blends.AddRange(Hiding(rival, slot, -stratum.Direction).Select(both => new Blend(both, 0.5)));
        }

        return [.. blends];
    }

    public double[][] LogRatios(Transmission sent, Recording recording, Blend[] blends, CancellationToken cancellation)
    {
        var whole = Slots.One(law.Slots.End);
        Recording path = recording with { Timeline = new(law.Slots.IsStream ? [whole.End] : task.Times, whole) };
        var own = new Lazy<ArrivalRate>(() => law.RateOf(sent.Message));
        ExactDetector NewFilter(Blend blend)
        {
            double step = blend.StepAt(0);
            ArrivalRate rate = RateSum.Of(own.Value.Times(1 - step), law.RateOf(blend.Rival).Times(step));
            return new(new(task.Link.Rule.FrontEnd, ArrivalLaw.Of([own.Value, rate], whole, new Alphabet(2))));
        }

        ExactDetector FilterFor(Blend blend) =>
            law.Slots.IsStream
                ? NewFilter(blend)
                : filters.GetOrAdd((Key(sent.Message), Key(blend.Rival), blend.StepAt(0)), _ => NewFilter(blend));
        return Array.ConvertAll(blends, blend => FilterFor(blend).Series(path, cancellation)[0]);
    }

    private static string Key(Message ofOneSlot) => string.Join(',', ofOneSlot.LatestFirst(0).Single());

    private static bool SpillsLittle(ArrivalLaw law)
    {
        Pulse pulse = law.PulseOf(0, law.Slots.Count - 1);
        bool IsMostlyWithin(int symbol) =>
            pulse.Arrivals(symbol, law.Slots.Period) >= (1 - MostSpilled) * pulse.Total(symbol);
        return law.Slots.Count < 3 || Enumerable.Range(0, pulse.Symbols).All(IsMostlyWithin);
    }

    /// <summary>To the logarithmic mean of two counts, at which arrivals favour neither.</summary>
    private static double EvenStep(double own, double rival)
    {
        if (own == 0 || Math.Abs(rival - own) <= 1e-6 * own)
        {
            return 0.5;
        }

        return rival == 0 ? 1 : (1 / Math.Log(rival / own)) - (own / (rival - own));
    }

    private double MeanIn(int slot, Message message) => task.Rates.In(message, slot).Total;

    /// <summary>An approximate detector may err before the even step, and a likely symbol only well after it.</summary>
    private IEnumerable<double> Steps(double even)
    {
        bool isApproximate = task.Detector.Value != DetectorValue.Posterior;
        double[] sooner = isApproximate ? [even / 2] : [];
        double[] later = task.Alphabet.IsUniform ? [] : [1];
        return sooner.Append(even).Union(later);
    }

    /// <summary>
    /// With one more symbol changed: an interferer's in the same slot, or ours in the slot before or after.
    /// </summary>
    private IEnumerable<Message> Hiding(Message rival, int slot, int direction)
    {
        IEnumerable<(int Sender, int Slot)> places = Enumerable
            .Range(1, rival.Senders - 1)
            .Select(sender => (sender, slot));
        foreach ((int sender, int at) in places.Concat([(0, slot - 1), (0, slot + 1)]))
        {
            int symbol = at >= 0 && at < law.Slots.Count ? rival[sender][at] + direction : -1;
            if (symbol >= 0 && symbol < law.Alphabets[sender].Count)
            {
                yield return rival.With(sender, at, symbol);
            }
        }
    }
}
