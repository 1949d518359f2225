namespace MolLink.Chemistry;

/// <summary>Finds the laws that are mass action however they are written, since those run fastest.</summary>
internal static class MassAction
{
    private const int MostTerms = 64,
        HighestOrder = 8;

    /// <summary>
    /// The same network, with what never changes folded into its laws, and without the laws that say only mass action.
    /// </summary>
    /// <param name="network">With any laws.</param>
    /// <param name="steered">Species that are changed from outside.</param>
    public static Network Recognise(Network network, IEnumerable<int>? steered = null)
    {
        if (network.Reactions.All(reaction => reaction.Law is null))
        {
            return network;
        }

        HashSet<int> changing =
        [
            .. network.Reactions.SelectMany(reaction => reaction.Changes).Select(term => term.Species),
            .. network.Events.SelectMany(happening => happening.Assignments).Select(assignment => assignment.Species),
            .. steered ?? [],
            .. network.Inputs,
        ];
        Formula Fold(Formula leaf) =>
            leaf is Formula.Count count && !changing.Contains(count.Species)
                ? network.Species[count.Species].Initial
                : leaf;
        return network with
        {
            Reactions =
            [
                .. network.Reactions.Select(reaction =>
                    reaction.Law?.Replace(Fold) is { } law
                        ? Of(reaction, law, network) ?? reaction with { Law = law }
                        : reaction
                ),
            ],
        };
    }

    private static Reaction? Of(Reaction reaction, Formula law, Network network)
    {
        if (Expand(law) is not { } polynomial)
        {
            return null;
        }

        (string top, double rate) = polynomial
            .Where(term => term.Value != 0)
            .DefaultIfEmpty(new("", 0))
            .MaxBy(term => term.Key.Length);
        Term[] reactants = Reaction.Merge(top.Select(species => new Term(species, 1)));
        Term[] products = Reaction.Merge([.. reactants, .. reaction.Changes]);
        var plain = new Reaction(reaction.Name, reactants, products, rate);
        bool isSame =
            Expand(plain.WaysAsFormula()) is { } expected
            && expected
                .Keys.Union(polynomial.Keys)
                .All(key =>
                    Math.Abs(expected.GetValueOrDefault(key) - polynomial.GetValueOrDefault(key))
                    <= 1e-13 * Math.Abs(expected.GetValueOrDefault(key))
                );
        if (!isSame)
        {
            return null;
        }

        if (rate == 0)
        {
            return new Reaction(reaction.Name, reaction.Reactants, reaction.Products, 0);
        }

        bool isUsable =
            rate is > 0 and <= Limits.Rate
            && products.All(term => term.Count > 0)
            && reactants.All(term => network.Species[term.Species].IsCount);
        return isUsable ? plain : null;
    }

    /// <summary>
    /// Coefficients by monomial, which is spelt with one character for each factor's index, in order. Null unless it is
    /// a small polynomial.
    /// </summary>
    private static Dictionary<string, double>? Expand(Formula formula) =>
        formula switch
        {
            Formula.Constant constant => new() { [""] = constant.Value },
            Formula.Count { Species: <= char.MaxValue } count => new() { [((char)count.Species).ToString()] = 1 },
            Formula.Binary { Operation: Arithmetic.Add } sum => Add(Expand(sum.Left), Expand(sum.Right), 1),
            Formula.Binary { Operation: Arithmetic.Subtract } difference => Add(
                Expand(difference.Left),
                Expand(difference.Right),
                -1
            ),
            Formula.Binary { Operation: Arithmetic.Multiply } product => Multiply(
                Expand(product.Left),
                Expand(product.Right)
            ),
            Formula.Binary { Operation: Arithmetic.Divide, Right: Formula.Constant divisor } quotient => Expand(
                quotient.Left
            )
                ?.ToDictionary(term => term.Key, term => term.Value / divisor.Value),
            Formula.Binary
            {
                Operation: Arithmetic.Power,
                Right: Formula.Constant { Value: >= 1 and <= HighestOrder } power
            } raised when double.IsInteger(power.Value) => Enumerable
                .Repeat(Expand(raised.Left), (int)power.Value)
                .Aggregate(Multiply),
            _ => null,
        };

    private static Dictionary<string, double>? Add(
        Dictionary<string, double>? left,
        Dictionary<string, double>? right,
        double sign
    ) =>
        left is null || right is null
            ? null
            : Collect([
                .. left.Select(term => (term.Key, term.Value)),
                .. right.Select(term => (term.Key, sign * term.Value)),
            ]);

    private static Dictionary<string, double>? Multiply(
        Dictionary<string, double>? left,
        Dictionary<string, double>? right
    ) =>
        left is null || right is null
            ? null
            : Collect(
                left.SelectMany(a => right.Select(b => (string.Concat((a.Key + b.Key).Order()), a.Value * b.Value)))
            );

    private static Dictionary<string, double>? Collect(IEnumerable<(string Monomial, double Coefficient)> terms) =>
        terms.AggregateBy(term => term.Monomial, 0.0, (sum, term) => sum + term.Coefficient).ToDictionary()
            is { Count: <= MostTerms } sums
        && sums.Keys.All(key => key.Length <= HighestOrder)
            ? sums
            : null;
}
