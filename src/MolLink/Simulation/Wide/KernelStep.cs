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
    // Propensities are summed in runs of about this length, side by side, since one long sum would be one long wait.
    private const int RunLength = 12;

    private readonly Dictionary<(int RateSlot, int Species), Vec> scaledCounts = [];
    private readonly Dictionary<Formula, Vec> formulas = [];

    public void Write(LocalBuilder? journalAdvance)
    {
        (Vec[] sums, Vec[] runTotals, int runLength) = SumPropensities();
        Vec total = code.Let(runTotals.Aggregate((a, b) => a + b));
        Vec pick = code.Let(total * code.Slot(Uniform));
        Vec fires = AdvanceClock(total);

        var changes = new PackedChanges(layout.Reactions, code.LaneBits);
        List<ulong[]> tables = [.. changes.Words];
        if (layout.Plan.Watched.Count > 0)
        {
            tables.Add([.. layout.Order.Select(reaction => layout.Plan.Watched.Contains(reaction) ? (ulong)reaction + 1 : 0)]);
        }

        Vec[] words = [.. LookUp(tables, pick, sums, runTotals, runLength).Select(word => code.Let(word & fires))];
        ApplyChanges(changes, words);
        if (layout.Plan.Watched.Count > 0)
        {
            code.Store(layout.Journal, words[^1], journalAdvance);
            code.Store(layout.Journal + 1, code.Slot(Clock), journalAdvance);
            code.Store(layout.Journal + 2, code.Slot(Clock + 1), journalAdvance);
        }

        // Drawing one step ahead keeps the logarithm off the path from one reaction to the next.
        (Vec exponential, Vec uniform) = new WideRandom(code).Draw(fires);
        code.StoreWhere(fires, Exponential, exponential);
        code.StoreWhere(fires, Uniform, uniform);
    }

    private (Vec[] Sums, Vec[] RunTotals, int RunLength) SumPropensities()
    {
        int count = layout.Reactions.Length, runs = (count + RunLength - 1) / RunLength, runLength = (count + runs - 1) / runs;
        var sums = new Vec[count];
        for (int place = 0; place < runLength; place++)
        {
            for (int index = place; index < count; index += runLength)
            {
                sums[index] = code.Let(AddPropensity(layout.Reactions[index], place == 0 ? null : sums[index - 1]));
            }
        }

        return (sums, [.. sums.Chunk(runLength).Select(run => run[^1])], runLength);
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
        List<(int Species, int Drawn)> factors = [.. reaction.Reactants.SelectMany(term => Enumerable.Range(0, term.Count).Select(drawn => (term.Species, drawn)))];
        if (factors.Count == 0)
        {
            return sum is null ? product : sum + product;
        }

        // Reactions with the same rate and first reactant, as at a site of a molecule with many states, share that product.
        if (factors.Count > 1)
        {
            (int, int) key = (rateSlot, factors[0].Species);
            product = scaledCounts.TryGetValue(key, out Vec? known) ? known : scaledCounts[key] = code.Let(product * Factor(factors[0]));
            product = factors[1..^1].Aggregate(product, (soFar, factor) => soFar * Factor(factor));
        }

        // Too few reactants can give -0, which adding 0 mends.
        bool canBeMinusZero = reaction.Reactants.Any(term => term.Count > 1);
        return sum is null && !canBeMinusZero ? product * Factor(factors[^1]) : code.MultiplyAdd(product, Factor(factors[^1]), sum ?? code.Constant(0));
    }

    private Vec Factor((int Species, int Drawn) factor) =>
        factor.Drawn == 0 ? code.Slot(CountSlot(factor.Species)) : code.Slot(CountSlot(factor.Species)) - code.Constant(2 * factor.Drawn);

    /// <summary>Gives the mask of lanes that fire. With nothing left to fire the wait is infinite or NaN, and neither is less than the room.</summary>
    private Vec AdvanceClock(Vec total)
    {
        Vec wait = code.Let(code.Slot(Exponential) / total), time = code.Let(code.Slot(Clock));
        Vec step = code.Let(wait + code.Slot(Clock + 1));
        Vec fires = code.Let(code.OnReals("LessThan", step, code.Slot(Stop) - time + code.Slot(Stop + 1)));
        Vec later = code.Let(time + step);
        code.StoreWhere(fires, Clock, later);
        code.StoreWhere(fires, Clock + 1, step - (later - time));
        code.Store(Fired, fires);

        for (int integrand = 0; integrand < layout.Plan.Integrands.Count; integrand++)
        {
            int slot = layout.IntegralSlot(integrand);
            Vec area = code.Let(code.MultiplyAdd(Evaluate(layout.Plan.Integrands[integrand]), wait, code.Slot(slot + 1)));
            Vec before = code.Let(code.Slot(slot)), after = code.Let(before + area);
            code.StoreWhere(fires, slot, after);
            code.StoreWhere(fires, slot + 1, area - (after - before));
        }

        return fires;
    }

    /// <summary>Each table's entry for the first reaction whose running sum exceeds the pick; 0 when rounding leaves none.</summary>
    private Vec[] LookUp(List<ulong[]> tables, Vec pick, Vec[] sums, Vec[] runTotals, int runLength)
    {
        // A difference keeps its sign exactly, so no pick falls between two runs or on a reaction that cannot fire.
        var picks = new Vec[runTotals.Length];
        for (int run = 0; run < picks.Length; run++)
        {
            picks[run] = run == 0 ? pick : code.Let(picks[run - 1] - runTotals[run - 1]);
        }

        Vec[] words = [.. tables.Select(_ => code.Bits(0))];
        for (int index = sums.Length - 1; index >= 0; index--)
        {
            // Numbers that are not negative order as their bits do, and integers compare on more of the processor's ports.
            Vec reached = code.Let(code.OnIntegers("GreaterThan", sums[index], picks[index / runLength]));
            for (int word = 0; word < words.Length; word++)
            {
                if (tables[word][index] != tables[word].ElementAtOrDefault(index + 1))
                {
                    words[word] = code.Let(code.Select(reached, code.Bits(tables[word][index]), words[word]));
                }
            }
        }

        return words;
    }

    private void ApplyChanges(PackedChanges changes, Vec[] words)
    {
        Vec topTwoBits = code.Bits(3UL << (code.LaneBits - 2));
        foreach (PackedChanges.Field field in changes.Fields)
        {
            Vec twiceTheSign = (words[field.Word] << field.Shift) & topTwoBits, count = code.Slot(CountSlot(field.Species));
            code.Store(CountSlot(field.Species), field.Size == 1 ? twiceTheSign + count : code.MultiplyAdd(twiceTheSign, code.Constant(field.Size), count));
        }
    }

    private Vec Evaluate(Formula formula)
    {
        if (formula is Formula.Constant constant)
        {
            return code.Constant(constant.Value);
        }

        return formulas.TryGetValue(formula, out Vec? known) ? known : formulas[formula] = code.Let(formula switch
        {
            Formula.Count count => code.Slot(CountSlot(count.Species)) * code.Constant(0.5),
            Formula.Binary binary => code.OnReals(binary.Operation.ToString(), Evaluate(binary.Left), Evaluate(binary.Right)),
            _ => throw new NotSupportedException($"The kernel cannot evaluate {formula}."),
        });
    }
}
