using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MolLink.Chemistry;
using MolLink.Simulation;
using MolLink.Simulation.Wide;

namespace MolLink.Tests.Simulation;

public class DrawTests
{
    private static readonly KernelShape Shape = KernelShape.For(KernelShape.MostLanes, sizeof(float), reactions: 4);

    [Fact]
    public void The_single_precision_logarithm_is_right_to_3e_minus_7()
    {
        // Every number from 1/8 to 1/2, which covers each mantissa twice, and every 61st down to the smallest draw;
        // with either sign.
        int smallest = BitConverter.SingleToInt32Bits(MathF.ScaleB(1, -33)),
            eighth = BitConverter.SingleToInt32Bits(0.125f),
            half = BitConverter.SingleToInt32Bits(0.5f);
        int[] bits = [.. Enumerable.Range(eighth, half - eighth + 1), .. Enumerable.Sequence(smallest, eighth, 61)];
        Span<float> inputs = MemoryMarshal.Cast<int, float>(bits.AsSpan());
        Assert.InRange(WorstLogError<float>(inputs), 0, 3e-7);
        foreach (ref float input in inputs)
        {
            input = -input;
        }

        Assert.InRange(WorstLogError<float>(inputs), 0, 3e-7);
    }

    [Fact]
    public void The_double_precision_logarithm_is_right_to_1e_minus_15()
    {
        var random = new RandomStream(new RandomKey(1, 0));
        IEnumerable<double> small = Enumerable.Range(0, 1_000_000).Select(_ => double.Exp2(-53 * random.Uniform()));
        Assert.InRange(WorstLogError<double>([.. small.SelectMany(x => new[] { x, 1 - x })]), 0, 1e-15);
    }

    [Fact]
    public void A_single_precision_wait_keeps_all_32_bits_of_its_draw()
    {
        var memory = new AlignedMemory(Shape.Groups * Shape.Bytes);
        var kernel = new Kernel(Shape, singlePrecision: true, (_, code) =>
        {
            code.Store(0, new WideRandom(code).FromBits(code.Slot(0), code.Slot(0)).Exponential);
            return code.Slot(0);
        });
        foreach (
            int draw in Enumerable
                .Sequence(0, int.MaxValue, 100_003)
                .SelectMany((spread, i) => new[] { spread, i, int.MaxValue - i, ~spread, ~i, int.MinValue + i })
        )
        {
            memory.As<int>()[0] = draw;
            kernel.Run(memory);
            Assert.InRange(memory.As<float>()[0] / -Math.Log(Math.ScaleB((uint)draw + 0.5, -32)), 1 - 5e-7, 1 + 5e-7);
        }
    }

    [Fact]
    public void The_kernels_smallest_and_largest_draws_give_a_reaction_and_a_finite_time()
    {
        AssertExtremeDraws<float>();
        AssertExtremeDraws<double>();
    }

    [Theory]
    [InlineData(ulong.MinValue, 1)]
    [InlineData(ulong.MaxValue, 3)]
    public void The_scalar_smallest_and_largest_draws_give_a_reaction_and_a_finite_time(ulong bits, int reaction)
    {
        var tree = new PropensityTree(6);
        tree.Set(1, 0.1);
        tree.Set(3, 0.7);
        Assert.Equal(reaction, tree.Pick(RandomStream.ToUniform(bits)));
        Assert.InRange(-Math.Log(RandomStream.ToUniform(bits)), double.Epsilon, 37);
    }

    [Theory]
    [EveryEngine]
    public void Neighbouring_seeds_have_no_trial_in_common(Engine engine)
    {
        SimulationPlan plan = new NetworkBuilder().Start("A", 4).React(["A"], [], 1).Until(100).WatchingAll();
        LoggedTrial[] first = engine.Run(plan, 5000, seed: 7),
            second = engine.Run(plan, 5000, seed: 8);
        Assert.Equal(10_000, first.Concat(second).DistinctBy(trial => string.Join(' ', trial.Bits)).Count());
        Statistics.AssertMean(0, first.Zip(second, (a, b) => (a.Events[0].Time - 0.25) * (b.Events[0].Time - 0.25)));
        Statistics.AssertMean(
            0,
            first.Zip(first.Skip(1), (a, b) => (a.Events[0].Time - 0.25) * (b.Events[0].Time - 0.25))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WorstLogError<T>(ReadOnlySpan<T> inputs)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int width = Shape.Groups * Shape.Bytes / Unsafe.SizeOf<T>();
        var memory = new AlignedMemory(Shape.Groups * Shape.Bytes);
        var kernel = new Kernel(Shape, typeof(T) == typeof(float), (_, code) =>
        {
            code.Store(
                0,
                code.SinglePrecision
                    ? new WideRandom(code).MinusLogOfCentred(code.Slot(0))
                    : new WideRandom(code).MinusLog(code.Slot(0))
            );
            return code.Slot(0);
        });
        double worst = 0;
        for (int first = 0; first < inputs.Length; first += width)
        {
            ReadOnlySpan<T> chunk = inputs.Slice(first, Math.Min(width, inputs.Length - first));
            Span<T> lanes = memory.As<T>();
            chunk.CopyTo(lanes);
            kernel.Run(memory);
            for (int lane = 0; lane < chunk.Length; lane++)
            {
                double x = double.CreateTruncating(chunk[lane]),
                    exact = x < 0 ? -MathNet.Numerics.SpecialFunctions.Log1p(x) : -Math.Log(x);
                worst = Math.Max(
                    worst,
                    Math.Abs(double.CreateTruncating(lanes[lane]) - exact) / Math.Max(exact, 1e-300)
                );
            }
        }

        return worst;
    }

    private static void AssertExtremeDraws<T>()
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // Only the middle two reactions can fire.
        bool single = typeof(T) == typeof(float);
        SimulationPlan plan = new NetworkBuilder()
            .React(["A"], [], 1e-3)
            .React([], ["B"], 0.1)
            .React([], ["B"], 0.7)
            .React(["A"], [], 1e3)
            .Until(1)
            .WatchingAll();
        var layout = new KernelLayout(single ? plan : plan with { Integrands = [1e-60] });
        Assert.Equal(single, layout.SinglePrecision);
        ulong largest = single ? uint.MaxValue : ulong.MaxValue;
        foreach (
            (ulong first, ulong bits, int reaction) in new[]
            {
                0UL,
                largest / 2,
                (largest / 2) + 1,
                largest,
            }.SelectMany(first => new[] { (first, 0UL, 1), (first, largest, 2) })
        )
        {
            var memory = new AlignedMemory(layout.Slots * Shape.Groups * Shape.Bytes);
            new Kernel(Shape, single, (il, code) =>
            {
                (Vec exponential, Vec uniform) = new WideRandom(code).FromBits(code.Bits(first), code.Bits(bits));
                code.Store(KernelLayout.Exponential, exponential);
                code.Store(KernelLayout.Uniform, uniform);
                code.Store(KernelLayout.Stop, code.Constant(1e6));
                foreach ((int index, double rate) in layout.Rates.Index())
                {
                    code.Store(layout.RateSlot(index), code.Constant(rate));
                }

                return new KernelStep(code, layout).Write(null);
            }).Run(memory);

            int slotBytes = Shape.Groups * Shape.Bytes;
            Assert.Equal(reaction + 1, memory.As<int>()[layout.Journal * slotBytes / sizeof(int)]);
            Assert.InRange(
                double.CreateTruncating(memory.As<T>()[KernelLayout.Clock * slotBytes / Unsafe.SizeOf<T>()]),
                0,
                37 / 0.8
            );
        }
    }
}
