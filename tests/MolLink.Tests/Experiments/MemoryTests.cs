using MolLink.Studies;
using MolLink.Trials;
using static MolLink.Tests.Experiments.Runs;

namespace MolLink.Tests.Experiments;

/// <summary>The heap is the whole process's, so nothing else runs beside these.</summary>
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
[Collection(nameof(MemoryTests))]
public class MemoryTests
{
    // The block under way takes up to 2 MB. Keeping as little as one double for each trial would pass this.
    private const long Trials = 400_000,
        Allowed = 2 * Trials * sizeof(double);

    private static Link Brief => QuickLink("decision.until=0.01s decision.threshold=best");

    [Fact]
    public void An_error_rate_run_keeps_nothing_for_each_trial()
    {
        using var stop = new CancellationTokenSource();
        List<long> heap = [];
        var watcher = new Watcher(result =>
        {
            if (heap.Count == 0 || result.Trials >= Trials)
            {
                heap.Add(GC.GetTotalMemory(forceFullCollection: true));
            }

            if (result.Trials >= Trials)
            {
                stop.Cancel();
            }
        });
        Brief.ErrorRates(new() { Trials = 1000 * Trials, Threads = 1 }, watcher, stop.Token);
        Assert.InRange(heap[1] - heap[0], long.MinValue, Allowed);
    }

    [Fact]
    public void A_simulation_keeps_nothing_for_each_trial()
    {
        List<long> heap = [];
        new SimulationRun(
            Brief.Model(Token),
            new()
            {
                Trials = Trials,
                Threads = 1,
                Traces = 5,
            }
        ).Run(
            done =>
                heap.AddRange(heap.Count == 0 || done == Trials ? [GC.GetTotalMemory(forceFullCollection: true)] : []),
            Token
        );
        Assert.InRange(heap[1] - heap[0], long.MinValue, Allowed);
    }

    [Fact]
    public void Work_runs_only_a_few_blocks_ahead_of_its_reader()
    {
        int begun = 0,
            read = 0;
        IEnumerable<TrialRange> blocks = new TrialRange(0, Limits.Trials)
            .Blocks(1024)
            .Select(block => (block, begun++).block);
        foreach (long count in OrderedWork.Map(blocks, (block, _) => block.Count, threads: 2, Token).Take(500))
        {
            Assert.InRange(count, 1, 1024);
            Assert.InRange(begun - read++, 1, 6);
        }

        Assert.Equal(500, read);
    }
}
