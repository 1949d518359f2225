using MathNet.Numerics.Distributions;
using MolLink.Chemistry;
using MolLink.Receivers;
using MolLink.Simulation;
using MolLink.Tests.Receivers;
using static MolLink.Tests.Simulation.Equations;
using static MolLink.Tests.Simulation.Laws;
using static MolLink.Tests.Simulation.Statistics;

namespace MolLink.Tests.Simulation;

public sealed class ResetTests
{
    private static readonly double[] Times = [1, 2, 3, 5];
    private static readonly bool[] After = [false, true, false, false];
    private static readonly double[] SinceReset = [1, 2, 1, 3];

    // The input K and the stock S each decay at 0.5 /s, and P is born at 6 /s and dies at 2 /s.
    private static readonly Network BirthAndDeath = new NetworkBuilder()
        .React(["K"], [], 0.5)
        .Start("S", 30)
        .React(["S"], [], 0.5)
        .React([], ["P"], 6)
        .React(["P"], [], 2)
        .Build("K");

    [Theory]
    [InlineData(Solver.Scalar)]
    [InlineData(Solver.Wide)]
    [InlineData(Solver.General)]
    public void All_but_the_input_start_afresh(Solver solver)
    {
        SimulationPlan plan = Plan(BirthAndDeath) with { ExpectedArrivals = 20, Integrands = [B] };
        LoggedTrial[] trials = Run(solver, plan, 2000, Engines.Poisson(4, 0, 5));
        for (int time = 0; time < Times.Length; time++)
        {
            IEnumerable<int> Counts(int species) => trials.Select(trial => (int)trial.Counts[time][species]);
            double left = Math.Exp(-0.5 * SinceReset[time]);
            AssertDistribution(PoissonChances(Filled(4, 0.5, Times[time])), Counts(0));
            AssertDistribution(Enumerable.Range(0, 31).ToDictionary(n => n, n => Binomial.PMF(left, 30, n)), Counts(1));
            AssertDistribution(PoissonChances(Filled(6, 2, SinceReset[time])), Counts(2));
        }

        AssertMean(Filled(30, 0.5, 2) + Filled(30, 0.5, 3), trials.Select(trial => trial.Integrals[^1][0]));
    }

    [Fact]
    public void The_rate_equations_start_afresh_too()
    {
        double[][] amounts = Solve(Plan(BirthAndDeath), _ => 4);
        for (int time = 0; time < Times.Length; time++)
        {
            AssertClose(Filled(4, 0.5, Times[time]), amounts[time][0]);
            AssertClose(30 * Math.Exp(-0.5 * SinceReset[time]), amounts[time][1]);
            AssertClose(Filled(6, 2, SinceReset[time]), amounts[time][2]);
        }
    }

    [Fact]
    public void The_rate_equations_move_one_species_into_another()
    {
        Network network = new NetworkBuilder().Start("A", 100).React(["A"], ["B"], 0.5).Build();
        double[][] amounts = Solve(new SimulationPlan(network, Times) { Reset = new(After, [(1, [0])]) });
        Assert.All(amounts.Zip(SinceReset), at => AssertClose(Filled(50, 0.5, at.Second), at.First[1]));
    }

    [Theory]
    [InlineData(Solver.Wide)]
    [InlineData(Solver.General)]
    public void A_saturated_law_starts_afresh(Solver solver)
    {
        // The two that are there leave at 1 /s in all, so that none has left with the chance exp(-t).
        SimulationPlan plan = Plan(Of(2, Death(Formula.Min(A, 1))));
        LoggedTrial[] trials = Run(solver, plan, 2000);
        double[][] amounts = Solve(plan);
        for (int time = 0; time < Times.Length; time++)
        {
            double since = SinceReset[time];
            AssertMean((2 + since) * Math.Exp(-since), trials.Select(trial => trial.Counts[time][0]));
            AssertClose(Math.Exp(1 - since), amounts[time][0]);
        }
    }

    [Fact]
    public void The_clock_of_a_law_runs_on()
    {
        SimulationPlan plan = Plan(Of(0, Birth(2 * T)));
        AssertDistribution(
            PoissonChances(25 - 4),
            Run(Solver.General, plan, 2000).Select(trial => (int)trial.Final[0])
        );
        AssertClose(25 - 4, Solve(plan)[^1][0]);
    }

