using MolLink.Simulation;

namespace MolLink.Trials;

/// <summary>Runs blocks of trials in parallel and in order, and keeps what was held back in those it gives.</summary>
internal sealed class TrialBlocks(int threads)
{
    /// <summary>Work that ran ahead and was dropped adds nothing, so this does not depend on the threads.</summary>
    public HeldBackReactions HeldBack { get; } = new();

    public IEnumerable<(TrialRange Range, T Result)> Run<T>(
        IEnumerable<TrialRange> blocks,
        Func<TrialRange, CancellationToken, T> work,
        CancellationToken cancellation
    )
    {
        (TrialRange, (T, string[])) Work(TrialRange range, CancellationToken stop) =>
            (range, HeldBackReactions.During(() => work(range, stop)));

        foreach ((TrialRange range, (T result, string[] held)) in OrderedWork.Map(blocks, Work, threads, cancellation))
        {
            HeldBack.Add(held);
            yield return (range, result);
        }
    }
}
