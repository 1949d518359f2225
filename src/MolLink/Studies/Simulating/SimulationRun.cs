using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Detection;
using MolLink.Signals;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Means, standard deviations and sample traces of a link.</summary>
internal sealed class SimulationRun
{
    /// <summary>
    /// Quantities beside the receiver's: the vesicles that are walked, and a stream's symbol at each time.
    /// </summary>
    public const string Vesicles = "vesicles",
        Sent = "sent";

    /// <summary>Stands for a stream where a result names its symbol.</summary>
    public const int NoSymbol = -1;

    private readonly Plan plan;
    private readonly SimulationOptions options;
    private readonly Detector[] detectors;
    private readonly Recorder recorder;
    private readonly string[] quantities;

    // The slot of each output time.
    private readonly int[] slots;

    /// <summary>Solves the channel.</summary>
    public SimulationRun(LinkModel link, SimulationOptions options)
    {
        (plan, this.options) = (Compile(link, options), options);
        detectors = plan.CreateDetectors();
        string[] first = IsStream ? [Sent] : [];
        string[] last =
        [
            .. detectors.SelectMany(detector => detector.Estimates.Prepend(detector.Name)),
            .. Walks ? [Vesicles] : Array.Empty<string>(),
        ];
        TrialSetup setup = plan.Setup;
        IReadOnlyList<Observable> observables = link.ObservablesBeside([.. first, .. last]);
        quantities = [.. first, .. observables.Select(observable => observable.Name), .. last];
        recorder = new Recorder(setup, plan.Timeline, detectors, observables);
        slots = Array.ConvertAll(Times, link.Slots.At);
    }

    private double[] Times => plan.Timeline.Times;

    private bool IsStream => plan.Link.Slots.IsStream;

    private bool Walks => options.Method == ChannelMethod.Rdme;

    /// <summary>Refuses whatever can be refused without solving the channel.</summary>
    public static Plan Compile(LinkModel link, SimulationOptions options)
    {
        options.Check();
        var request = new Request(Study.Simulate)
        {
            Detectors = options.Detectors ?? [],
            Method = options.Method,
            Symbol = options.Symbol,
        };
        var plan = Plan.Compile(link, request);
        SeriesTally.CheckTraces(options.Traces, plan.Timeline.Times.Length);
        link.CheckObservablesBeside([
            .. plan.Request.Detectors,
            .. options.Method == ChannelMethod.Rdme ? [Vesicles] : Array.Empty<string>(),
            .. link.Slots.IsStream ? [Sent] : Array.Empty<string>(),
        ]);
        return plan;
    }

    /// <summary>What a result calls the trials of a <see cref="TrialId.Symbol"/>.</summary>
    public static int LabelOf(int trialSymbol, Slots slots) => slots.IsStream ? NoSymbol : trialSymbol;

    /// <param name="progress">Is told the trials done so far.</param>
    /// <param name="cancellation">Ends the run with what is done.</param>
    public SimulationResult Run(Action<long>? progress, CancellationToken cancellation)
    {
        Dictionary<int, SeriesTally> tallies = NewTallies();
        Dictionary<int, double[]> vesicles = Walks
            ? plan.TrialSymbols.ToDictionary(
                symbol => symbol,
                _ => new double[((LatticeChannel)plan.Link.Channel).Lattice.Count]
            )
            : [];
        long done = 0;
        var work = new TrialBlocks(options.ThreadCount);
        IEnumerable<TrialRange> blocks = new TrialRange(0, options.TrialCount).TaperedBlocks(recorder.LargestBlock);
        foreach ((TrialRange range, Block block) in work.Run(blocks, RunBlock, cancellation))
        {
            Array.ForEach(plan.TrialSymbols, symbol => tallies[symbol].Add(block.Tallies[symbol]));
            block.Vesicles.ForEach(vesicle => vesicles[vesicle.Symbol][vesicle.Voxel]++);
            done = range.End;
            progress?.Invoke(done);
        }

        int Label(int symbol) => LabelOf(symbol, plan.Link.Slots);
        int[] finished = done == 0 ? [] : plan.TrialSymbols;
        TimeCourse[] courses = [.. finished.SelectMany(symbol => tallies[symbol].Courses(Label(symbol), quantities))];
        StopReason stop = done == options.TrialCount ? StopReason.Trials : StopReason.Cancelled;
        return new SimulationResult(Times, courses, done, stop, recorder.Engine!)
        {
            HeldBack = work.HeldBack.Names,
            Vesicles = finished
                .Where(vesicles.ContainsKey)
                .ToDictionary(Label, symbol => Array.ConvertAll(vesicles[symbol], count => count / done)),
        };
    }

    private Dictionary<int, SeriesTally> NewTallies() =>
        plan.TrialSymbols.ToDictionary(
            symbol => symbol,
            _ => new SeriesTally(quantities.Length, Times.Length, options.Traces)
        );

    private Block RunBlock(TrialRange range, CancellationToken cancellation)
    {
        var block = new Block(NewTallies(), []);
        foreach (RecordedTrial trial in recorder.Run(TrialId.Of(range, options.Seed, plan.TrialSymbols), cancellation))
        {
            TrialId id = trial.Sent.Id;
            block.Tallies[id.Symbol].Add(id.Index, [.. SeriesOf(trial, cancellation)]);
            block.Vesicles.AddRange(trial.Sent.Vesicles?.LastVoxels.Select(voxel => (id.Symbol, voxel)) ?? []);
        }

        return block;
    }

    /// <summary>In the order of the quantities.</summary>
    private List<double[]> SeriesOf(RecordedTrial trial, CancellationToken cancellation)
    {
        List<double[]> all = [];
        if (IsStream)
        {
            all.Add(Array.ConvertAll(slots, slot => (double)trial.Sent.Message.Own[slot]));
        }

        all.AddRange(trial.Counts);
        foreach ((Detector detector, Recording? recording) in detectors.Zip(trial.Recordings))
        {
            double[][] series = detector.Series(recording!, cancellation);
            all.Add(Array.ConvertAll(series[0], value => value * detector.Scale));
            all.AddRange(series.Skip(1));
        }

        if (trial.Sent.Vesicles is { } vesicles)
        {
            all.Add(vesicles.InMedium());
        }

        return all;
    }

    private sealed record Block(Dictionary<int, SeriesTally> Tallies, List<(int Symbol, int Voxel)> Vesicles);
}
