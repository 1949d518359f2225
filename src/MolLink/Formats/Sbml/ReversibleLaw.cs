using MolLink.Chemistry;

namespace MolLink.Formats.Sbml;

/// <summary>Finds the two directions in a net rate.</summary>
internal static class ReversibleLaw
{
    private const int MostTried = 16;

    /// <param name="law">Forward minus backward, perhaps times or over other factors.</param>
    /// <param name="changes">Of the forward direction.</param>
    /// <param name="species">How many the network has.</param>
    public static (Formula Forward, Formula Backward)? Split(Formula law, Term[] changes, int species)
    {
        // Not every difference is a backward rate: A (A - 1) is not. A true one needs the products, or without any,
        // needs no reactant.
        bool hasProducts = changes.Any(change => change.Count > 0);
        double[] counts = [.. Enumerable.Repeat(1.37, species)];
        foreach (Term change in changes.Where(change => change.Count > 0 == hasProducts))
        {
            counts[change.Species] = 0;
        }

        foreach ((Formula forward, Formula backward) in Differences(law).Take(MostTried))
        {
            if (Math.Abs(backward.Evaluate(counts, 0.73)) > 0 != hasProducts)
            {
                return (forward, backward);
            }
        }

        return null;
    }

    private static IEnumerable<(Formula Plus, Formula Minus)> Differences(Formula law) =>
        law switch
        {
            Formula.Binary { Operation: Arithmetic.Add or Arithmetic.Subtract } => OfSum(law),
            Formula.Binary { Operation: Arithmetic.Multiply } product => Under(
                    product.Left,
                    product.Right,
                    Arithmetic.Multiply
                )
                .Concat(Under(product.Right, product.Left, Arithmetic.Multiply)),
            Formula.Binary { Operation: Arithmetic.Divide } ratio => Under(ratio.Left, ratio.Right, Arithmetic.Divide),
            Formula.Choice choice => from then in Branch(choice.Then)
            from otherwise in Branch(choice.Otherwise)
            select (
                Formula.If(choice.Condition, then.Plus, otherwise.Plus),
                Formula.If(choice.Condition, then.Minus, otherwise.Minus)
            ),
            _ => [],
        };

    private static IEnumerable<(Formula Plus, Formula Minus)> Branch(Formula law) =>
        Differences(law).Take(1).DefaultIfEmpty((law, 0));

    private static IEnumerable<(Formula Plus, Formula Minus)> Under(
        Formula difference,
        Formula factor,
        Arithmetic operation
    ) =>
        Differences(difference)
            .Select(pair =>
            {
                (bool isNegative, Formula size) = Signed(factor);
                (Formula plus, Formula minus) = (
                    Formula.Of(operation, pair.Plus, size),
                    Formula.Of(operation, pair.Minus, size)
                );
                return isNegative ? (minus, plus) : (plus, minus);
            });

    private static IEnumerable<(Formula Plus, Formula Minus)> OfSum(Formula sum)
    {
        List<(bool IsNegative, Formula Size)> terms = [];
        Collect(sum, false, terms);
        if (terms.Exists(term => term.IsNegative) && terms.Exists(term => !term.IsNegative))
        {
            yield return (
                Sum(terms.Where(term => !term.IsNegative).Select(term => term.Size)),
                Sum(terms.Where(term => term.IsNegative).Select(term => term.Size))
            );
        }

        // Each term may be a net rate of its own, as with two enzymes.
        (Formula Plus, Formula Minus)[] pairs =
        [
            .. terms.Select(term =>
                Branch(term.Size).Select(pair => term.IsNegative ? (pair.Minus, pair.Plus) : pair).First()
            ),
        ];
        if (pairs.Any(pair => pair.Minus is not Formula.Constant { Value: 0 }))
        {
            yield return (Sum(pairs.Select(pair => pair.Plus)), Sum(pairs.Select(pair => pair.Minus)));
        }
    }

    private static Formula Sum(IEnumerable<Formula> terms) => MathOperators.Apply("plus", [.. terms], null)!;

    private static void Collect(Formula part, bool isNegative, List<(bool IsNegative, Formula Size)> terms)
    {
        if (part is Formula.Binary { Operation: Arithmetic.Add or Arithmetic.Subtract } sum)
        {
            Collect(sum.Left, isNegative, terms);
            Collect(sum.Right, isNegative ^ (sum.Operation == Arithmetic.Subtract), terms);
        }
        else
        {
            (bool flips, Formula size) = Signed(part);
            terms.Add((isNegative ^ flips, size));
        }
    }

    private static (bool IsNegative, Formula Size) Signed(Formula term)
    {
        if (term is Formula.Binary { Operation: Arithmetic.Multiply or Arithmetic.Divide } product)
        {
            var (left, right) = (Signed(product.Left), Signed(product.Right));
            return (left.IsNegative ^ right.IsNegative, Formula.Of(product.Operation, left.Size, right.Size));
        }

        return term is Formula.Constant { Value: < 0 } constant ? (true, -constant.Value) : (false, term);
    }
}
