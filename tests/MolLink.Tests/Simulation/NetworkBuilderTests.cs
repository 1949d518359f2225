using MolLink.Chemistry;

namespace MolLink.Tests.Simulation;

public class NetworkBuilderTests
{
    [Theory]
    [InlineData(1e308)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void An_absurd_rate_or_amount_is_an_error_that_names_its_place(double value)
    {
        Assert.Contains(
            "A + B -> C",
            Assert.Throws<ScenarioException>(() => new NetworkBuilder().React(["A", "B"], ["C"], value)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "XK starts",
            Assert.Throws<ScenarioException>(() => new NetworkBuilder().Start("XK", value)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [EveryEngine]
    public void No_name_is_taken_for_another(Engine engine)
    {
        string[] names = ["S", "Sa", "s", "X", "XK", "E", "e1", "default"];
        var builder = new NetworkBuilder();
        foreach ((int index, string name) in names.Index())
        {
            builder.Start(name, index + 1);
        }

        Assert.Equal(
            [0, 2, 3, 0, 9, 6, 7, 9],
            engine.Run(builder.React(["S"], ["default"], 1).React(["X"], ["XK"], 1).Until(100), 1)[0].Final
        );
    }
}
