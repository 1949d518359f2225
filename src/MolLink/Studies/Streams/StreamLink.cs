using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Paper;
using MolLink.Receivers;
using MolLink.Signals;
using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>
/// What all streams of a scenario share: the slots, and each transmitter's pulse. Threads may share one.
/// </summary>
internal sealed class StreamLink
{
    public StreamLink(LinkModel model, ChannelMethod method = ChannelMethod.Arrivals)
    {
        Check(method);
        (Model, Stream) = (model, model.Scenario.Stream!);
        LinkChannel channel = model.Channel;
        Edges = EdgesOf(Stream);
        double duration = Math.Min(Stream.Period, model.Scenario.Transmitter.Duration ?? Stream.Period);
        Alphabet[] alphabets = [model.Alphabet, .. channel.Interferers.Select(other => new Alphabet(other.Symbols))];
        Pulses =
        [
            .. alphabets.Select(
                (alphabet, sender) =>
                    new SlotPulse(
                        until =>
                            sender == 0 && channel.Blockage is not null
                                ? ArrivalRate.Constant(0, until)
                                : channel.Pulse(sender, duration, until),
                        [.. Enumerable.Range(0, alphabet.Count).Select(symbol => channel.Release(sender, symbol))],
                        alphabet,
                        Stream,
                        channel is MeasuredResponse ? channel.HitProbability * duration : 0
                    )
            ),
        ];
        ExpectedArrivals =
            (Background * Edges[^1]) + (Stream.Slots * Pulses.Sum(pulse => pulse.Releases.Max() * pulse.Unit.Total));
        if (ExpectedArrivals > Limits.ArrivalsPerTrial)
        {
            throw new ScenarioException(
                "stream.length",
                FormattableString.Invariant(
                    $"a stream could have {ExpectedArrivals:0.0e0} arrivals, and the limit is {Limits.ArrivalsPerTrial:0e0}; send more streams of fewer symbols, or release less"
                )
            );
        }
    }

    public LinkModel Model { get; }

    public StreamSettings Stream { get; }

    /// <summary>The start of each slot, and the end of the last.</summary>
    public double[] Edges { get; }

    /// <summary>Of the link's own transmitter, and then of each interferer.</summary>
    public SlotPulse[] Pulses { get; }

    public double Background => Model.Channel.Background;

    public int Levels => Model.Alphabet.Count;

    /// <summary>In a stream of the strongest symbols.</summary>
    public double ExpectedArrivals { get; }

    public static void Check(ChannelMethod method)
    {
        if (method == ChannelMethod.Rdme)
        {
            throw StreamChecks.Refusal("the method rdme");
        }
    }

    /// <summary>See <see cref="Edges"/>.</summary>
    public static double[] EdgesOf(StreamSettings stream) =>
        [.. Enumerable.Range(0, stream.Slots + 1).Select(slot => OutputTimes.AsTyped(slot * stream.Period))];

    public static RecordingTrial[] Run(
        ReceiverRun receiver,
        TrialId[] ids,
        SentStream[] sent,
        CancellationToken cancellation
    ) => receiver.Run(ids, [.. sent.Select(Func<IArrivals> (stream) => stream.Arrivals)], cancellation);

    /// <summary>The scenario's receiver, with its reset if it has one.</summary>
    /// <param name="times">When to record. They include the <see cref="Edges"/> that they reach.</param>
    /// <param name="observables">What to record.</param>
    /// <param name="detectors">Those that read it.</param>
    public ReceiverRun Receiver(double[] times, IReadOnlyList<Observable> observables, Detector[] detectors) =>
        new(Model.Receiver, times, ExpectedArrivals, observables, detectors, ResetOf(Model.Receiver, times));

    public Reset? ResetOf(IReceiver receiver, double[] times) =>
        Stream.IdealReset ? receiver.IdealReset([.. times.Select(time => Array.BinarySearch(Edges, time) > 0)]) : null;
}
