using MolLink.Detection;
using MolLink.Paper;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Runs streams for an error rate, each as one trial. Threads may share one.</summary>
internal sealed class StreamTrials : IScoredTrials
{
    private const int UsualSymbols = 20_000,
        UsualFilteredSymbols = 2_000,
        FewestUsualStreams = 32,
        FilteredBlock = 2,
        SmallestLaneBlock = 16;

    private readonly StreamLink link;
    private readonly ulong seed;
    private readonly ReceiverRun? whole,
        front;

    public StreamTrials(LinkModel model, ErrorRateOptions options)
    {
        string[] names = ErrorRateChecks.Check(model, options);
        (link, seed) = (new StreamLink(model, options.Method), options.Seed);
        Detectors = [.. names.Select(Create)];
        whole = Detectors.OfType<StreamCircuit>().ToArray() is [_] circuit
            ? link.Receiver(link.Edges, [], circuit)
            : null;
        front = Detectors.OfType<SequenceDetector>().ToArray() is [_] exact
            ? new ReceiverRun(model.FrontEndAlone, [link.Edges[^1]], link.ExpectedArrivals, [], exact)
            : null;
    }

    public Detector[] Detectors { get; }

    public Detector[] Scored => Detectors;

    public int DecisionTimes => 1;

    public string? Engine => (whole ?? front)?.Engine;

    public long UsualTrials =>
        Math.Max(FewestUsualStreams, (front is null ? UsualSymbols : UsualFilteredSymbols) / link.Stream.Slots);

    public int LargestBlock =>
        front is null ? Math.Max(SmallestLaneBlock, TrialRange.BlockFor(4L * link.Stream.Slots)) : FilteredBlock;

    public Func<EyeDiagram>? Eye => Engine is null ? null : () => EyeDiagram.Of(link, seed, CancellationToken.None);

    /// <summary>Refuses what cannot be done on a stream.</summary>
    public static void Check(Scenario scenario, ErrorRateOptions options, string[] detectors)
    {
        if (options.Rare)
        {
            throw StreamChecks.Refusal("the sampling of rare errors");
        }

        StreamLink.Check(options.Method);
        foreach (string name in detectors.Except([CountingLimit.DetectorName, CircuitDetector.DetectorName]))
        {
            if (name != ExactDetector.DetectorName || scenario.Receiver.Network is not null)
            {
                throw new ScenarioException(
                    "run.detectors",
                    $"the detector {name} cannot read this stream; "
                        + "use circuit or limit, or exact with the paper's front-end"
                );
            }

            SequenceDetector.Endings(scenario);
        }
    }

    public Score[] NewScores() => [.. Detectors.Select(detector => new StreamScore(detector, link))];

    public Score[] Run(TrialRange range, CancellationToken cancellation)
    {
        Score[] scores = NewScores();
        TrialId[] scored = TrialId.Of(range, seed, [0]),
            ids =
            [.. scored, .. scores.Any(score => score.Trains) ? TrialId.Of(range, seed, [0], TrialSet.Training) : []];
        SentStream[] sent = [.. ids.Select(id => new SentStream(link, id))];
        RecordingTrial[]? outputs = whole is null ? null : StreamLink.Run(whole, ids, sent, cancellation),
            paths = front is null ? null : StreamLink.Run(front, scored, sent[..scored.Length], cancellation);
        using var stage = Stage.Begin("deciding on the streams");
        for (int i = 0; i < ids.Length; i++)
        {
            stage.Report((double)i / ids.Length);
            bool isScored = i < scored.Length;
            Observation seen = (whole?.Observe(outputs![i]) ?? new Observation(link.Edges)) with
            {
                Stream = sent[i],
                Path = isScored && paths is not null ? ((PathTrial)paths[i]).Path : [],
            };
            foreach (
                (Detector detector, StreamScore score) in Detectors
                    .Zip(scores.Cast<StreamScore>())
                    .Where(pair => isScored || pair.Second.Trains)
            )
            {
                score.Add(ids[i], sent[i].Symbols[0], detector.Courses(seen, cancellation)[0]);
            }
        }

        return scores;
    }

    private Detector Create(string name) =>
        name switch
        {
            CountingLimit.DetectorName => new StreamLimit(link),
            CircuitDetector.DetectorName => new StreamCircuit(
                link.Stream,
                DetectorCatalog.Create([name], link.Model)[0].Scale
            ),
            _ => new SequenceDetector(link, link.Model.Rule.FrontEnd),
        };
}
