using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Draws one symbol's trials from a mixture of tilts. Threads may share one.</summary>
internal sealed class SymbolSampler
{
    private const int PathsAtOnce = 512;

    private readonly TiltedLink link;
    private readonly TiltMixture mixture;

    public SymbolSampler(TuningBench bench, int symbol, IEnumerable<Tilt> tilts)
    {
        double[] times = bench.Times;
        mixture = new TiltMixture(tilts);
        double[] grid =
            mixture.Tilts.Length == 0 ? [.. times.Prepend(0).Distinct()] : bench.Grid.For(times, mixture.Tilts);
        link = new TiltedLink(bench.Kinds, bench.RateOf(symbol), new TiltRequest(grid, times, mixture.Tilts, mixture));
    }

    public int Tilts => mixture.Tilts.Length;

    public double LargestWeight => mixture.Tilts.Length == 0 ? 1 : 1 / TiltMixture.PlainShare;

    /// <summary>The paths of each trial, in order.</summary>
    public IEnumerable<TiltedTrial[]> Run(IEnumerable<TrialId> ids, int paths, CancellationToken cancellation) =>
        ids.SelectMany(id => Enumerable.Range(0, paths).Select(path => id with { Index = (id.Index * paths) + path }))
            .Select(id => (id, mixture.Pick(new RandomStream(id.MixtureKey).Uniform())))
            .Chunk(PathsAtOnce)
            .SelectMany(block => link.Run(block, cancellation))
            .Chunk(paths);
}
