using MolLink.Detection;
using MolLink.Paper;
using MolLink.Signals;
using static System.FormattableString;

namespace MolLink.Studies;

/// <summary>Shows a recorded trace to the detectors that it can feed.</summary>
internal sealed class DecodeRun
{
    private readonly RecordedTrace trace;
    private readonly TraceEvidence evidence;
    private readonly LinkModel link;
    private readonly double[] times;
    private readonly bool areNamed;
    private readonly List<Detector> detectors = [];
    private readonly List<(string Detector, string Reason)> unfed = [];

    /// <summary>Checks the trace against the scenario, and against the detectors if they are named.</summary>
    public DecodeRun(LinkModel model, RecordedTrace trace, IEnumerable<string>? names)
    {
        string[] named = Check(model, trace, names);
        (this.trace, evidence) = (trace, new TraceEvidence(trace, model.Scenario.Receiver.BackEnd));
        (double start, double end, Decision decision) = (trace.Times[0], trace.Times[^1], model.Scenario.Decision);
        link =
            end <= decision.Until
                ? model
                : model.With(model.Scenario with { Decision = decision with { Until = end } }, model.Cancellation);
        times =
        [
            .. model.Times.Concat(link.Times).Where(time => time >= start && time < end).Append(end).Distinct().Order(),
        ];
        areNamed = named.Length > 0;
        foreach (
            string name in areNamed
                ? named
                : DetectorCatalog.Names.Where(name =>
                    !name.StartsWith(KappaDetector.DetectorName + "-", StringComparison.Ordinal)
                )
        )
        {
            Choose(name);
        }

        RequireSome(detectors.Count, unfed);
    }

    /// <summary>Refuses whatever can be refused without solving the channel, and gives the names checked.</summary>
    public static string[] Check(LinkModel model, RecordedTrace trace, IEnumerable<string>? names)
    {
        model.RequireEvenBinary("decode");
        Scenario scenario = Decodable(model.Scenario);
        (double end, double every) = (trace.Times[^1], scenario.Decision.Every);
        if (end / every >= Limits.OutputTimes)
        {
            throw new ScenarioException(
                "decision.every",
                Invariant($"{trace.Place} ends at {end} s, and every {every} s until then passes the limit of ")
                    + Invariant($"{Limits.OutputTimes:N0} output times; ")
                    + "raise decision.every, or count time from the symbol's start"
            );
        }

        AtMost(trace, "X*", trace.Active, model.Rule.XT);
        string[] named = DetectorCatalog.Check(names ?? []);
        var evidence = new TraceEvidence(trace, scenario.Receiver.BackEnd);
        foreach (string name in named)
        {
            if (LackByName(name, scenario, evidence) is { } lack)
            {
                throw Unfed(trace, name, lack);
            }
        }

        return named;
    }

    /// <summary>The scenario, unless its receiver is the user's own.</summary>
    public static Scenario Decodable(Scenario scenario) =>
        scenario.Receiver.Network is null
            ? scenario
            : throw new ScenarioException(
                "receiver",
                "decode reads a trace of X* in the paper's circuit, and the scenario has a receiver of its own, whose decision is its output against the threshold"
            );

    public DecodeResult Run(CancellationToken cancellation)
    {
        List<TraceDecision> decisions = [];
        List<(string Detector, string Reason)> left = [.. unfed],
            caveats = [];
        Threshold threshold = link.Scenario.Decision.Threshold;
        foreach (Detector detector in detectors)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                Recording recording = evidence.Record(detector, new Timeline(times, link.Slots));
                double[] values = detector.Series(recording, cancellation)[0];
                double? level =
                    !detector.HasThreshold ? 0
                    : threshold.Kind == ThresholdKind.Best ? null
                    : ThresholdScore.InUnitsOf(detector, threshold);
                decisions.AddRange(times.Zip(values, (time, value) => new TraceDecision(
                            detector.Name,
                            time,
                            value * detector.Scale,
                            level is null ? null
                                : value > level ? 1
                                : 0
                        )));
                caveats.AddRange(evidence.Caveats(detector).Select(caveat => (detector.Name, caveat)));
                if (level is null)
                {
                    caveats.Add(
                        (
                            detector.Name,
                            "no decision, as one trace cannot choose the best threshold; set decision.threshold to the one that ber gives"
                        )
                    );
                }
            }
            catch (ScenarioException fault) when (!areNamed)
            {
                left.Add((detector.Name, fault.Reason));
            }
        }

        RequireSome(decisions.Count, left);
        string[] cut = trace.Events is [.., not EventList.End]
            ? [$"{trace.Place} has no row \"{EventList.End}\", so it may have been cut short"]
            : [];
        return new DecodeResult(
            trace,
            decisions,
            [.. cut, .. Grouped(left).Select(line => $"left out {line}"), .. Grouped(caveats)]
        );
    }

    private static IEnumerable<string> Grouped(IEnumerable<(string Detector, string Reason)> notes) =>
        notes
            .GroupBy(note => note.Reason, note => note.Detector)
            .Select(same => $"{string.Join(", ", same)}: {same.Key}");

    private static string? LackByName(string name, Scenario scenario, TraceEvidence evidence) =>
        name == CircuitDetector.DetectorName && !scenario.Receiver.BackEnd
            ? "the scenario's receiver has no back-end, and so no J*"
            : evidence.Lack(DetectorCatalog.TraitsOf(name).Needs);

    private static ScenarioException Unfed(RecordedTrace trace, string name, string lack) =>
        new(null, $"{name} cannot decode this: {lack}", trace.Place);

    private void Choose(string name)
    {
        // To make a detector may solve the channel, so one that the trace cannot feed is not made.
        string? lack = LackByName(name, link.Scenario, evidence);
        Detector? detector = lack is null ? DetectorCatalog.Create(name, link) : null;
        if ((lack ?? evidence.Lack(detector!.Needs)) is { } reason)
        {
            unfed.Add(areNamed ? throw Unfed(trace, name, reason) : (name, reason));
            return;
        }

        if (detector!.CountsMolecules)
        {
            AtMost(trace, "J*", trace.Output!, link.Rule.BackEnd.JT);
        }

        detectors.Add(detector);
    }

    private void RequireSome(int count, IEnumerable<(string Detector, string Reason)> reasons)
    {
        if (count == 0)
        {
            throw new ScenarioException(
                null,
                $"no detector can decode this. {string.Join(". ", Grouped(reasons))}",
                trace.Place
            );
        }
    }

    private static void AtMost(RecordedTrace trace, string name, double[] counts, double total)
    {
        if (Array.FindIndex(counts, count => count > total) is >= 0 and var row)
        {
            throw new ScenarioException(
                null,
                Invariant(
                    $"{name} is {counts[row]}, and the scenario's receiver has only {total} molecules of {name[0]}"
                ),
                Invariant($"{trace.Place}:{trace.LineOf(row)}")
            );
        }
    }
}
