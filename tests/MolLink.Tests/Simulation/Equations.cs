using MolLink.Chemistry;
using MolLink.Simulation;

namespace MolLink.Tests.Simulation;

/// <summary>Writes differential equations as a network. The first two values are those of <see cref="Laws"/>.</summary>
internal static class Equations
{
    public static Formula C { get; } = new Formula.Count(2);

    public static Network Odes(params (double Start, Formula Slope)[] values) =>
        new(
            [.. values.Select((value, place) => new Species($"x{place}", value.Start) { IsCount = false })],
            [.. values.Select((value, place) => Reaction.WithLaw($"x{place}", [], [new(place, 1)], value.Slope))]
        );

    public static double[] At(this Network network, double time) => network.At([time])[0];

    public static double[][] At(this Network network, double[] times) =>
        RateEquations.Solve(network, times, null, TestContext.Current.CancellationToken);

    public static string Refusal(this Network network, double time) =>
        Assert.Throws<ScenarioException>(() => network.At(time)).Message;

    public static Network When(this Network network, Formula trigger, int place, Formula value) =>
        network with
        {
            Events = [.. network.Events, new NetworkEvent("e", trigger, [(place, value)])],
        };

    public static Formula Equal(Formula left, Formula right) => Formula.Of(Arithmetic.Equal, left, right);

    public static Formula Between(Formula x, double low, double high) =>
        Formula.Of(Arithmetic.And, Laws.AtLeast(x, low), Laws.AtLeast(high, x));

    public static Formula Of(this Function function, Formula x) => Formula.Of(function, x);

    public static void AssertClose(double expected, double actual, double relative = 1e-7) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));
}
