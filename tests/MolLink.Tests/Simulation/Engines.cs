using System.Reflection;
using MolLink.Chemistry;
using MolLink.Paper;
using MolLink.Simulation;
using MolLink.Simulation.Wide;
using Xunit.Sdk;
using Xunit.v3;

namespace MolLink.Tests.Simulation;

public enum Engine
{
    Scalar,

    /// <summary>In the precision that it chooses.</summary>
    Kernel,
    DoubleKernel,
}

/// <summary>Runs a test on every engine.</summary>
internal sealed class EveryEngineAttribute : DataAttribute
{
    public bool KernelsOnly { get; set; }

    public override ValueTask<IReadOnlyCollection<ITheoryDataRow>> GetData(
        MethodInfo testMethod,
        DisposalTracker disposalTracker
    ) =>
        new([
            .. Enum.GetValues<Engine>()
                .Where(engine => !KernelsOnly || engine != Engine.Scalar)
                .Select(engine => new TheoryDataRow(engine)),
        ]);

    public override bool SupportsDiscoveryEnumeration() => true;
}

/// <summary>Runs one plan on any of the simulators.</summary>
internal static class Engines
{
    public static EnzymaticReceiver PaperReceiver { get; } = BuildPaperReceiver();

    public static ISimulator For(this Engine engine, SimulationPlan plan, KernelShape? shape = null) =>
        engine switch
        {
            Engine.Scalar => new ScalarSimulator(plan),
            Engine.Kernel => WideSimulator.CanRun(plan) ? new WideSimulator(plan, shape) : ISimulator.For(plan),

            // No single-precision number holds this constant.
            _ => Engine.Kernel.For(plan with { Integrands = [.. plan.Integrands, 1e-60] }, shape),
        };

    public static LoggedTrial[] Run(
        this Engine engine,
        SimulationPlan plan,
        int trials,
        Func<RandomKey, IEnumerable<double>>? arrivals = null,
        ulong seed = 1
    ) => engine.For(plan).Run(plan, Enumerable.Range(0, trials), arrivals, seed);

    public static LoggedTrial[] Run(
        this ISimulator simulator,
        SimulationPlan plan,
        IEnumerable<int> numbers,
        Func<RandomKey, IEnumerable<double>>? arrivals = null,
        ulong seed = 1
    )
    {
        LoggedTrial[] trials =
        [
            .. numbers.Select(number => new LoggedTrial(
                plan,
                new RandomKey(seed, number),
                arrivals?.Invoke(new RandomKey(seed, number, 1)) ?? []
            )),
        ];
        simulator.Run(trials, TestContext.Current.CancellationToken);
        return trials;
    }

    public static Func<RandomKey, IEnumerable<double>> Poisson(double rate, double from, double until)
    {
        return Times;

        IEnumerable<double> Times(RandomKey key)
        {
            var random = new RandomStream(key);
            for (double time = from; (time += random.Exponential() / rate) < until; )
            {
                yield return time;
            }
        }
    }

    public static SimulationPlan Until(this NetworkBuilder builder, params double[] times) =>
        new(builder.Build(), times);

    public static SimulationPlan WatchingAll(this SimulationPlan plan) =>
        plan with
        {
            Watched = [.. Enumerable.Range(0, plan.Network.Reactions.Count)],
        };

    private static EnzymaticReceiver BuildPaperReceiver()
    {
        var rule = new DesignRule(ScenarioFile.Load("paper"), _ =>
            throw new InvalidOperationException("The scenario states its levels.")
        );
        return new EnzymaticReceiver(rule.FrontEnd, rule.BackEnd);
    }
}
