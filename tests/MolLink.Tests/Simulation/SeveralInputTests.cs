using MathNet.Numerics.Distributions;
using MolLink.Channels;
using MolLink.Chemistry;
using MolLink.Simulation;
using static MolLink.Tests.Simulation.Equations;
using static MolLink.Tests.Simulation.Statistics;

namespace MolLink.Tests.Simulation;

/// <summary>
/// A arrives at 3 /s and decays at 0.5 /s. B arrives at 2t /s and turns into C at 1 /s. All three are then Poisson.
/// </summary>
public sealed class SeveralInputTests
{
    private const double End = 2;

    private static readonly double MeanA = 6 * (1 - Math.Exp(-0.5 * End)),
        MeanB = 2 * (End - 1 + Math.Exp(-End)),
        MeanC = (End * End) - MeanB;

    // The inputs are not in the order of the species.
    private static readonly Network TwoInputs = new NetworkBuilder()
        .React(["A"], [], 0.5)
        .React(["B"], ["C"], 1)
        .Build("B", "A");

    [Theory]
    [InlineData(Solver.Scalar)]
    [InlineData(Solver.Wide)]
    [InlineData(Solver.General)]
    public void Each_arrival_goes_to_the_input_that_it_names(Solver solver)
    {
        double[][] finals = Run(solver, TwoInputs, seed: 1);
        AssertDistribution(PoissonChances(MeanA), finals.Select(counts => (int)counts[0]));
        AssertDistribution(PoissonChances(MeanB), finals.Select(counts => (int)counts[1]));
        AssertDistribution(PoissonChances(MeanC), finals.Select(counts => (int)counts[2]));
    }

    [Fact]
    public void The_wide_and_scalar_simulators_agree_where_the_inputs_react()
    {
        Network network = new NetworkBuilder().React(["A", "B"], ["C"], 0.7).React(["A"], [], 0.5).Build("B", "A");
        double[][] wide = Run(Solver.Wide, network, seed: 1),
            scalar = Run(Solver.Scalar, network, seed: 2);
        Assert.All(Enumerable.Range(0, 3), species =>
            AssertSameMean(wide.Select(counts => counts[species]), scalar.Select(counts => counts[species]))
        );
    }

    [Fact]
    public void The_rate_equations_take_a_rate_for_each_input()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        double[] amounts = RateEquations.Solve(TwoInputs, [End], [time => 2 * time, _ => 3], [], null, token)[0];
        AssertClose(MeanA, amounts[0]);
        AssertClose(MeanB, amounts[1]);
        AssertClose(MeanC, amounts[2]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_master_equation_takes_a_rate_for_each_input(bool isReversed)
    {
        // 1.5 of A and 0.5 of B are there from the start, and the two rates have different pieces.
        var ofA = ArrivalRate.Constant(3, End, present: 1.5);
        var ofB = new ArrivalRate([new(0, 0.75, 0, 0.5, 1, 1.5), RatePiece.Through(0.75, 3, 1.5, 3, 4.5, 6)], 0.5);
        double mean = MeanA + (1.5 * Math.Exp(-0.5 * End)) + MeanB + (0.5 * Math.Exp(-End));
        Network network = isReversed ? TwoInputs with { Inputs = [0, 1] } : TwoInputs;
        var reduced = new ReducedNetwork(network, new Observable("A + B", [0, 1]), double.MaxValue);
        var projection = new FiniteProjection(reduced, isReversed ? [ofA, ofB] : [ofB, ofA], 1e-22, 1e9);
        OutputDistribution found = projection.Solve([End], TestContext.Current.CancellationToken)![0];
        Assert.InRange(found.Error, 0, 1e-15);
        Assert.All(Enumerable.Range(0, 25), count => AssertClose(Poisson.PMF(mean, count), found.Chances[count]));
    }

    [Fact]
    public void Every_input_is_bounded_by_all_the_arrivals()
    {
        double[] bounds = CountBounds.Of(TwoInputs, End, expectedArrivals: 100);
        Assert.All(bounds, bound => Assert.InRange(ChanceAbove(100, bound), 0, 1e-30));
    }

    [Fact]
    public void A_law_reads_an_input_that_no_reaction_changes()
    {
        var network = new Network(
            [new("A", 0), new("B", 0), new("C", 0)],
            [Reaction.WithLaw("sense", [], [new(2, 1)], Laws.A * Laws.B)]
        )
        {
            Inputs = [1, 0],
        };

        // The mean of A B is 3t × t².
        double[][] finals = Run(Solver.Wide, MassAction.Recognise(network), seed: 1);
        AssertMean(0.75 * Math.Pow(End, 4), finals.Select(counts => counts[2]));
    }

    private static double ChanceAbove(double mean, double level) =>
        Enumerable.Range((int)level + 1, 500).Sum(count => Poisson.PMF(mean, count));

    private static double[][] Run(Solver solver, Network network, ulong seed)
    {
        var plan = new SimulationPlan(network, [End]) { ExpectedArrivals = 10 };
        FedTrial[] trials = [.. Enumerable.Range(0, 3000).Select(number => new FedTrial(seed, number))];
        solver.For(plan).Run(trials, TestContext.Current.CancellationToken);
        return [.. trials.Select(trial => trial.Final)];
    }

    /// <summary>Input 0 arrives at 2t /s, and input 1 at 3 /s.</summary>
    private sealed class FedTrial(ulong seed, int number) : Trial(new RandomKey(seed, number))
    {
        private readonly Queue<(double Time, int Input)> pending = new(
            Engines
                .Poisson(1, 0, End * End)(new RandomKey(seed, number, 1))
                .Select(time => (Math.Sqrt(time), 0))
                .Concat(Engines.Poisson(3, 0, End)(new RandomKey(seed, number, 2)).Select(time => (time, 1)))
                .Order()
        );
        private (double Time, int Input) next;

        public double[] Final { get; private set; } = [];

        public override int ArrivalInput => next.Input;

        public override double NextArrival() => pending.TryDequeue(out next) ? next.Time : double.PositiveInfinity;

        public override void Record(int timeIndex, ReadOnlySpan<double> counts, ReadOnlySpan<double> integrals) =>
            Final = [.. counts];
    }
}
