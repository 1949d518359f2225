using MolLink.Chemistry;

namespace MolLink.Simulation;

/// <summary>Rewrites fractional powers so that they can be followed down to 0 and up from it.</summary>
internal static class Powers
{
    /// <summary>An amount that falls to 0 can pass it by its error, which a root does not forgive.</summary>
    public static Formula Forgiving(Formula x, Formula exponent)
    {
        Formula isWhole = Formula.Of(Arithmetic.Equal, Formula.Of(Function.Floor, exponent), exponent);

        // The max changes no value, but keeps the bounds on a base that touches 0 from going below it.
        Formula forgiven = Formula.If(Formula.Of(Arithmetic.Less, x, 0), NotNegative(x), Formula.Max(x, 0));
        return Formula.Of(Arithmetic.Power, Formula.If(isWhole, x, forgiven), exponent);
    }

    /// <summary>
    /// By exponent, the amounts that a reaction both changes and takes a root of. Every such root of them needs the
    /// cutoff, or a flow that is written in two rate rules would not leave one as it enters the other.
    /// </summary>
    public static Dictionary<Formula, HashSet<int>> Drained(IEnumerable<Reaction> reactions) =>
        (
            from reaction in reactions
            from power in reaction.Law?.Parts().OfType<Formula.Binary>() ?? []
            where power.Operation == Arithmetic.Power
            let changed = reaction.Changes.Select(change => change.Species).ToHashSet()
            where NeedsCutoff(power, changed)
            from place in power.Left.SpeciesRead().Where(changed.Contains)
            group place by power.Right
        ).ToDictionary(places => places.Key, places => places.ToHashSet());

    /// <summary>Whether it is a root that vanishes with one of these amounts.</summary>
    public static bool NeedsCutoff(Formula.Binary power, IReadOnlySet<int> changed) =>
        power.Right is Formula.Constant { Value: > 0 and < 1 }
        && changed.Overlaps(power.Left.SpeciesRead())
        && !power
            .Left.Parts()
            .Any(part =>
                part is Formula.Binary { Operation: Arithmetic.Divide } ratio
                && changed.Overlaps(ratio.Right.SpeciesRead())
            );

    /// <summary>
    /// An amount that drains by its own root is infinitely stiff at 0. Below a very small amount, its cutoff, the
    /// root becomes a straight line. That moves the amount by no more than the cutoff.
    /// </summary>
    /// <param name="power">The root.</param>
    /// <param name="changed">The amounts that such a root drains.</param>
    /// <param name="size">The cutoff of each amount is this many places after it.</param>
    public static Formula WithCutoff(Formula.Binary power, IReadOnlySet<int> changed, int size)
    {
        Formula x = power.Left,
            cutoff = 0;

        // A difference, such as a total less an amount, is 0 where the amount is large, and has that amount's error.
        double blur = x.HasDifference ? 1 + (4 * Tolerances.Relative) : 1;
        foreach (int place in x.SpeciesRead().Where(changed.Contains))
        {
            Formula amount = new Formula.Count(place),
                raised = (blur * amount) + new Formula.Count(size + place);
            cutoff += Formula.Of(Function.Abs, x.Replace(leaf => leaf == amount ? raised : leaf) - x);
        }

        return x * Formula.Of(Arithmetic.Power, Formula.Max(Formula.Of(Function.Abs, x), cutoff), power.Right - 1);
    }

    // In (K / A)^n it is A that must come back to 0, and not the ratio.
    private static Formula NotNegative(Formula x) =>
        x is Formula.Binary { Operation: Arithmetic.Multiply or Arithmetic.Divide } factors
            ? Formula.Of(factors.Operation, NotNegative(factors.Left), NotNegative(factors.Right))
            : Formula.Max(x, 0);
}
