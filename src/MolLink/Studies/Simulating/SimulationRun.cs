using MolLink.Channels;
using MolLink.Detection;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Means, standard deviations and sample traces of a link.</summary>
internal sealed class SimulationRun
{
    public const string Vesicles = "vesicles";

    private readonly LinkModel link;
    private readonly SimulationOptions options;
    private readonly TrialRunner runner;
    private readonly int[] symbols;
    private readonly double[] scales;
    private readonly string[] quantities;

    public SimulationRun(LinkModel link, SimulationOptions options)
    {
        Check(link, options);
        (this.link, this.options) = (link, options);
        symbols = options.Symbol is { } only ? [link.Checked(only)] : [.. Enumerable.Range(0, link.Channel.Symbols)];
        Detector[] detectors = DetectorCatalog.Create(options.Detectors ?? [], link);
        scales = [.. detectors.Select(detector => detector.Scale)];
        runner = new TrialRunner(link, options.Method, detectors, link.Receiver.Observables);
        string[] others =
        [
            .. detectors.SelectMany(detector => detector.Estimates.Prepend(detector.Name)),
            .. Walks ? [Vesicles] : Array.Empty<string>(),
        ];
        quantities = [.. link.ObservablesBeside(others).Select(observable => observable.Name), .. others];
    }

    private bool Walks => options.Method == ChannelMethod.Rdme;

    /// <summary>Refuses whatever can be refused without solving the channel, for a symbol or a stream.</summary>
    public static void Check(LinkModel link, SimulationOptions options)
    {
        if (link.Scenario.Stream is not null)
        {
            StreamSimulation.Check(link, options);
            return;
        }

        options.Check();
        CourseTally.CheckTraces(options.Traces, link.Times.Length);
        link.Checked(options.Symbol ?? 0);
        string[] detectors = DetectorCatalog.Check(options.Detectors ?? [], link);
        DetectorCatalog.CheckDesign(detectors, link);
        link.CheckObservablesBeside(options.Method == ChannelMethod.Rdme ? [.. detectors, Vesicles] : detectors);
        link.Channel.CheckRates();
    }

    /// <summary>The run of a single symbol or of a stream, whichever the scenario sends.</summary>
    public static Func<Action<long>?, CancellationToken, SimulationResult> For(
        LinkModel link,
        SimulationOptions options
    ) => link.Scenario.Stream is null ? new SimulationRun(link, options).Run : new StreamSimulation(link, options).Run;

    /// <param name="progress">Is told the trials done so far.</param>
    /// <param name="cancellation">Ends the run with what is done.</param>
    public SimulationResult Run(Action<long>? progress, CancellationToken cancellation)
    {
        Dictionary<int, CourseTally> tallies = NewTallies();
        Dictionary<int, double[]> vesicles = Walks
            ? symbols.ToDictionary(symbol => symbol, _ => new double[((LatticeChannel)link.Channel).Lattice.Count])
            : [];
        long done = 0;
        var work = new TrialBlocks(options.ThreadCount);
        IEnumerable<TrialRange> blocks = new TrialRange(0, options.TrialCount).TaperedBlocks(runner.LargestBlock);
        foreach ((TrialRange range, Block block) in work.Run(blocks, RunBlock, cancellation))
        {
            Array.ForEach(symbols, symbol => tallies[symbol].Add(block.Tallies[symbol]));
            block.Vesicles.ForEach(vesicle => vesicles[vesicle.Symbol][vesicle.Voxel]++);
            done = range.End;
            progress?.Invoke(done);
        }

        TimeCourse[] courses =
            done == 0 ? [] : [.. symbols.SelectMany(symbol => tallies[symbol].Courses(symbol, quantities))];
        return new SimulationResult(
            link.Times,
            courses,
            done,
            done == options.TrialCount ? StopReason.Trials : StopReason.Cancelled,
            runner.Engine
        )
        {
            HeldBack = work.HeldBack.Names,
            Vesicles = vesicles
                .Where(_ => done > 0)
                .ToDictionary(entry => entry.Key, entry => entry.Value.Select(count => count / done).ToArray()),
        };
    }

    private Dictionary<int, CourseTally> NewTallies() =>
        symbols.ToDictionary(
            symbol => symbol,
            _ => new CourseTally(quantities.Length, link.Times.Length, options.Traces)
        );

    private Block RunBlock(TrialRange range, CancellationToken cancellation)
    {
        var block = new Block(NewTallies(), []);
        foreach (
            (TrialId id, double[][] counts, double[][][] courses, var census) in runner.Run(
                TrialId.Of(range, options.Seed, symbols),
                cancellation
            )
        )
        {
            IEnumerable<double[]> ratios = courses.SelectMany(
                (own, detector) => own.Skip(1).Prepend(Array.ConvertAll(own[0], value => value * scales[detector]))
            );
            block
                .Tallies[id.Symbol]
                .Add(id.Index, census is null ? [.. counts, .. ratios] : [.. counts, .. ratios, census.InMedium()]);
            block.Vesicles.AddRange(census?.LastVoxels.Select(voxel => (id.Symbol, voxel)) ?? []);
        }

        return block;
    }

    private sealed record Block(Dictionary<int, CourseTally> Tallies, List<(int Symbol, int Voxel)> Vesicles);
}
