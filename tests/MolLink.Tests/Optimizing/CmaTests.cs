using System.Text.Json;
using MolLink.Simulation;
using MolLink.Studies;

namespace MolLink.Tests.Optimizing;

public sealed class CmaTests
{
    private const int Dimensions = 8,
        Population = 20;

    private static CmaState Start =>
        CmaState.At([.. Enumerable.Repeat(-1.0, Dimensions)], [.. Enumerable.Repeat(0.5, Dimensions)]);

    [Theory]
    [InlineData("sphere", 150)]
    [InlineData("turned ellipsoid", 400)]
    [InlineData("Rosenbrock", 600)]
    public void It_finds_the_minimum_of_a_standard_function(string name, int generations)
    {
        Func<double[], double> cost = name switch
        {
            "sphere" => x => x.Sum(value => Math.Pow(value - 1, 2)),
            "turned ellipsoid" => x =>
                x.Select(
                        (_, i) =>
                            Math.Pow(1e6, i / (Dimensions - 1.0)) * Math.Pow(x.Take(i + 1).Sum(value => value - 1), 2)
                    )
                    .Sum(),
            _ => x => x.Zip(x.Skip(1), (a, b) => (100 * Math.Pow(b - (a * a), 2)) + Math.Pow(1 - a, 2)).Sum(),
        };

        Assert.All(Advance(Start, generations, cost).Mean, value => Assert.Equal(1, value, 1e-5));
    }

    [Fact]
    public void A_state_that_was_saved_goes_on_as_if_it_never_was()
    {
        static double Cost(double[] x) => x.Sum(Math.Abs);
        CmaState saved = JsonSerializer.Deserialize<CmaState>(JsonSerializer.Serialize(Advance(Start, 5, Cost)))!;

        Assert.Equal(Advance(Start, 10, Cost).Mean, Advance(saved, 5, Cost).Mean);
    }

    private static CmaState Advance(CmaState state, int generations, Func<double[], double> cost)
    {
        for (int i = 0; i < generations; i++)
        {
            var generation = new Cma(state, Population, new RandomKey(1, state.Generation));
            state = generation.Next([.. generation.Points.Select(cost)]);
        }

        return state;
    }
}
