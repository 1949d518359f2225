namespace MolLink.Chemistry;

/// <summary>So many molecules of the species with this index.</summary>
internal readonly record struct Term(int Species, int Count);

/// <summary>
/// A reaction. Unless it has a <see cref="Law"/>, its propensity is <see cref="Rate"/> times the ordered ways to draw
/// its reactants: A B for A + B, and A (A - 1) for 2A.
/// </summary>
internal sealed record Reaction(string Name, IReadOnlyList<Term> Reactants, IReadOnlyList<Term> Products, double Rate)
{
    /// <summary>What one firing adds to each species that it changes.</summary>
    public Term[] Changes { get; } =
        Merge(Products.Concat(Reactants.Select(term => term with { Count = -term.Count })));

    /// <summary>
    /// The propensity, where it is not mass action; <see cref="Rate"/> is then 1. Whatever the law says, a reaction
    /// does not fire while that would make a count negative.
    /// </summary>
    public Formula? Law { get; init; }

    public int Order => Reactants.Sum(term => term.Count);

    public static Reaction WithLaw(string name, IEnumerable<Term> reactants, IEnumerable<Term> products, Formula law) =>
        new(name, Merge(reactants), Merge(products), 1) { Law = law };

    /// <summary>The species on which its propensity depends.</summary>
    public IEnumerable<int> SpeciesRead() =>
        Law is null
            ? Reactants.Select(term => term.Species)
            : Law.SpeciesRead().Union(Changes.Where(term => term.Count < 0).Select(term => term.Species));

    /// <summary>Whether it would leave no count negative.</summary>
    public bool CanFire(ReadOnlySpan<double> counts)
    {
        foreach (Term change in Changes)
        {
            if (counts[change.Species] + change.Count < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A law times factors that, for whole counts, are 1 where it <see cref="CanFire"/> and else 0.</summary>
    public Formula Gated(Formula law) =>
        Changes
            .Where(change => change.Count < 0)
            .Aggregate(law, (gated, change) =>
                gated * Formula.Min(1, Formula.Max(new Formula.Count(change.Species) + (Formula)(change.Count + 1), 0))
            );

    /// <summary>The propensity by mass action.</summary>
    public double Ways(ReadOnlySpan<double> counts)
    {
        double propensity = Rate;
        for (int index = 0; index < Reactants.Count; index++)
        {
            for (int drawn = 0; drawn < Reactants[index].Count; drawn++)
            {
                propensity *= counts[Reactants[index].Species] - drawn;
            }
        }

        // Too few reactants can give -0, and a wait of minus infinity.
        return Math.Abs(propensity);
    }

    /// <summary><see cref="Ways"/> as a formula of the counts.</summary>
    public Formula WaysAsFormula() =>
        Reactants
            .SelectMany(term =>
                Enumerable.Range(0, term.Count).Select(drawn => new Formula.Count(term.Species) - (Formula)drawn)
            )
            .Aggregate((Formula)Rate, (a, b) => a * b);

    /// <summary>One term for each species, in order of index, without those that cancel.</summary>
    public static Term[] Merge(IEnumerable<Term> terms) =>
        [
            .. terms
                .GroupBy(term => term.Species)
                .Select(same => new Term(same.Key, same.Sum(term => term.Count)))
                .Where(term => term.Count != 0)
                .OrderBy(term => term.Species),
        ];

    /// <summary>
    /// The rate in molecules of a constant given in nM and s, in a volume of <paramref name="omega"/> molecules per nM.
    /// </summary>
    public static double RateInMolecules(double constant, int order, double omega) =>
        constant * Math.Pow(omega, 1 - order);
}