    [Fact]
    public void A_trigger_that_a_reset_makes_false_fires_again()
    {
        // B latches once A is born, and the very first birth after the reset must set it again.
        SimulationPlan plan = Plan(Of(0, Birth(1)).When(Less(0.5, A), 1, 7));
        Assert.All(Run(Solver.General, plan, 200).SelectMany(trial => trial.Counts), counts =>
            Assert.Equal(counts[0] > 0 ? 7 : 0, counts[1])
        );
        Assert.Equal([7, 7, 7, 7], Solve(plan).Select(amounts => amounts[1]));
    }

    [Fact]
    public void A_trigger_that_a_reset_makes_true_fires_at_once()
    {
        // A falls too slowly for anything else to happen: only the two events and the reset change the counts.
        Network network = Of(5, Death(1e-30 * A)).When(AtLeast(T, 0.5), 0, 1).When(AtLeast(A, 4), 1, 7);
        SimulationPlan plan = Plan(network);
        Assert.Equal([0, 0, 7, 7], Run(Solver.General, plan, 1)[0].Counts.Select(counts => counts[1]));
        Assert.Equal([0, 0, 7, 7], Solve(plan).Select(amounts => amounts[1]));
    }

    [Fact]
    public void An_event_at_the_time_of_a_reset_fires_once_and_before_it()
    {
        SimulationPlan plan = Plan(Of(0, Death(A)).When(Less(2, T), 1, B + 1));
        Assert.Equal([0, 1, 0, 0], Run(Solver.General, plan, 1)[0].Counts.Select(counts => counts[1]));
        Assert.Equal([0, 1, 0, 0], Solve(plan).Select(amounts => amounts[1]));
    }

    [Fact]
    public void A_law_is_not_judged_on_counts_that_a_reset_has_replaced()
    {
        // After time 2.5 the law would be negative without A, but the reset at time 2 has brought A back.
        Formula law = Formula.If(Less(T, 2.5), 0, 1e-30 * (A - 0.5));
        SimulationPlan plan = Plan(Of(1, Death(law)).When(AtLeast(T, 0.5), 0, 0));
        Assert.Equal([0, 0, 1, 1], Run(Solver.General, plan, 1)[0].Counts.Select(counts => counts[0]));
    }

    [Fact]
    public void Bounds_allow_for_input_that_piles_up_over_resets()
    {
        static NetworkBuilder Binding() => new NetworkBuilder().React(["L", "R"], ["C"], 1).React(["C"], ["L", "R"], 1);
        Assert.Equal([40, 40, 40], CountBounds.Of(Binding().Start("C", 10).Build("L"), 1, 0, restorations: 3));
        Assert.Equal(
            [5, 10, 5],
            CountBounds.Of(Binding().Start("L", 5).Start("R", 10).Build("L"), 1, 0, restorations: 3)
        );
    }

    [Fact]
    public void A_users_receiver_keeps_its_free_input_and_loses_what_was_bound()
    {
        string toml = OwnLink.Reactions("\"A + R <-> C\" = [\"1 /(nM s)\", \"1 /s\"]\n[initial]\nR = 60");
        var receiver = new UserReceiver(ScenarioFile.Parse(toml));
        Assert.Equal(["A", "R", "C"], receiver.Network.Species.Select(species => species.Name));
        double[] counts = [9, 35, 25];
        receiver.IdealReset(After).Apply(counts);
        Assert.Equal([9, 60, 0], counts);
    }

    /// <summary>The mean of a birth-death process that starts empty.</summary>
    private static double Filled(double birth, double death, double time) =>
        birth / death * (1 - Math.Exp(-death * time));

    private static SimulationPlan Plan(Network network) =>
        new(network, Times) { Reset = Reset.AllButInputs(After, network) };

    private static LoggedTrial[] Run(
        Solver solver,
        SimulationPlan plan,
        int trials,
        Func<RandomKey, IEnumerable<double>>? arrivals = null
    ) => solver.For(plan).Run(plan, Enumerable.Range(0, trials), arrivals);

    private static double[][] Solve(SimulationPlan plan, params Func<double, double>[] inputRates) =>
        RateEquations.Solve(
            plan.Network,
            plan.Times,
            inputRates,
            [],
            plan.Reset,
            TestContext.Current.CancellationToken
        );
}
