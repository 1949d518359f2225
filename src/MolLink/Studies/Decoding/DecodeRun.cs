using MolLink.Detection;
using MolLink.Signals;

namespace MolLink.Studies;

/// <summary>Shows a recorded trace to the detectors that it can feed.</summary>
internal sealed class DecodeRun
{
    private const string NoThreshold =
        "no decision, as one trace cannot choose the best threshold; set decision.threshold to what ber gives";

    private readonly TraceSpan span;
    private readonly LinkModel link;
    private readonly ReceiverTrace trace;
    private readonly TraceEvidence evidence;
    private readonly bool areNamed;
    private readonly List<string> chosen = [];
    private readonly List<Remark> unfed = [];

    /// <summary>Refuses whatever can be refused without solving the channel.</summary>
    /// <param name="model">The scenario's link.</param>
    /// <param name="recorded">One trial of it.</param>
    /// <param name="names">Detectors that must all be fed. Without them, each that can be.</param>
    public DecodeRun(LinkModel model, RecordedTrace recorded, IEnumerable<string>? names)
    {
        IReadOnlyList<string> named = Compile(model, names ?? []).Request.Detectors;
        if (!model.Slots.IsStream)
        {
            recorded.Columns.RequireConstant(TraceMessage.Own, $"{TraceFile.OneTrial}, and the scenario has no stream");
        }

        span = TraceSpan.Of(model, recorded);
        link = span.Link;
        trace = new ReceiverTrace(recorded, link.TraceLayout);
        evidence = new TraceEvidence(trace, link);
        areNamed = named.Count > 0;
        foreach (string name in areNamed ? named : DetectorCatalog.MainNames.Where(Combines))
        {
            Attempt(name, unfed, () => Choose(name));
        }

        RequireSome(chosen.Count, unfed);
    }

    /// <summary>Refuses what no trace could mend.</summary>
    public static Plan Compile(LinkModel link, IEnumerable<string> names) => Plan.Compile(link, RequestFor(names));

    public DecodeResult Run(CancellationToken cancellation)
    {
        var recorder = new TraceRecorder(trace, span.Timeline, link.Scenario.Stream is { IdealReset: true });
        List<TraceDecision> decisions = [];
        List<Remark> leftOut = [.. unfed],
            caveats = [];
        string? Feed(string name)
        {
            // It may need more on this link than its kind does on every link.
            Detector detector = DetectorCatalog.Create(name, link);
            if (evidence.Lack(detector.Needs) is { } lack)
            {
                return lack;
            }

            if (detector.Needs.Output)
            {
                trace.CheckTotal(trace.Layout.Output);
            }

            Message? message = detector.Needs.OtherSymbols ? evidence.Sent.Message : null;
            decisions.AddRange(Decide(detector, recorder.Record(detector, message), cancellation));
            caveats.AddRange(CaveatsOf(detector).Select(caveat => new Remark(name, caveat)));
            return null;
        }

        foreach (string name in chosen)
        {
            cancellation.ThrowIfCancellationRequested();
            Attempt(name, leftOut, () => Feed(name));
        }

        RequireSome(decisions.Count, leftOut);
        string[] notices =
        [
            .. NoticesOfTrace(),
            .. Grouped(leftOut).Select(line => $"left out {line}"),
            .. Grouped(caveats),
        ];
        return new DecodeResult(trace, link.Scenario, decisions, notices);
    }

    private static Request RequestFor(params IEnumerable<string> names) => new(Study.Decode) { Detectors = [.. names] };

    private static IEnumerable<string> Grouped(IEnumerable<Remark> remarks) =>
        remarks
            .GroupBy(remark => remark.Text, remark => remark.Detector)
            .Select(same => $"{string.Join(", ", same)}: {same.Key}");

    private bool Combines(string name) => Combinations.Find(link.Scenario, RequestFor(name)) is null;

    /// <summary>What stops a detector is bad input if it was named, and otherwise leaves it out.</summary>
    /// <param name="name">Of the detector.</param>
    /// <param name="leftOut">Is told why.</param>
    /// <param name="step">Gives what the trace lacks, or null once it is done.</param>
    private void Attempt(string name, List<Remark> leftOut, Func<string?> step)
    {
        string? lack;
        try
        {
            lack = step();
        }
        catch (ScenarioException fault) when (!areNamed && fault.Place is null)
        {
            // One with a place is a fault of a file, whatever the detector.
            lack = fault.Message;
        }

        if (lack is null)
        {
            return;
        }

        if (areNamed)
        {
            throw new ScenarioException(null, $"{name} cannot decode this: {lack}", trace.Rows.Place);
        }

        leftOut.Add(new Remark(name, lack));
    }

    // To make a detector may solve the channel, so one that the trace cannot feed is not made.
    private string? Choose(string name)
    {
        if (evidence.Lack(DetectorCatalog.TraitsOf(name).Needs) is { } lack)
        {
            return lack;
        }

        Compile(link, [name]);
        chosen.Add(name);
        return null;
    }

    private IEnumerable<TraceDecision> Decide(Detector detector, Recording recording, CancellationToken cancellation)
    {
        double[][] series = detector.Series(recording, cancellation);
        int?[] symbols = Symbols(detector, recording, series[0], cancellation);
        double[][] chances = detector is LikelihoodDetector && link.Alphabet.Count > 2 ? series[1..] : [];
        TraceDecision At(double time, int index) =>
            new(
                detector.Name,
                time,
                series[0][index] * detector.Scale,
                symbols[index],
                Array.ConvertAll(chances, chance => chance[index])
            );
        return recording.Times.Select(At).Skip(span.FirstDecision);
    }

    /// <summary>The decision at each time, as an error-rate run makes it.</summary>
    private int?[] Symbols(Detector detector, Recording recording, double[] values, CancellationToken cancellation)
    {
        if (detector is LikelihoodDetector deciding)
        {
            // A stream's times are 0, when nothing is decided, and the end of each slot.
            return link.Slots.IsStream
                ? [null, .. deciding.Verdicts(recording, cancellation).Select(verdict => verdict.Symbol)]
                : [.. values.Select(deciding.Decide)];
        }

        if (LacksThreshold(detector))
        {
            return new int?[values.Length];
        }

        double[] thresholds = Slicer.Thresholds(link.Scenario.Decision.Threshold, detector.Scale, link.Alphabet.Count);
        return [.. values.Select(value => Slicer.Decide(thresholds, value))];
    }

    private bool LacksThreshold(Detector detector) =>
        detector.HasThreshold && link.Scenario.Decision.Threshold.Kind == ThresholdKind.Best;

    private IEnumerable<string> CaveatsOf(Detector detector) =>
        LacksThreshold(detector) ? evidence.Caveats(detector).Append(NoThreshold) : evidence.Caveats(detector);

    private string[] NoticesOfTrace() =>
        trace.Rows.Events is [.., not EventList.End]
            ? [$"{trace.Rows.Place} has no row \"{EventList.End}\", so it may have been cut short"]
            : [];

    private void RequireSome(int count, IEnumerable<Remark> reasons)
    {
        if (count == 0)
        {
            string why = string.Join(". ", Grouped(reasons));
            throw new ScenarioException(null, $"no detector can decode this. {why}", trace.Rows.Place);
        }
    }

    private sealed record Remark(string Detector, string Text);
}
