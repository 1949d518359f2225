using MolLink.Simulation;
using MolLink.Trials;

namespace MolLink.Studies;

/// <summary>Draws the trials of one side of a boundary from a mixture of tilts. Threads may share one.</summary>
/// <param name="bench">Of the boundary.</param>
/// <param name="side">Which.</param>
/// <param name="tiltsFor">Those for the errors of a slot.</param>
internal sealed class SideSampler(TuningBench bench, int side, Func<int, IEnumerable<Tilt>> tiltsFor)
{
    // Only paths that score the same slot can share lanes.
    private const int PathsAtOnce = 512,
        StreamPathsAtOnce = 4096;

    private readonly RareTask task = bench.Task;

    /// <summary>The most that a slot has.</summary>
    public int Tilts { get; } =
        Enumerable.Range(0, bench.Task.Slots.Count).Max(slot => new TiltMixture(tiltsFor(slot)).Tilts.Length);

    public double LargestWeight =>
        (Tilts == 0 ? 1 : 1 / TiltMixture.PlainShare) * task.Messages.LargestWeight * bench.WeightOf(side);

    /// <summary>The paths of each trial, in order.</summary>
    public IEnumerable<TiltedTrial[]> Run(IEnumerable<TrialId> ids, int paths, CancellationToken cancellation) =>
        ids.SelectMany(id => Enumerable.Range(0, paths).Select(path => id with { Index = (id.Index * paths) + path }))
            .Chunk(task.Slots.IsStream ? StreamPathsAtOnce : PathsAtOnce)
            .SelectMany(block => Run(block, cancellation))
            .Chunk(paths);

    private TiltedTrial[] Run(TrialId[] ids, CancellationToken cancellation)
    {
        var paths = new TiltedTrial[ids.Length];
        IEnumerable<IGrouping<(int Slot, double Weight), int>> bySlot = Enumerable
            .Range(0, ids.Length)
            .GroupBy(index => task.Messages.DrawSlot(ids[index], bench.SymbolOf(side)));
        foreach (IGrouping<(int Slot, double Weight), int> same in bySlot)
        {
            TiltRequest request = RequestFor(same.Key.Slot) with { SlotWeight = same.Key.Weight };
            Tilt? TiltOf(TrialId id) => request.Mixture.Pick(new RandomStream(id.MixtureKey).Uniform());
            TiltedTrial[] done = new TiltedLink(bench, side, request).Run(
                same.Select(index => (ids[index], TiltOf(ids[index]))),
                cancellation
            );
            foreach ((int index, TiltedTrial path) in same.Zip(done))
            {
                paths[index] = path;
            }
        }

        return paths;
    }

    private TiltRequest RequestFor(int slot)
    {
        double[] times = task.Slots.IsStream ? [task.Slots.Edges[slot + 1]] : task.Times;
        var mixture = new TiltMixture(tiltsFor(slot));
        double[] grid = mixture.Tilts.Length == 0 ? bench.Coarsest(times) : bench.Grid.For(times, mixture.Tilts);
        return new TiltRequest(grid, times, mixture.Tilts, mixture);
    }
}
