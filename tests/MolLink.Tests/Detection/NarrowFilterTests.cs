using System.Numerics;
using MolLink.Detection;
using MolLink.Paper;
using static System.FormattableString;
using static MolLink.Tests.Detection.Paths;

namespace MolLink.Tests.Detection;

/// <summary>
/// .NET runs 512-bit vectors on any processor, if slowly, so these compare the two forms wherever they run.
/// </summary>
public sealed class NarrowFilterTests
{
    private const int FirstInDoublePrecision = 2;

    [Fact]
    public void Narrow_vectors_give_the_same_bits_on_the_paper_link() =>
        Assert.True(Compare<float>(FrontEnd("paper", "decision.until=300s"), rung: 0, trial: 0));

    [Fact]
    public void Narrow_vectors_give_the_same_bits_on_random_front_ends()
    {
        var random = new Random(12_026);
        double Between(double low, double high) => Math.Round(low * Math.Pow(high / low, random.NextDouble()), 4);
        HashSet<bool> sawModes = [];
        for (int trial = 0; trial < 24; trial++)
        {
            double degradation = Between(0.1, 1),
                level = Between(1, 150);
            Link link = FrontEnd(
                "one-voxel",
                Invariant($"transmitter.release=[{level * degradation / 3}/s,{level * degradation}/s] ")
                    + Invariant($"receiver.degradation={degradation}/s design.levels=[{level / 3},{level}] ")
                    + Invariant($"design.H_M0={Between(100, 30_000)}nM circuit.X_T={(int)Between(2, 100)} ")
                    + Invariant($"receiver.bound_degradation={(trial % 4 == 0 ? degradation : 0)}/s ")
                    + "decision.until=20s"
            );
            sawModes.Add(Compare<float>(link, rung: 0, trial));
            Compare<double>(link, FirstInDoublePrecision, trial);
        }

        Assert.Equal(2, sawModes.Count);
    }

    /// <summary>
    /// Holds the two to each other at every jump, and tells whether they ever kept only the slow modes.
    /// </summary>
    private static bool Compare<T>(Link link, int rung, int trial)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        FilterPlan plan = ExactDetector.PlanFor(
            link.Model(Token).Rule.FrontEnd,
            link.Model(Token).Channel.Rate(1),
            rung
        );
        using StateFilter<T> wide = new(plan with { IsNarrow = false }),
            narrow = new(plan with { IsNarrow = true });
        bool sawModes = false;
        foreach (Jump jump in link.Path(1, trial).Path)
        {
            foreach (StateFilter<T> filter in new[] { wide, narrow })
            {
                filter.AdvanceTo(jump.Time, Token);
                filter.Observe(jump.IsUp);
            }

            Assert.Equal(
                (wide.LogLikelihood, wide.MeanXK, wide.Forgetting, wide.KeepsModes),
                (narrow.LogLikelihood, narrow.MeanXK, narrow.Forgetting, narrow.KeepsModes)
            );
            sawModes |= narrow.KeepsModes;
        }

        return sawModes;
    }
}
