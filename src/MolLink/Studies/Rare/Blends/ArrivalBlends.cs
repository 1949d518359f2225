using MolLink.Channels;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;
using static MolLink.Studies.SpanMeans;

namespace MolLink.Studies;

/// <summary>
/// For any detector: blends at several steps from our symbol to its rival, weighed by the times of the arrivals. They
/// do not reach errors that a receiver makes by its own noise.
/// </summary>
internal sealed class ArrivalBlends(RareTask task) : IBlends
{
    private const int FewestSteps = 4,
        MostSteps = 32;

    // The square root of a Poisson count has a standard deviation of a half, so the steps are two of those apart.
    private const double StepOfRoot = 1;

    private const int SpansOfOneSymbol = 64,
        SpansInAStream = 256;

    // A stream has one decision time, so Chernoff's blend for it takes this many trials for each that the rival takes.
    private const int ChernoffCopies = 15;

    // Finding the gain at which a detector errs on the mean counts, and its trials for each that a step takes.
    private const int Halvings = 10,
        AimedForAStep = 4;

    // For the decisions at these shares of the last time. Those at the last time matter most.
    private static readonly double[] SharesOfTheTime = [1, 1, 0.5, 0.25];

    private readonly ArrivalLaw law = task.Link.Law;
    private readonly Rivals rivals = new(task.Link.Law);

    private readonly ChernoffMessages? guide = task is { Slots.IsStream: true, Detector: WeighingLimit }
        ? new(task)
        : null;

    public double MostErrors => guide?.MostErrors ?? 1;

    public bool IsComplete => !task.Detector.Needs.ReadsReceiver;

    /// <summary>Whether the detector decides for the likeliest symbol, so that it is known where it errs.</summary>
    private bool IsOptimal => IsComplete && task.Detector.Value == DetectorValue.Posterior;

    public DrawnMessage DrawMessage(TrialId trial, ErrorStratum stratum) =>
        guide?.Draw(trial, stratum) ?? task.Messages.Draw(trial, stratum.Symbol);

    public Blend[] For(Message sent, int slot, ErrorStratum stratum, Func<Recording, bool>? errs)
    {
        Pulse pulse = law.PulseOf(0, slot);
        IEnumerable<Blend> Towards(int symbol)
        {
            Message rival = sent.With(sender: 0, slot, symbol);
            if (guide is not null)
            {
                return ChernoffBlends(sent, rival, slot).Append(new(rival, 1));
            }

            IEnumerable<Blend> ladder = Steps(pulse.Total(stratum.Symbol), pulse.Total(symbol))
                .Select(step => new Blend(rival, step));
            return ladder.Concat(IsOptimal ? ChernoffBlends(sent, rival, slot) : Gains(sent, rival, slot, errs));
        }

        return [.. rivals.Of(stratum).SelectMany(Towards)];
    }

    public double[][] LogRatios(Transmission sent, Recording recording, Blend[] blends, CancellationToken cancellation)
    {
        IEnumerable<double[]> OfRival(IGrouping<Message, Blend> same) =>
            same.First() is GainBlend
                ? GainBlend
                    .LogRatios([.. same.Cast<GainBlend>()], law.Slots, sent.Arrivals())
                    .Select(log => new[] { log })
                : LogRatios(sent, same.Key, [.. same]);
        return [.. blends.GroupBy(blend => blend.Rival).SelectMany(OfRival)];
    }

    /// <summary>On a stream, steps from the slot's mean count to its rival's.</summary>
    private IEnumerable<Blend> Gains(Message sent, Message rival, int slot, Func<Recording, bool>? errs)
    {
        if (!law.Slots.IsStream || task.Rates.In(sent, slot) is not { Total: > 0 } rate)
        {
            return [];
        }

        double other = task.Rates.In(rival, slot).Total;
        GainBlend At(double step) => new(sent, slot, rate, 1 - step + (step * other / rate.Total));
        Blend[] ladder = [.. Steps(rate.Total, other).Select(At)];
        if (errs is null || task.Detector.Needs != new Needs { ArrivalCounts = true })
        {
            return ladder;
        }

        double[] means = MeanCounts(sent);
        (double low, double high) = (0, 1);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (low + high) / 2;
            double added = middle * (other - rate.Total);
            double[] counts = [.. means.Select((mean, edge) => Math.Round(edge > slot ? mean + added : mean))];
            bool isWrong = errs(new(task.Plan.Timeline) { Message = sent, ArrivalCounts = counts });
            (low, high) = isWrong ? (low, middle) : (middle, high);
        }

