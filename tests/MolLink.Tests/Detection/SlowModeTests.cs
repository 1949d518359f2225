using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MolLink.Channels;
using MolLink.Detection;
using MolLink.Paper;
using static System.FormattableString;
using static MolLink.Tests.Detection.Paths;

namespace MolLink.Tests.Detection;

public sealed class SlowModeTests
{
    private const int FirstInDoublePrecision = 2,
        FrontEnds = 40;

    [Theory]
    [InlineData(40, 22, 0.0266, 8)]
    [InlineData(100, 60, 0.02, 8)]
    [InlineData(6, 200, 0.03, 8)]
    [InlineData(40, 30, 0.03, 0)]
    [InlineData(3, 60, 0.1, 8)]
    [InlineData(0, 60, 0.1, 8)]
    public void The_shapes_are_those_that_a_general_eigensolver_finds(int n, int inactive, double binding, double d0)
    {
        var x = new FrontEnd(Omega: 1, XT: inactive, A0: binding, D0: d0, G0: 8, GMinus: 1, Degradation: 0);
        int rows = Math.Min(n, inactive) + 1,
            kept = Math.Min(SlowModes.Kept, rows);
        double Binds(int xk) => binding * (n - xk) * (inactive - xk);
        Evd<double> all = Matrix<double>
            .Build.Dense(rows, rows, (to, from) => (to - from) switch
                {
                    1 => Binds(from),
                    -1 => d0 * from,
                    0 => -Binds(from) - ((d0 + x.G0) * from),
                    _ => 0,
                })
            .Evd();
        int[] slowest = [.. Enumerable.Range(0, rows).OrderByDescending(mode => all.EigenValues[mode].Real).Take(kept)];
        Matrix<double> modes = Matrix<double>.Build.DenseOfColumnVectors(slowest.Select(all.EigenVectors.Column));
        Matrix<double> expected = modes * modes.SubMatrix(0, kept, 0, kept).Inverse();

        var found = SlowModes.Of(x, n, inactive);

        Assert.True(SlowModes.AreApart(x, n, inactive));
        Assert.Equal(kept, found.Shapes.Length);
        Assert.All(found.Shapes.Index(), shape =>
            AssertClose(expected.Column(shape.Index), shape.Item, 1e-6 * expected.Column(shape.Index).AbsoluteMaximum())
        );
        Assert.InRange(-all.EigenValues[slowest[^1]].Real, -1e-9, found.Fastest * (1 + 1e-9));
    }

    [Fact]
    public void The_paper_is_filtered_by_its_modes_nearly_throughout()
    {
        List<bool> inModes = Follow("paper", "decision.until=300s", trial: 0);

        Assert.InRange(inModes.Count(folded => folded), 0.9 * inModes.Count, inModes.Count);
    }

    [Fact]
    public void A_burst_that_binds_much_leaves_the_modes_and_comes_back()
    {
        List<bool> inModes = Follow(
            "one-voxel",
            "transmitter.release=[1/s,15/s] receiver.degradation=0.04/s design.levels=[12,40] "
                + "transmitter.duration=40s decision.until=100s",
            trial: 0
        );

        Assert.Equal(
            [false, true, false, true],
            inModes.Where((folded, jump) => jump == 0 || folded != inModes[jump - 1]).Take(4)
        );
    }

    [Fact]
    public void A_run_of_upward_jumps_finds_little_left_of_the_dropped_modes()
    {
        // Six jumps within 0.12 s, as the filter leaves the modes, magnify what they had lost: an allowance of 1e-3
        // moves L by 0.008.
        Link link = FrontEnd(
            "one-voxel",
            "transmitter.release=[1.5640/s,3.4742/s] receiver.degradation=0.0901/s "
                + "design.levels=[17.3589,38.5594] design.H_M0=322.7165nM design.gamma=2.046 "
                + "circuit.X_T=7 circuit.g0=11.8213/s circuit.d0=6.4255/s medium.start=steady "
                + "decision.until=60s decision.every=2s"
        );
        ExactDetector exact = link.Detector<ExactDetector>("exact");
        Recording seen = link.Path(1, 1299);

        AssertClose(exact.SeriesAt(FirstInDoublePrecision, seen, Token)[0], exact.Series(seen, Token)[0], 2e-3);
    }

    [Fact]
    public void Random_front_ends_agree_with_the_filter_over_every_state()
    {
        var random = new Random(20_240_520);
        double Between(double low, double high) => Math.Round(low * Math.Pow(high / low, random.NextDouble()), 4);
        int folded = 0;
        for (int trial = 0; trial < FrontEnds; trial++)
        {
            double degradation = Between(0.03, 1),
                level = Between(3, 120);
            string settings =
                Invariant($"transmitter.release=[{level * degradation / 3}/s,{level * degradation}/s] ")
                + Invariant($"receiver.degradation={degradation}/s design.levels=[{level / 3},{level}] ")
                + Invariant($"design.H_M0={Between(300, 30_000)}nM design.gamma={Between(2, 200)} ")
                + Invariant($"circuit.X_T={(int)Between(2, 200)} circuit.g0={Between(2, 16)}/s ")
                + Invariant($"circuit.d0={(trial % 4 == 0 ? 0 : Between(1, 30))}/s ")
                + (trial % 3) switch
                {
                    0 => "medium.start=steady",
                    1 => "transmitter.duration=15s",
                    _ => "",
                };
            folded += Follow("one-voxel", $"{settings} decision.until=40s", trial).Contains(true) ? 1 : 0;
        }

        Assert.InRange(folded, FrontEnds / 3, FrontEnds);
    }

    /// <summary>
    /// Holds the usual filter to one in double precision over every state, and tells at each jump whether it kept only
    /// the modes.
    /// </summary>
    private static List<bool> Follow(string scenario, string settings, int trial)
    {
        Link link = FrontEnd(scenario, settings);
        (FrontEnd x, ArrivalRate rate) = (link.Model(Token).Rule.FrontEnd, link.Model(Token).Channel.Rate(1));
        using var usual = new StateFilter<float>(ExactDetector.PlanFor(x, rate, 0));
        using var careful = new StateFilter<double>(ExactDetector.PlanFor(x, rate, FirstInDoublePrecision));
        List<bool> inModes = [];
        foreach (Jump jump in link.Path(1, trial).Path)
        {
            foreach (IPathFilter filter in new IPathFilter[] { usual, careful })
            {
                filter.AdvanceTo(jump.Time, Token);
                filter.Observe(jump.IsUp);
            }

            (double inLikelihood, double inMean) = (
                usual.LogLikelihood - careful.LogLikelihood,
                usual.MeanXK - careful.MeanXK
            );
            Assert.True(
                Math.Abs(inLikelihood) <= 2e-3 && Math.Abs(inMean) <= 1e-3,
                Invariant($"{settings}: off by {inLikelihood} and {inMean} at {jump.Time} s")
            );
            inModes.Add(usual.KeepsModes);
        }

        Assert.False(careful.KeepsModes);
        return inModes;
    }
}
