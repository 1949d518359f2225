namespace MolLink.Chemistry;

/// <summary>Collects species and reactions by name.</summary>
internal sealed class NetworkBuilder
{
    private readonly Dictionary<string, int> indices = new(StringComparer.Ordinal);
    private readonly List<Species> species = [];
    private readonly List<Reaction> reactions = [];

    /// <summary>The index of a species, which is added with none present when it is new.</summary>
    public int IndexOf(string name)
    {
        if (!indices.TryGetValue(name, out int index))
        {
            index = species.Count;
            indices[name] = index;
            species.Add(new Species(name, 0));
        }

        return index;
    }

    public NetworkBuilder Start(string name, double count)
    {
        if (count is not (>= 0 and <= Limits.Molecules) || !double.IsInteger(count))
        {
            throw new ScenarioException(
                null,
                FormattableString.Invariant($"{name} starts at {count}; it must be a whole number of molecules ")
                    + FormattableString.Invariant($"from 0 to {Limits.Molecules:0e0}.")
            );
        }

        int index = IndexOf(name);
        species[index] = new Species(name, count);
        return this;
    }

    /// <summary>Adds a reaction whose rate is in molecules and seconds.</summary>
    public NetworkBuilder React(string[] reactants, string[] products, double rate)
    {
        string name = $"{string.Join(" + ", reactants)} -> {string.Join(" + ", products)}".Trim();
        if (rate is not (>= 0 and <= Limits.Rate))
        {
            throw new ScenarioException(
                null,
                FormattableString.Invariant(
                    $"The reaction {name} has the rate {rate:G4} /s; it must be from 0 to {Limits.Rate:0e0} /s."
                )
            );
        }

        reactions.Add(new Reaction(name, Terms(reactants), Terms(products), rate));
        return this;
    }

    public Network Build(params string[] inputs)
    {
        int[] inputIndices = [.. inputs.Select(IndexOf)];
        return new Network([.. species], [.. reactions]) { Inputs = inputIndices };
    }

    private Term[] Terms(string[] names) => Reaction.Merge([.. names.Select(name => new Term(IndexOf(name), 1))]);
}
