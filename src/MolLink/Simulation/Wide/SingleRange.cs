using MolLink.Chemistry;

namespace MolLink.Simulation.Wide;

/// <summary>Whether single precision can hold every count, propensity, wait and integrand of a plan.</summary>
/// <param name="plan">What is to be run.</param>
/// <param name="bounds">The most of each species.</param>
internal sealed class SingleRange(SimulationPlan plan, double[] bounds)
{
    private const double LargestCount = 1 << 23;
    private const double LargestPropensity = 1e25;
    private const double MostOctaves = 64;

    // Every arrival draws a new wait, whose chance of being short is known only to 2^-32.
    private const double LeastChancePerArrival = 1.0 / (1 << 25);

    public bool Holds(IEnumerable<Reaction> reactions) =>
        reactions.All(Holds) && plan.Integrands.All(formula => Octaves(formula) <= MostOctaves);

    private bool Holds(Reaction reaction) =>
        reaction.Rate > 1 / LargestPropensity
        && reaction.Rate * plan.Times[^1] >= LeastChancePerArrival * (plan.ExpectedArrivals + 1)
        && reaction.Reactants.All(term => bounds[term.Species] <= LargestCount)
        && reaction.Changes.All(term => Math.Abs(term.Count) * (double)Runaway.StepsBetweenChecks <= LargestCount)
        && reaction.Reactants.Aggregate(Math.Max(reaction.Rate, 1), (most, term) =>
            most * Math.Pow(2 * Math.Max(bounds[term.Species], term.Count), term.Count)
        ) < LargestPropensity;

    /// <summary>How many powers of two a formula can stray from 1, cancellation aside.</summary>
    private double Octaves(Formula formula) =>
        formula switch
        {
            Formula.Constant constant => constant.Value == 0 ? 0 : Math.Abs(Math.Log2(Math.Abs(constant.Value))),
            Formula.Count count when bounds[count.Species] <= LargestCount => Math.Log2(bounds[count.Species] + 1),
            Formula.Binary { Operation: Arithmetic.Multiply or Arithmetic.Divide } binary => Octaves(binary.Left)
                + Octaves(binary.Right),
            Formula.Binary binary => Math.Log2(double.Exp2(Octaves(binary.Left)) + double.Exp2(Octaves(binary.Right))),
            _ => double.PositiveInfinity,
        };
}
