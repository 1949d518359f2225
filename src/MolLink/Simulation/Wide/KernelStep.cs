using System.Reflection.Emit;
using MolLink.Chemistry;
using static MolLink.Simulation.Wide.KernelLayout;

namespace MolLink.Simulation.Wide;

/// <summary>
/// Writes one step of Gillespie's direct method for every lane, without a branch. A lane whose next
/// reaction would fall after its stop changes nothing, so how long it idles has no effect on its trial.
/// </summary>
internal sealed class KernelStep(VectorEmitter code, KernelLayout layout)
{
    private readonly Dictionary<(int RateSlot, int Species), Vec> scaledCounts = [];
    private readonly Dictionary<Formula, Vec> formulas = [];

    /// <summary>Gives the mask of lanes that fired.</summary>
    public Vec Write(LocalBuilder? journalAdvance)
    {
        var choice = new ReactionChoice(code, layout.Reactions.Length, (index, sum) =>
            AddPropensity(layout.Reactions[index], sum)
        );
        choice.Choose(code.Let(choice.Total * code.Slot(Uniform)));
        Vec fires = AdvanceClock(choice.Total);
        Vec IfFired(ulong[] table) => code.Let(code.Select(fires, choice.LookUp(table), code.Bits(0)));

        var changes = new PackedChanges(code, layout.Reactions);
        changes.Apply([.. changes.Words.Select(IfFired)]);
        if (layout.Plan.Watched.Count > 0)
        {
            code.Store(
                layout.Journal,
                IfFired([
                    .. layout.Order.Select(reaction =>
                        layout.Plan.Watched.Contains(reaction) ? (ulong)reaction + 1 : 0
                    ),
                ]),
                journalAdvance
            );
            code.Store(layout.Journal + 1, code.Slot(Clock), journalAdvance);
            code.Store(layout.Journal + 2, code.Slot(Clock + 1), journalAdvance);
        }

        // Drawing one step ahead keeps the logarithm off the path from one reaction to the next.
        (Vec exponential, Vec uniform) = new WideRandom(code).Draw(fires);
        code.StoreWhere(fires, Exponential, exponential);
        code.StoreWhere(fires, Uniform, uniform);
        return fires;
    }

    private Vec AddPropensity(Reaction reaction, Vec? sum)
    {
        if (reaction.Law is { } law)
        {
            // Adding 0 mends -0.
            return Evaluate(law) + (sum ?? code.Constant(0));
        }

        int rateSlot = layout.RateSlot(reaction);
        Vec product = code.Slot(rateSlot);
        List<(int Species, int Drawn)> factors =
        [
            .. reaction.Reactants.SelectMany(term =>
                Enumerable.Range(0, term.Count).Select(drawn => (term.Species, drawn))
            ),
        ];
        if (factors.Count == 0)
        {
            return sum is null ? product : sum + product;
        }

        // Reactions with the same rate and first reactant, as at a site of a molecule with many states, share that
        // product.
        if (factors.Count > 1)
        {
            (int, int) key = (rateSlot, factors[0].Species);
            product = scaledCounts.TryGetValue(key, out Vec? known)
                ? known
                : scaledCounts[key] = code.Let(product * Factor(factors[0]));
            product = factors[1..^1].Aggregate(product, (soFar, factor) => soFar * Factor(factor));
        }

        // Too few reactants can give -0, which adding 0 mends.
        bool canBeMinusZero = reaction.Reactants.Any(term => term.Count > 1);
        return sum is null && !canBeMinusZero
            ? product * Factor(factors[^1])
            : code.MultiplyAdd(product, Factor(factors[^1]), sum ?? code.Constant(0));
    }

    private Vec Factor((int Species, int Drawn) factor) =>
        factor.Drawn == 0
            ? code.Slot(CountSlot(factor.Species))
            : code.Slot(CountSlot(factor.Species)) - code.Constant(2 * factor.Drawn);

    /// <summary>
    /// Gives the mask of lanes that fire. With nothing left to fire the wait is infinite or NaN, and neither is less
    /// than the room.
    /// </summary>
    private Vec AdvanceClock(Vec total)
    {
        Vec wait = code.Let(code.Slot(Exponential) / total),
            time = code.Let(code.Slot(Clock));
        Vec step = code.Let(wait + code.Slot(Clock + 1));
        Vec fires = code.Let(code.OnReals("LessThan", step, code.Slot(Stop) - time + code.Slot(Stop + 1)));
        Vec later = code.Let(time + step);
        code.StoreWhere(fires, Clock, later);
        code.StoreWhere(fires, Clock + 1, step - (later - time));

        for (int integrand = 0; integrand < layout.Plan.Integrands.Count; integrand++)
        {
            int slot = layout.IntegralSlot(integrand);
            Vec area = code.Let(
                code.MultiplyAdd(Evaluate(layout.Plan.Integrands[integrand]), wait, code.Slot(slot + 1))
            );
            Vec before = code.Let(code.Slot(slot)),
                after = code.Let(before + area);
            code.StoreWhere(fires, slot, after);
            code.StoreWhere(fires, slot + 1, area - (after - before));
        }

        return fires;
    }

    private Vec Evaluate(Formula formula)
    {
        if (formula is Formula.Constant constant)
        {
            return code.Constant(constant.Value);
        }

        return formulas.TryGetValue(formula, out Vec? known)
            ? known
            : formulas[formula] = code.Let(
                formula switch
                {
                    Formula.Count count => code.Slot(CountSlot(count.Species)) * code.Constant(0.5),
                    Formula.Binary binary => code.OnReals(
                        binary.Operation.ToString(),
                        Evaluate(binary.Left),
                        Evaluate(binary.Right)
                    ),
                    _ => throw new NotSupportedException($"The kernel cannot evaluate {formula}."),
                }
            );
    }
}
