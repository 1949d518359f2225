using MolLink.Trials;

namespace MolLink.Tests.Experiments;

public sealed class BlockTests
{
    [Fact]
    public void Blocks_hold_every_trial_once()
    {
        var random = new Random(1);
        for (int round = 0; round < 200; round++)
        {
            (long start, int largest) = (random.Next(2) * random.Next(20_000), 1 << random.Next(2, 11));
            var range = new TrialRange(start, start + random.Next(1, 20_000));
            foreach (
                TrialRange[] blocks in new[] { range.Blocks(largest).ToArray(), [.. range.TaperedBlocks(largest)] }
            )
            {
                Assert.Equal(
                    [range.Start, .. blocks.Select(block => block.End)],
                    [.. blocks.Select(block => block.Start), range.End]
                );
                Assert.All(blocks, block => Assert.InRange(block.Count, 1, largest));
            }
        }
    }

    [Theory]
    [InlineData(9_216)]
    [InlineData(10_000)]
    [InlineData(17_408)]
    public void Two_threads_end_within_the_smallest_block_of_each_other(long trials)
    {
        long[] loads = [0, 0];
        foreach (TrialRange block in new TrialRange(0, trials).TaperedBlocks(1024))
        {
            loads[loads[0] <= loads[1] ? 0 : 1] += block.Count;
        }

        Assert.InRange(loads.Max() - loads.Min(), 0, 64);
    }
}
