namespace MolLink.Chemistry;

/// <summary>A species and its count at time 0.</summary>
internal sealed record Species(string Name, double Initial)
{
    /// <summary>False for a real number that only events change, such as a rate constant.</summary>
    public bool IsCount { get; init; } = true;
}

/// <summary>Species and the reactions between them, in one well-mixed volume.</summary>
internal sealed record Network(IReadOnlyList<Species> Species, IReadOnlyList<Reaction> Reactions)
{
    /// <summary>The species that arrive from outside, each listed once. An arrival adds one of one of them.</summary>
    public IReadOnlyList<int> Inputs { get; init; } = [];

    public IReadOnlyList<NetworkEvent> Events { get; init; } = [];

    public double[] InitialCounts() => [.. Species.Select(species => species.Initial)];

    /// <summary>
    /// With one more species, the last, that counts the firings of these reactions and takes no other part.
    /// </summary>
    public Network Counting(IReadOnlyCollection<int> counted) =>
        this with
        {
            Species = [.. Species, new Species("firings", 0)],
            Reactions =
            [
                .. Reactions.Select(
                    (reaction, index) =>
                        counted.Contains(index)
                            ? new Reaction(
                                reaction.Name,
                                reaction.Reactants,
                                [.. reaction.Products, new Term(Species.Count, 1)],
                                reaction.Rate
                            )
                            {
                                Law = reaction.Law,
                            }
                            : reaction
                ),
            ],
        };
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

    /// <summary>The network with one more species, which counts how often this has jumped up.</summary>
    public (Network Network, Observable Rises) CountingRises(Network network) =>
        (network.Counting(ChangedBy(network, 1)), new($"rises of {Name}", [network.Species.Count]));

    /// <summary>The indices of the reactions that add this much to it.</summary>
    public int[] ChangedBy(Network network, int change) =>
        [
            .. Enumerable
                .Range(0, network.Reactions.Count)
                .Where(index =>
                    network.Reactions[index].Changes.Sum(term => Species.Contains(term.Species) ? term.Count : 0)
                    == change
                ),
        ];

    public Formula AsFormula() =>
        Species.Select(Formula (species) => new Formula.Count(species)).Aggregate((a, b) => a + b);
}