        return ladder.Concat(Enumerable.Repeat(At(high), AimedForAStep * ladder.Length));
    }

    /// <summary>By each edge of a slot.</summary>
    private double[] MeanCounts(Message sent)
    {
        double[] means = new double[law.Slots.Count + 1];
        for (int slot = 0; slot < law.Slots.Count; slot++)
        {
            means[slot + 1] = means[slot] + task.Rates.In(sent, slot).Total;
        }

        return means;
    }

    /// <summary>Even in the square root of the mean count, and ending at the rival.</summary>
    private IEnumerable<double> Steps(double own, double rival)
    {
        (double from, double to) = (Math.Sqrt(own), Math.Sqrt(rival));
        int most = IsOptimal ? FewestSteps : MostSteps;
        int count = (int)Math.Clamp(Math.Ceiling(Math.Abs(to - from) / StepOfRoot), FewestSteps, most);
        double StepAt(double share) =>
            from + to == 0 ? share : share * ((2 * from) + (share * (to - from))) / (from + to);
        return Enumerable.Range(1, count).Select(index => index == count ? 1 : StepAt((double)index / count));
    }

    private IEnumerable<Blend> ChernoffBlends(Message sent, Message rival, int slot)
    {
        (Pulse pulse, double start) = (law.PulseOf(0, slot), law.Slots.Edges[slot]);
        int spans = law.Slots.IsStream ? SpansInAStream : SpansOfOneSymbol;
        double width = Math.Max(Math.Min(pulse.Span, law.Slots.End - start) / spans, double.Epsilon);
        double[] rest =
        [
            .. Enumerable
                .Range(0, spans)
                .Select(span => width * RateWithout(sent, slot, start + ((span + 0.5) * width))),
        ];
        double[] MeansOf(int symbol) =>
            [.. rest.Select((others, span) => others + MeanIn(pulse, symbol, span * width, (span + 1) * width))];

        (int own, int other) = (sent.Own[slot], rival.Own[slot]);
        var blend = new ChernoffBlend(MeansOf(own), MeansOf(other));
        double needed = Math.Log(task.Alphabet.Priors[own] / task.Alphabet.Priors[other]);
        Blend At(double share) => new(rival, blend.Steps((int)(share * spans), needed), start, width);
        return task.Times.Count(time => time > 0) > 1
            ? SharesOfTheTime.Select(At)
            : Enumerable.Repeat(At(1), guide is null ? SharesOfTheTime.Length : ChernoffCopies);
    }

    /// <summary>How many more arrivals a blend has than the message sent, by each of these delays.</summary>
    private static IEnumerable<double> AddedBy(Blend blend, double[] delays, Func<double, double, double> ofRival)
    {
        int span = 0;
        double before = 0;
        foreach (double delay in delays)
        {
            for (; span < blend.Steps.Length - 1 && (span + 1) * blend.Width <= delay; span++)
            {
                before += blend.Steps[span] * ofRival(span * blend.Width, (span + 1) * blend.Width);
            }

            yield return before + (blend.Steps[span] * ofRival(span * blend.Width, delay));
        }
    }

    private double[][] LogRatios(Transmission sent, Message rival, Blend[] blends)
    {
        int slot = sent.Message.Own.AsSpan().CommonPrefixLength(rival.Own);
        (int own, int other) = (sent.Message.Own[slot], rival.Own[slot]);
        (Pulse pulse, double start) = (law.PulseOf(0, slot), law.Slots.Edges[slot]);
        double AddedIn(double from, double until) =>
            MeanIn(pulse, other, from, until) - MeanIn(pulse, own, from, until);

        double[] times = law.Slots.IsStream ? [law.Slots.End] : task.Times;
        double[] delays = Array.ConvertAll(times, time => time - start);
        double[][] logRatios = Array.ConvertAll(blends, blend =>
            AddedBy(blend, delays, AddedIn).Select(added => -added).ToArray()
        );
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
                    Weigh(sums, blends, next, rest + RateOf(0, slot, own, next), rest + RateOf(0, slot, other, next));
                }
            }

            for (int blend = 0; blend < blends.Length; blend++)
            {
                logRatios[blend][index] += sums[blend];
            }
        }

        return logRatios;
    }

    private static void Weigh(double[] sums, Blend[] blends, double time, double own, double rival)
    {
        for (int blend = 0; blend < blends.Length && rival != own; blend++)
        {
            double step = blends[blend].StepAt(time);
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
