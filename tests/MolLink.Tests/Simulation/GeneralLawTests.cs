using MolLink.Chemistry;
using MolLink.Simulation;
using MolLink.Simulation.Wide;
using static MolLink.Tests.Simulation.Laws;

namespace MolLink.Tests.Simulation;

internal static class Laws
{
    public static Formula A { get; } = new Formula.Count(0);

    public static Formula B { get; } = new Formula.Count(1);

    public static Formula T => Formula.Time;

    public static Reaction Birth(Formula law) => Reaction.WithLaw("birth", [], [new(0, 1)], law);

    public static Reaction Death(Formula law, int count = 1) => Reaction.WithLaw("death", [new(0, count)], [], law);

    public static Network Of(double a, params Reaction[] reactions) => new([new("A", a), new("B", 0)], reactions);

    public static Formula Less(Formula left, Formula right) => Formula.Of(Arithmetic.Less, left, right);

    public static Formula AtLeast(Formula left, Formula right) => Formula.Of(Arithmetic.LessOrEqual, right, left);

    public static Formula Power(Formula x, double power) => Formula.Of(Arithmetic.Power, x, power);
}

public sealed class GeneralLawTests
{
    [Fact]
    public void Mass_action_is_recognised_however_it_is_written()
    {
        Reaction[] found =
        [
            .. MassAction
                .Recognise(
                    Of(
                        9,
                        Death(0.3 * A * (A - 1) / 2, 2),
                        Birth(2 * (A / 4)),
                        Birth(3 + B),
                        Death(Power(A, 2), 2),
                        Death(5),
                        Death(A / (1 + A))
                    )
                )
                .Reactions,
        ];

        Assert.Equal([(0.15, 2), (0.5, 1), (3, 0)], found[..3].Select(reaction => (reaction.Rate, reaction.Order)));
        Assert.Equal([true, true, true, false, false, false], found.Select(reaction => reaction.Law is null));
        Assert.Equal([new Term(0, 1)], found[1].Changes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_birth_and_death_process_with_Hill_laws_has_its_stationary_law(bool wide)
    {
        Formula birth = 0.5 + (6 / (1 + Power(A / 3, 2))),
            death = 8 * A / (4 + A);
        var plan = new SimulationPlan(Of(0, Birth(birth), Death(death)), [30]);
        double[] weights = [1, .. new double[60]];
        for (int n = 1; n < weights.Length; n++)
        {
            weights[n] = weights[n - 1] * (0.5 + (6 / (1 + ((n - 1.0) * (n - 1) / 9)))) / (8.0 * n / (4 + n));
        }

        Assert.IsType<WideSimulator>(ISimulator.For(plan));
        Statistics.AssertDistribution(
            weights.Index().ToDictionary(entry => entry.Index, entry => entry.Item / weights.Sum()),
            Finals(wide ? ISimulator.For(plan) : new GeneralSimulator(plan), plan, 10_000)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void No_law_takes_a_count_below_zero(bool wide)
    {
        var plan = new SimulationPlan(Of(9, Death(5 + Power(A, 2), 2)), [100]);

        Assert.All(Finals(wide ? new WideSimulator(plan) : new GeneralSimulator(plan), plan, 20), left =>
            Assert.Equal(1, left)
        );
    }

    [Theory]
    [InlineData("pulse", 5)]
    [InlineData("spike", 4)]
    [InlineData("wave", 6)]
    [InlineData("bell", 1.7724538509)]
    [InlineData("saw", 3)]
    public void A_source_that_varies_in_time_gives_a_Poisson_count(string shape, double mean)
    {
        Formula Between(double from, double to) => Formula.Of(Arithmetic.And, AtLeast(T, from), Less(T, to));
        Formula law = shape switch
        {
            "pulse" => Formula.If(Between(0.25, 0.75), 10, 0),
            "spike" => Formula.If(Between(1, 1 + 1e-7), 4e7, 0),
            "wave" => 3 * (1 + Formula.Of(Function.Sin, Math.Tau * 5 * T)),
            "bell" => 1000 * Formula.Of(Function.Exp, 0 - Power((T - 1.3) * 1000, 2)),
            _ => 3 * ((4 * T) - Formula.Of(Function.Floor, 4 * T)),
        };
        var plan = new SimulationPlan(Of(0, Birth(law)), [1, 2]);

        Statistics.AssertDistribution(Statistics.PoissonChances(mean), Finals(ISimulator.For(plan), plan, 3000));
        Assert.Equal(
            mean,
            RateEquations.Solve(plan.Network, plan.Times, null, TestContext.Current.CancellationToken)[1][0],
            1e-6
        );
    }

    [Fact]
    public void A_death_rate_that_grows_with_time_leaves_a_binomial_count()
    {
        var plan = new SimulationPlan(Of(20, Death(A * T)), [1.5]);

        Statistics.AssertDistribution(
            Enumerable
                .Range(0, 21)
                .ToDictionary(
                    left => left,
                    left => MathNet.Numerics.Distributions.Binomial.PMF(Math.Exp(-1.125), 20, left)
                ),
            Finals(ISimulator.For(plan), plan, 5000)
        );
    }

    [Theory]
    [InlineData("state", "goes negative")]
    [InlineData("time", "goes negative")]
    [InlineData("zero", "infinite")]
    public void A_law_that_is_no_propensity_is_refused_by_name(string fault, string message)
    {
        var plan = new SimulationPlan(
            Of(
                0,
                Birth(
                    fault == "state" ? 2.5 - A
                    : fault == "time" ? 1e-9 * Formula.Of(Function.Cos, T)
                    : 1 / A
                )
            ),
            [100]
        );

        string said = Assert.Throws<ScenarioException>(() => Finals(ISimulator.For(plan), plan, 1)).Message;

        Assert.Contains("birth", said, StringComparison.Ordinal);
        Assert.Contains(message, said, StringComparison.Ordinal);
    }

    [Fact]
    public void The_bounds_of_any_formula_hold_its_values()
    {
        var random = new Random(11);
        Formula Any(int depth) =>
            random.Next(depth == 0 ? 2 : 7) switch
            {
                0 => T,
                1 => random.Next(2) == 0 ? random.Next(-3, 4) : (6 * random.NextDouble()) - 3,
                2 or 3 => Formula.Of((Function)random.Next((int)Function.Factorial), Any(depth - 1)),
                4 or 5 => Formula.Of((Arithmetic)random.Next((int)Arithmetic.Or + 1), Any(depth - 1), Any(depth - 1)),
                _ => Formula.If(Any(depth - 1), Any(depth - 1), Any(depth - 1)),
            };

        for (int round = 0; round < 20_000; round++)
        {
            Formula formula = Any(3);
            double from = 6 * random.NextDouble(),
                to = from + Math.Pow(10, 1 - (3 * random.NextDouble())),
                time = from + ((to - from) * random.NextDouble());
            (double low, double high) = Interval.Of(formula, [], from, to);
            double value = formula.Evaluate([], time),
                slack = 1e-12 * Math.Abs(value);
            if (formula.Parts().All(part => double.IsFinite(part.Evaluate([], time))))
            {
                Assert.True(
                    value >= low - slack && value <= high + slack,
                    $"{formula} is {value} at {time}, outside {low} to {high}."
                );
            }
        }
    }

    internal static int[] Finals(ISimulator simulator, SimulationPlan plan, int trials) =>
        [.. simulator.Run(plan, Enumerable.Range(0, trials)).Select(trial => (int)trial.Counts[^1][0])];
}
