using MolLink.Channels;
using MolLink.Receivers;
using MolLink.Studies;

namespace MolLink;

/// <summary>
/// A transmitter, a medium and a receiver, ready to be asked questions. Threads may share one. Its methods throw a
/// <see cref="ScenarioException"/> for what cannot be designed or passes a limit.
/// </summary>
public sealed class Link
{
    private readonly ChannelCache cache;
    private LinkModel? model;

    /// <summary>Checks the scenario.</summary>
    /// <exception cref="ScenarioException">A value cannot be used.</exception>
    public Link(Scenario scenario)
        : this(scenario, new ChannelCache()) { }

    internal Link(Scenario scenario, ChannelCache cache)
    {
        ScenarioChecks.Check(scenario);
        Combinations.Check(scenario, new Request(Study.None));
        Scenario = scenario;
        this.cache = cache;
    }

    /// <summary>What describes this link.</summary>
    public Scenario Scenario { get; }

    /// <summary>
    /// What a user should know before reading results: amounts that were rounded, or that nothing arrives.
    /// </summary>
    public IReadOnlyList<string> Notices
    {
        get
        {
            LinkModel link = model ?? Model(default);
            List<string> notices = [.. RoundingNotices.Of(Scenario)];
            if (Scenario.Receiver.Network is not null)
            {
                notices.AddRange(((UserReceiver)link.Receiver).Notices);
            }

            if (Scenario.Stream is { Symbols.Count: var given, Slots: var sent } && given > sent)
            {
                notices.Add(
                    FormattableString.Invariant(
                        $"stream.length is {sent}, so only the first {sent} of the {given} stream.symbols are sent"
                    )
                );
            }

            notices.AddRange(link.Channel.Notices);
            if (link.Channel.Blockage is { } reason)
            {
                notices.Add($"nothing arrives at the receiver: {reason}");
            }

            return notices;
        }
    }

    /// <summary>
    /// The constants of the circuit, by the paper's design rule; of a receiver of your own, as they are simulated.
    /// </summary>
    public CircuitDesign Design(CancellationToken cancellation = default)
    {
        LinkModel link = Model(cancellation);
        return Scenario.Receiver.Network is not null
            ? new CircuitDesign((UserReceiver)link.Receiver, link.Channel, Scenario.Receiver)
            : new CircuitDesign(link.Rule, link.Channel, Scenario.Receiver.BackEnd);
    }

    /// <summary>What reaches the receiver for each symbol at each decision time, without simulating.</summary>
    public IReadOnlyList<ChannelPoint> Channel(CancellationToken cancellation = default)
    {
        LinkModel link = Model(cancellation);
        return
        [
            .. Enumerable
                .Range(0, link.Channel.Symbols)
                .SelectMany(symbol =>
                {
                    ArrivalRate rate = link.Channel.Rate(symbol);
                    return link.Times.Zip(rate.MeanCounts(Scenario.Receiver.Degradation, link.Times), (time, meanK) =>
                        new ChannelPoint(symbol, time, rate.At(time), rate.Arrivals(time), meanK)
                    );
                }),
        ];
    }

    /// <summary>Statistics of the receiver's counts over trials.</summary>
    /// <param name="options">What to run.</param>
    /// <param name="cancellation">
    /// Once trials have begun, ends the run with those that are done; before that, throws.
    /// </param>
    public SimulationResult Simulate(SimulationOptions? options = null, CancellationToken cancellation = default) =>
        new SimulationRun(Model(cancellation), options ?? new()).Run(null, cancellation);

    /// <summary>
    /// The solution of the receiver's rate equations, fed at the channel's mean rate. Its standard deviations are 0.
    /// </summary>
    /// <param name="symbol">The only symbol to send. Without it: each in turn. Leave it out for a stream.</param>
    /// <param name="cancellation">Throws.</param>
    public SimulationResult SolveRateEquations(int? symbol = null, CancellationToken cancellation = default) =>
        DeterministicRun.Of(Model(cancellation), symbol, cancellation);

    /// <summary>Every arrival and reaction of one trial, with the counts after each.</summary>
    /// <param name="options">Which trial.</param>
    /// <param name="cancellation">Throws.</param>
    public TrialEvents Events(EventOptions? options = null, CancellationToken cancellation = default) =>
        new(EventList.Of(Model(cancellation), options ?? new(), cancellation));

