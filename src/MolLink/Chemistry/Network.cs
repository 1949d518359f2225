namespace MolLink.Chemistry;

/// <summary>A species and its count at time 0.</summary>
internal sealed record Species(string Name, double Initial);

/// <summary>Species and the reactions between them, in one well-mixed volume.</summary>
internal sealed record Network(IReadOnlyList<Species> Species, IReadOnlyList<Reaction> Reactions)
{
    /// <summary>The species that each arrival from outside adds one of.</summary>
    public int? Input { get; init; }

    public double[] InitialCounts() => [.. Species.Select(species => species.Initial)];
}

/// <summary>A named sum of species, such as all states whose X site is active.</summary>
internal sealed record Observable(string Name, int[] Species)
{
    public double Of(ReadOnlySpan<double> counts)
    {
        double sum = 0;
        foreach (int species in Species)
        {
            sum += counts[species];
        }

        return sum;
    }

    public Formula AsFormula() => Species.Select(Formula (species) => new Formula.Count(species)).Aggregate((a, b) => a + b);
}
