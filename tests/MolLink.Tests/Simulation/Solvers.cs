using MolLink.Simulation;
using MolLink.Simulation.Wide;

namespace MolLink.Tests.Simulation;

/// <summary>Every simulator, the general one too.</summary>
public enum Solver
{
    Scalar,
    Wide,
    General,
}

internal static class Solvers
{
    public static ISimulator For(this Solver solver, SimulationPlan plan) =>
        solver switch
        {
            Solver.Scalar => new ScalarSimulator(plan),
            Solver.Wide => new WideSimulator(plan),
            _ => new GeneralSimulator(plan),
        };
}