    /// <summary>Error rate against decision time, with 95% intervals.</summary>
    /// <param name="options">What to run.</param>
    /// <param name="progress">Is given the result so far, a few times a second.</param>
    /// <param name="cancellation">
    /// Once trials have begun, ends the run with those that are done; before that, throws.
    /// </param>
    public ErrorRateResult ErrorRates(
        ErrorRateOptions? options = null,
        IProgress<ErrorRateResult>? progress = null,
        CancellationToken cancellation = default
    ) =>
        new ErrorRateRun(Model(cancellation), options ?? new()).Run(
            progress is null ? null : progress.Report,
            cancellation
        );

    /// <summary>
    /// As <see cref="ErrorRates"/>, saving the trials as they are done. If the folder holds this run, it carries on.
    /// </summary>
    /// <param name="folder">As the tool's <c>--out</c>. It is made if it is missing.</param>
    /// <param name="options">What to run. The trials include those that are saved.</param>
    /// <param name="progress">Is given the result so far a few times a second, and then the last.</param>
    /// <param name="cancellation">
    /// Once trials have begun, ends the run with those that are done, and saves them; before that, throws.
    /// </param>
    /// <exception cref="ScenarioException">The folder holds something else or more trials, or is in use.</exception>
    /// <exception cref="IOException">A save failed. The one before it is whole.</exception>
    public SavedErrorRates SaveErrorRates(
        string folder,
        ErrorRateOptions? options = null,
        IProgress<ErrorRateResult>? progress = null,
        CancellationToken cancellation = default
    ) =>
        Sweep()
            .Save(
                folder,
                options ?? new(),
                progress is null ? null : swept => progress.Report(swept.Result),
                cancellation
            );

    /// <summary>This link at every combination of some keys' values. Each is checked, and none is solved yet.</summary>
    /// <param name="sweeps">Of the form <c>table.key=a,b,c</c>, such as <c>design.H_M0=1000nM,333nM</c>.</param>
    public LinkSweep Sweep(params IEnumerable<string> sweeps)
    {
        ArgumentNullException.ThrowIfNull(sweeps);
        return LinkSweep.Of(Scenario, [.. sweeps], cache);
    }

    /// <summary>
    /// Searches the constants that <see cref="Scenario.Optimize"/> leaves free for a better circuit, and measures it on
    /// fresh trials.
    /// </summary>
    /// <param name="options">What to seek.</param>
    /// <param name="progress">Is told of each generation.</param>
    /// <param name="cancellation">
    /// Once the search has begun, ends it with the best design so far; before that, throws.
    /// </param>
    public OptimizeResult Optimize(
        OptimizeOptions? options = null,
        IProgress<OptimizeProgress>? progress = null,
        CancellationToken cancellation = default
    ) =>
        new OptimizeRun(Model(cancellation), options ?? new()).Run(
            state => progress?.Report(state.History[^1]),
            cancellation
        );

    /// <summary>
    /// Each detector's value and decision on a recorded trace: at the decision times up to its end, or for each whole
    /// slot of a stream.
    /// </summary>
    /// <param name="trace">From <see cref="TraceFile"/>.</param>
    /// <param name="detectors">
    /// Names, all of which the trace must be able to feed. Without them: each detector that it can feed.
    /// </param>
    /// <param name="cancellation">Throws.</param>
    public DecodeResult Decode(
        RecordedTrace trace,
        IEnumerable<string>? detectors = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(trace);
        return new DecodeRun(Model(cancellation), trace, detectors).Run(cancellation);
    }

    /// <summary>The receiver as SBML Level 3, with the channel's arrival rate as its input.</summary>
    /// <param name="symbol">
    /// What is sent: the value of the model's parameter <c>symbol</c>. Leave it out for a stream, which sends its
    /// <see cref="StreamSettings.Symbols"/>.
    /// </param>
    /// <param name="cancellation">Throws.</param>
    public string ToSbml(int symbol = ExportRun.UsualSymbol, CancellationToken cancellation = default) =>
        ExportRun.Write(Model(cancellation), symbol == ExportRun.UsualSymbol ? null : symbol);

    /// <summary>A model that one token stopped is of no use to another, but all share the solved channel.</summary>
    internal LinkModel Model(CancellationToken cancellation)
    {
        if (model is { } known && known.Cancellation == cancellation)
        {
            return known;
        }

        var fresh = new LinkModel(Scenario, cache, cancellation);
        model = fresh;
        return fresh;
    }
}
