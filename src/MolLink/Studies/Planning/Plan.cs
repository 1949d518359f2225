using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>
/// A scenario and a request that are known to work together, and how to run them. Every study begins with one.
/// Threads may share one.
/// </summary>
internal sealed class Plan
{
    private readonly Lazy<TrialSetup> setup;

    private Plan(LinkModel link, Request request)
    {
        (Link, Request) = (link, request);
        Timeline = TimelineOf(link, request.Study);
        setup = new(SetUp);
    }

    public LinkModel Link { get; }

    /// <summary>With its detectors in their proper spelling, each once.</summary>
    public Request Request { get; }

    /// <summary>When the study records.</summary>
    public Timeline Timeline { get; }

    /// <summary>The <see cref="TrialId.Symbol"/> of each set of trials to run.</summary>
    public int[] TrialSymbols => Request.Symbol is { } only ? [only] : Link.Messages.TrialSymbols;

    /// <summary>The first use solves the channel.</summary>
    public TrialSetup Setup => setup.Value;

    /// <summary>Refuses what does not combine, and whatever else can be told without solving the channel.</summary>
    public static Plan Compile(LinkModel link, Request request)
    {
        request = request with { Detectors = DetectorCatalog.Check(request.Detectors) };
        Combinations.Check(link.Scenario, request);
        CheckSymbol(request.Symbol ?? 0, link.Alphabet);
        var plan = new Plan(link, request);
        DetectorCatalog.CheckFit(request.Detectors, link);
        link.Channel.CheckRates(link.Slots.Period);
        return plan;
    }

    /// <summary>This may solve the channel.</summary>
    public Detector[] CreateDetectors() => [.. Request.Detectors.Select(name => DetectorCatalog.Create(name, Link))];

    /// <summary>Records what these detectors need, and these counts of the receiver.</summary>
    public Recorder RecorderFor(Detector[] detectors, params IReadOnlyList<Observable> observables) =>
        new(Setup, Timeline, detectors, observables);

    private static void CheckSymbol(int symbol, Alphabet alphabet)
    {
        if (symbol < 0 || symbol >= alphabet.Count)
        {
            string range = alphabet.Count == 2 ? "0 or 1" : Invariant($"from 0 to {alphabet.Count - 1}");
            throw new ScenarioException("symbol", $"must be {range}");
        }
    }

    private static Timeline TimelineOf(LinkModel link, Study study)
    {
        Slots slots = link.Slots;
        if (!slots.IsStream)
        {
            return new(link.Times, slots);
        }

        if (study is not (Study.Simulate or Study.Deterministic))
        {
            return Timeline.OfEdges(slots);
        }

        double every = link.Scenario.Decision.Every;
        double count = (slots.End / every) + 1;
        if (count > Limits.OutputTimes)
        {
            throw new ScenarioException(
                "decision.every",
                Invariant($"the stream would have {count:N0} output times, and the limit is {Limits.OutputTimes:N0}; ")
                    + "raise decision.every or lower stream.length"
            );
        }

        return Timeline.Every(every, slots);
    }

    private TrialSetup SetUp()
    {
        VesicleWalk? walk =
            Request.Method == ChannelMethod.Rdme
                ? new((LatticeChannel)Link.Channel, Link.Scenario.Receiver.Degradation, Link.Slots)
                : null;
        bool hasReset = Link.Scenario.Stream is { IdealReset: true };
        return new(new ArrivalSource(Link.Messages, Link.Law, walk), new(() => Link.Receiver), hasReset);
    }
}
